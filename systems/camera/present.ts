import { vec3 } from 'gl-matrix';
import { Camera } from '../../components/camera.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import type { Vec2, Vec3 } from '../../engine/math/vectors.js';
import type { World } from '../../engine/world/world.js';
import { Space } from '../transform/world-space.js';
import { PixelGrid } from './pixel-grid.js';
import { Cameras, sizeOf } from './plugin.js';
import { View } from './view.js';

/** A half-line. `direction` has length 1. */
export interface Ray {
  readonly origin: Vec3;
  readonly direction: Vec3;
}

/** A view as the stores stand, for game logic: it takes points between the canvas and the world. */
export class PresentView extends View {
  /** Whether a point of the canvas, in CSS pixels, is in this view. */
  contains(x: number, y: number): boolean {
    const [across, above] = this.fromCanvas(x, y);
    return Math.abs(across) <= 1 && Math.abs(above) <= 1;
  }

  /** The ray from the near plane through a point of the canvas. */
  ray(x: number, y: number): Ray {
    const [across, above] = this.fromCanvas(x, y);
    const origin = this.pointAt(across, above, this.near);
    const direction = vec3.scaleAndAdd([0, 0, 0], this.forward, this.right, across * this.slope * this.aspect) as Vec3;
    vec3.normalize(direction, vec3.scaleAndAdd(direction, direction, this.up, above * this.slope));
    return { origin, direction };
  }

  /** The point at a depth, where -1 and 1 are the edges of the view. */
  pointAt(across: number, above: number, depth: number): Vec3 {
    const reach = this.half + depth * this.slope;
    const point = vec3.scaleAndAdd([0, 0, 0], this.eye, this.forward, depth) as Vec3;
    vec3.scaleAndAdd(point, point, this.right, across * reach * this.aspect);
    return vec3.scaleAndAdd(point, point, this.up, above * reach) as Vec3;
  }

  /** As `toPixels`, in CSS pixels. */
  toCanvas(point: Readonly<Vec3>): Vec3 {
    const [x, y, depth] = this.toPixels(point);
    return [x / this.density[0], y / this.density[1], depth];
  }

  private fromCanvas(x: number, y: number): Vec2 {
    const { rect, density } = this;
    return [(2 * (x * density[0] - rect.x)) / rect.width - 1, 1 - (2 * (y * density[1] - rect.y)) / rect.height];
  }
}

/** The views of the canvas, from the bottom up and ending with the screen's. */
export function presentViews(world: World): PresentView[] {
  const cameras = world.resource(Cameras);
  const views = cameras.showing(null).map((camera) => viewThrough(world, camera));
  return [...views, new PresentView().aimAtScreen(cameras.canvas(), views)];
}

/** One camera's view, whether or not it is active. */
export function viewThrough(world: World, camera: Entity): PresentView {
  const { target } = world.get(camera, Camera);
  const matrix = world.resource(Space).affine(camera);
  const size = target ? sizeOf(target) : world.resource(Cameras).canvas();
  const view = new PresentView().aim(camera, world.store(Camera), matrix, 0, size);
  alignToGrid(world, view);
  return view;
}

/** If a view has a grid, puts its eye on it and returns it, as the stores stand. */
export function alignToGrid(world: World, view: View): PixelGrid | undefined {
  if (view.grid[0] === 0) return undefined;
  const space = world.resource(Space);
  return new PixelGrid(world, (entity, index) => space.affine(entity)[index]).align(view);
}
