import { vec3 } from 'gl-matrix';
import { Camera } from '../../components/camera.js';
import { Transform } from '../../components/transform.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import type { Vec2, Vec3 } from '../../engine/math/vectors.js';
import type { World } from '../../engine/world/world.js';
import { Space } from '../transform/world-space.js';
import { PixelGrid } from './pixel-grid.js';
import { Cameras, sizeOf } from './plugin.js';
import { View } from './view.js';

/** A ray in world space. `direction` is normalised. */
export interface Ray {
  readonly origin: Vec3;
  readonly direction: Vec3;
}

/**
 * A view from the current store values, with no interpolation, for game logic. It converts points between canvas and
 * world.
 */
export class LiveView extends View {
  /** The entities that it shows away from their Transforms, with their descendants, and how far in all. */
  shifts: ReadonlyMap<Entity, Readonly<Vec3>> | undefined;

  /** Whether a point of the canvas, in CSS pixels, is in this view. */
  contains(x: number, y: number): boolean {
    const [ndcX, ndcY] = this.canvasToNdc(x, y);
    return Math.abs(ndcX) <= 1 && Math.abs(ndcY) <= 1;
  }

  /** The ray from the near plane through a point of the canvas. */
  ray(x: number, y: number): Ray {
    const [ndcX, ndcY] = this.canvasToNdc(x, y);
    const origin = this.pointAt(ndcX, ndcY, this.near);
    const direction = vec3.scaleAndAdd([0, 0, 0], this.forward, this.right, ndcX * this.slope * this.aspect) as Vec3;
    vec3.normalize(direction, vec3.scaleAndAdd(direction, direction, this.up, ndcY * this.slope));
    return { origin, direction };
  }

  /** The point at a depth, where -1 and 1 are the edges of the view. */
  pointAt(ndcX: number, ndcY: number, depth: number): Vec3 {
    const halfHeight = this.half + depth * this.slope;
    const point = vec3.scaleAndAdd([0, 0, 0], this.eye, this.forward, depth) as Vec3;
    vec3.scaleAndAdd(point, point, this.right, ndcX * halfHeight * this.aspect);
    return vec3.scaleAndAdd(point, point, this.up, ndcY * halfHeight) as Vec3;
  }

  /** The point at a depth that is under a point of the canvas. */
  pointUnder(x: number, y: number, depth: number): Vec3 {
    return this.pointAt(...this.canvasToNdc(x, y), depth);
  }

  /** As `toPixels`, in CSS pixels. */
  toCanvas(point: Readonly<Vec3>): Vec3 {
    const [x, y, depth] = this.toPixels(point);
    return [x / this.density[0], y / this.density[1], depth];
  }

  private canvasToNdc(x: number, y: number): Vec2 {
    const { rect, density } = this;
    return [(2 * (x * density[0] - rect.x)) / rect.width - 1, 1 - (2 * (y * density[1] - rect.y)) / rect.height];
  }
}

/** The views of the canvas, from the bottom up and ending with the screen's. */
export function liveViews(world: World): LiveView[] {
  const cameras = world.resource(Cameras);
  const views = cameras.showing(null).map((camera) => cameraView(world, camera));
  return [...views, new LiveView().aimAtScreen(cameras.canvas(), views)];
}

/** One camera's view, whether or not it is active. */
export function cameraView(world: World, camera: Entity): LiveView {
  const view = restingView(world, camera);
  view.shifts = world.resource(Cameras).shifter?.shiftLive(view);
  return view;
}

/** The same from where its Transform puts it, with no bounds or shake. */
export function restingView(world: World, camera: Entity): LiveView {
  const { target } = world.get(camera, Camera);
  const matrix = world.resource(Space).affine(camera);
  const size = target ? sizeOf(target) : world.resource(Cameras).canvas();
  const view = new LiveView().aim(camera, world.store(Camera), matrix, 0, size);
  alignToGrid(world, view)?.snapEye(view);
  return view;
}

/** The entity, or its nearest ancestor, that a view shows shifted; 0 if there is none. */
export function shiftedRoot(world: World, shifts: ReadonlyMap<Entity, unknown>, entity: Entity): Entity {
  const { parent } = world.store(Transform);
  let at = entity;
  for (let depth = 0; at !== 0 && !shifts.has(at) && depth < world.capacity; depth++) at = parent[at];
  return at;
}

/** A view's pixel grid, if it has one. It uses the current store values. */
export function alignToGrid(world: World, view: View): PixelGrid | undefined {
  if (view.grid[0] === 0) return undefined;
  const space = world.resource(Space);
  return new PixelGrid(world, (entity, index) => space.affine(entity)[index]).adopt(view);
}
