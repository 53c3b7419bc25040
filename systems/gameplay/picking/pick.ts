import { vec3 } from 'gl-matrix';
import { checkKeys, checkNumber, checkPoint, checkVector } from '../../../engine/base/checks.js';
import { WindhoverError } from '../../../engine/base/errors.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import type { Vec2, Vec3 } from '../../../engine/math/vectors.js';
import type { World } from '../../../engine/world/world.js';
import { alignToGrid, cameraView, type LiveView, liveViews, type Ray } from '../../camera/live-view.js';
import { type Hit, type RaycastOptions, RayQuery } from './raycast.js';

/** Which camera to look through. */
export interface CameraChoice {
  /** By default, the camera whose scene is under the point, ignoring overlay cameras. */
  readonly camera?: Entity;
}

/** A plane, by a point on it and its normal. */
export interface Plane {
  readonly point: Readonly<Vec3>;
  readonly normal: Readonly<Vec3>;
}

/** Picks the object at a point of the canvas, in CSS pixels from its top left. The distance is from the camera. */
export function pick(
  world: World,
  x: number,
  y: number,
  options: Pick<RaycastOptions, 'filter'> = {},
): Hit | undefined {
  checkKeys('pick', options, ['filter']);
  return pickWithView(world, x, y, options.filter)?.hit;
}

/** As `pick`, with the view that the hit is seen in. */
export function pickWithView(
  world: World,
  x: number,
  y: number,
  filter?: RaycastOptions['filter'],
): { hit: Hit; view: LiveView } | undefined {
  checkCanvasPoint(x, y);
  for (const view of liveViews(world).reverse()) {
    if (!view.contains(x, y) || !view.valid) continue;
    const ray = { ...view.ray(x, y), viewer: view };
    const cosine = vec3.dot(ray.direction, view.forward);
    const hit = new RayQuery(world, ray, (view.far - view.near) / cosine, view.layers, filter).run(
      alignToGrid(world, view),
      view.shifts,
    );
    if (hit) return { hit: { ...hit, distance: hit.distance + view.near / cosine }, view };
    if (view.clear) break;
  }
  return undefined;
}

/** The ray from a camera's near plane through a point of the canvas. */
export function screenToRay(world: World, x: number, y: number, options: CameraChoice = {}): Ray {
  checkKeys('screenToRay', options, ['camera']);
  checkCanvasPoint(x, y);
  return viewFor(world, options.camera, (view) => view.contains(x, y)).ray(x, y);
}

/**
 * Unprojects a point of the canvas onto a plane, by default z = 0; undefined if the plane is not in front of the
 * camera.
 */
export function screenToWorld(
  world: World,
  x: number,
  y: number,
  options: CameraChoice & { readonly plane?: Plane } = {},
): Vec3 | undefined {
  checkKeys('screenToWorld', options, ['camera', 'plane']);
  const { plane = { point: [0, 0, 0], normal: [0, 0, 1] }, ...choice } = options;
  const point = checkVector("The plane's point", plane.point, 3) as Vec3;
  return intersectPlane(screenToRay(world, x, y, choice), {
    point,
    normal: checkVector("The plane's normal", plane.normal, 3) as Vec3,
  });
}

/** Projects a world-space point to the canvas, in CSS pixels; undefined if it is behind a perspective camera. */
export function worldToScreen(
  world: World,
  point: Readonly<Vec2 | Vec3>,
  options: CameraChoice = {},
): Vec2 | undefined {
  checkKeys('worldToScreen', options, ['camera']);
  const view = viewFor(world, options.camera, () => false);
  const [x, y, depth] = view.toCanvas(checkPoint('The point', point));
  return view.slope > 0 && depth <= 0 ? undefined : [x, y];
}

/** Intersects a ray with a plane. */
export function intersectPlane({ origin, direction }: Ray, { point, normal }: Plane): Vec3 | undefined {
  const distance = vec3.dot(vec3.subtract([0, 0, 0], point, origin), normal) / vec3.dot(direction, normal);
  return distance >= 0 && distance < Infinity
    ? (vec3.scaleAndAdd([0, 0, 0], origin, direction, distance) as Vec3)
    : undefined;
}

function viewFor(world: World, camera: Entity | undefined, isUnder: (view: LiveView) => boolean): LiveView {
  if (camera !== undefined) return cameraView(world, camera);
  const views = liveViews(world).slice(0, -1);
  if (views.length === 0)
    throw new WindhoverError('missing-component', 'The scene has no active Camera to look through.');
  return views.findLast((view) => view.clear && isUnder(view)) ?? views[0];
}

function checkCanvasPoint(x: number, y: number): void {
  checkNumber("The point's x", x);
  checkNumber("The point's y", y);
}
