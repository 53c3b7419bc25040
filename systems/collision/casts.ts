import { vec3 } from 'gl-matrix';
import { Transform } from '../../components/transform.js';
import { checkBoolean, checkKeys, checkNumber, checkPoint } from '../../engine/base/checks.js';
import { invalid } from '../../engine/base/errors.js';
import type { Entity, VectorInput } from '../../engine/ecs/schema/field.js';
import type { Vec2, Vec3 } from '../../engine/math/vectors.js';
import type { World } from '../../engine/world/world.js';
import type { Segment } from '../spatial/static-tree.js';
import { worldPosition } from '../transform/world-space.js';
import { type ColliderSet, requireColliders } from './colliders.js';
import { type Filter, isWithin, ObstacleSearch } from './movement/obstacles.js';
import { Sweep } from './movement/sweep.js';
import type { RegionOptions } from './queries.js';
import { type CastShape, describedShape } from './shapes/described.js';
import { contactPoint } from './shapes/features.js';
import { gapAlong } from './shapes/hull-separation.js';
import { trimmedBox } from './shapes/masks.js';
import { separation } from './shapes/separation.js';
import { ROUNDING, Shape } from './shapes/shape.js';

/** How far a cast goes, and which colliders it can hit. */
export interface CastOptions extends RegionOptions {
  readonly maxDistance?: number;
  /** Entities that it passes through, with their descendants. */
  readonly ignore?: Entity | readonly Entity[];
  /** Whether it hits sensors too. False by default. */
  readonly sensors?: boolean;
}

/** Where a cast first met a collider. */
export interface CastHit {
  readonly entity: Entity;
  /** Where they touch, in world space. */
  readonly point: Vec3;
  /** The surface normal, pointing out of the collider. */
  readonly normal: Vec3;
  /** How far the ray or shape went; 0 if it started inside. */
  readonly distance: number;
}

/** The nearest collider along a ray. From a two-number origin it is 2D, and ignores Z. */
export function castRay(
  world: World,
  origin: VectorInput<Vec2 | Vec3>,
  direction: VectorInput<Vec2 | Vec3>,
  options: CastOptions = {},
): CastHit | undefined {
  const colliders = requireColliders(world, 'castRay');
  const point = new Shape();
  point.isSphere = true;
  vec3.copy(point.centre, checkPoint("The ray's origin", origin));
  point.is2d = origin.length === 2;
  return cast(world, colliders, 'castRay', point, direction, options);
}

/**
 * The first collider that a shape meets when it is moved from `origin` in a direction. For an entity, that is its own collider,
 * as if the entity stood at `origin`. From a two-number origin it is 2D, and ignores Z.
 */
export function castShape(
  world: World,
  shape: CastShape | Entity,
  origin: VectorInput<Vec2 | Vec3>,
  direction: VectorInput<Vec2 | Vec3>,
  options: CastOptions = {},
): CastHit | undefined {
  const own = typeof shape === 'number' ? [shape] : [];
  const colliders = requireColliders(world, 'castShape', ...own);
  const start = checkPoint("The cast's origin", origin);
  const is2d = origin.length === 2;
  let mover: Shape;
  if (typeof shape === 'number') {
    mover = trimmedBox(colliders.shapes.read(shape, new Shape(), undefined, is2d), new Shape());
    vec3.subtract(mover.centre, mover.centre, worldPosition(world, shape));
  } else mover = describedShape(shape, is2d);
  vec3.add(mover.centre, mover.centre, start);
  return cast(world, colliders, 'castShape', mover, direction, options);
}

function cast(
  world: World,
  colliders: ColliderSet,
  name: string,
  mover: Shape,
  direction: unknown,
  options: CastOptions,
): CastHit | undefined {
  checkKeys(name, options, ['maxDistance', 'mask', 'ignore', 'sensors']);
  const unit = checkPoint(`The direction of ${name}`, direction);
  if (vec3.length(unit) === 0) throw invalid(`The direction of ${name}`, 'of some length', direction);
  const { maxDistance = Infinity } = options;
  if (maxDistance !== Infinity) checkNumber('maxDistance', maxDistance, { min: 0 });
  const mask = checkNumber('The mask', options.mask ?? -1, { integer: true });
  const sensors = checkBoolean('sensors', options.sensors ?? false);
  const ignored = [options.ignore ?? [], mover.entity].flat();
  for (const entity of ignored) checkNumber('Each entity to ignore', entity, { min: 0, integer: true });
  const { layer, sensor } = colliders.store;
  const { parent } = world.store(Transform);
  const blocks: Filter = (entity) =>
    (layer[entity] & mask) !== 0 &&
    (sensors || !sensor[entity]) &&
    !ignored.some((root) => isWithin(parent, entity, root));
  if (mover.isEmpty) return undefined;
  colliders.prepare();
  return new Cast(colliders, mover, vec3.normalize(unit, unit) as Vec3, maxDistance, blocks).run();
}

const search = new ObstacleSearch();
const obstacle = new Shape();

/** One shape's way through the broad phase, which shortens with each hit. */
class Cast implements Segment {
  readonly origin: Vec3;
  readonly direction: Vec3;
  limit: number;
  private readonly colliders: ColliderSet;
  private readonly sweep: Sweep;
  private readonly struck = new Shape();
  private best: Omit<CastHit, 'point'> | undefined;

  constructor(colliders: ColliderSet, mover: Shape, direction: Vec3, limit: number, blocks: Filter) {
    this.colliders = colliders;
    this.sweep = new Sweep(colliders, mover, blocks, true);
    this.origin = [...mover.centre];
    this.direction = direction;
    this.limit = limit;
  }

  run(): CastHit | undefined {
    const { mover, blocks } = this.sweep;
    const margin = ROUNDING * Math.max(...this.origin.map(Math.abs));
    const extent: Vec3 = [
      mover.extentAlong(1, 0, 0) + margin,
      mover.extentAlong(0, 1, 0) + margin,
      mover.is2d ? Infinity : mover.extentAlong(0, 0, 1) + margin,
    ];
    this.colliders.along(this, extent, (entity) => blocks(entity) && this.visit(entity));
    if (!this.best) return undefined;
    const { entity, normal, distance } = this.best;
    vec3.scaleAndAdd(mover.centre, this.origin, this.direction, distance);
    const isRay = mover.isSphere && mover.radius === 0;
    return { entity, point: isRay ? [...mover.centre] : contactPoint(this.struck, mover, normal), normal, distance };
  }

  private visit(entity: Entity): void {
    const { sweep, colliders, origin } = this;
    const { mover } = sweep;
    const { centre, half, isEmpty, maskTexture } = colliders.shapes.read(entity, obstacle);
    if (isEmpty) return;
    const size = half[0] + half[1] + half[2] + mover.half[0] + mover.half[1] + mover.half[2];
    sweep.skin = ROUNDING * (Math.max(Math.abs(centre[0]), Math.abs(centre[1]), Math.abs(centre[2])) + size);
    if (!maskTexture) this.test(obstacle);
    else {
      // By this distance, it has passed the whole mask.
      const across = Math.hypot(this.direction[0], this.direction[1]);
      const past = across && (Math.hypot(centre[0] - origin[0], centre[1] - origin[1]) + size) / across;
      const motion = vec3.scale([0, 0, 0], this.direction, Math.min(this.limit, past)) as Vec3;
      search.around(mover, motion, sweep.skin).eachOf(colliders, entity, (part) => this.test(part));
    }
  }

  private test(shape: Shape): void {
    const { sweep, direction } = this;
    const { mover, skin } = sweep;
    let normal: Vec3 = [0, 0, 0];
    let distance = 0;
    if (separation(shape, mover, normal) > -skin / 2 || sweep.isOneWay(shape)) {
      const impact = sweep.impactOn(shape, direction, this.limit + skin, Infinity);
      if (!impact) return;
      // It stopped within a skin of the surface, and this is the rest of the way.
      const exact = gapAlong(shape, mover, ...impact.normal) / -vec3.dot(impact.normal, direction);
      distance = Math.max(0, Math.abs(exact - impact.fraction) < 64 * skin ? exact : impact.fraction);
      normal = impact.normal;
    }
    // The lower id wins a tie, so the order of the search does not matter.
    if (distance > this.limit || (this.best?.distance === distance && this.best.entity <= shape.entity)) return;
    this.best = { entity: shape.entity, normal, distance };
    this.struck.copy(shape);
    this.limit = distance;
  }
}
