import { vec3 } from 'gl-matrix';
import { Material } from '../../components/material.js';
import { Mesh } from '../../components/mesh.js';
import { Sprite } from '../../components/sprite.js';
import { SOLID_ALPHA } from '../../engine/assets/pixels.js';
import type { Texture } from '../../engine/assets/texture.js';
import { checkFunction, checkKeys, checkNumber, checkVector } from '../../engine/checks.js';
import type { Entity } from '../../engine/ecs/field.js';
import type { World } from '../../engine/ecs/world.js';
import { invalid } from '../../engine/errors.js';
import { AFFINE, invert, transform } from '../../engine/math/affine.js';
import type { Bounds, Vec3 } from '../../engine/math/vectors.js';
import type { Ray } from '../camera/view.js';
import { spriteBounds } from '../drawables/bounds.js';
import { QuadGroups } from '../drawables/quad-groups.js';
import { shapeOf } from '../drawables/shapes.js';
import { SCREEN_LAYER } from '../transform/hierarchy.js';
import { Space } from '../transform/world-space.js';
import { byteAt, isHole } from './holes.js';
import { type Crossing, nearestCrossing, rayMeetsBox } from './triangles.js';

/** Where a ray met something. */
export interface Hit {
  readonly entity: Entity;
  readonly point: Vec3;
  /** Of the triangle or the sprite, on the side that the ray came from. */
  readonly normal: Vec3;
  readonly distance: number;
}

/** What a ray may hit. */
export interface RaycastOptions {
  readonly maxDistance?: number;
  /** Only what is on these Layers. By default all of them, but nothing that is OnScreen. */
  readonly layers?: number;
  /** Entities for which this returns false are passed through. */
  readonly filter?: (entity: Entity) => boolean;
}

/** The nearest mesh, sprite or text along a ray, exact to the triangle and the opaque texel. What is hidden is not hit. */
export function raycast(
  world: World,
  origin: Readonly<Vec3>,
  direction: Readonly<Vec3>,
  options: RaycastOptions = {},
): Hit | undefined {
  checkKeys('raycast', options, ['maxDistance', 'layers', 'filter']);
  const ray = {
    origin: checkVector("The ray's origin", origin, 3) as Vec3,
    direction: checkVector("The ray's direction", direction, 3) as Vec3,
  };
  if (vec3.length(ray.direction) === 0) throw invalid("The ray's direction", 'of some length', direction);
  vec3.normalize(ray.direction, ray.direction);
  const { maxDistance = Infinity, layers = ~SCREEN_LAYER, filter } = options;
  if (maxDistance !== Infinity) checkNumber('maxDistance', maxDistance, { min: 0 });
  return new Cast(world, ray, maxDistance, checkNumber('layers', layers, { integer: true }), filter).run();
}

/** One ray's search through a world. */
export class Cast {
  private readonly world: World;
  private readonly ray: Ray;
  private readonly layers: number;
  private readonly filter: RaycastOptions['filter'];
  private limit: number;
  private best: Hit | undefined;
  private bestRank = 0;
  /** The ray in the space of the entity being tested. Its direction keeps the world's scale, so distances carry over. */
  private readonly origin: Vec3 = [0, 0, 0];
  private readonly direction: Vec3 = [0, 0, 0];
  private readonly inverse = new Float64Array(AFFINE);
  private readonly box = new Float64Array(6);

  constructor(world: World, ray: Ray, limit: number, layers: number, filter: RaycastOptions['filter']) {
    if (filter !== undefined) checkFunction('The filter', filter);
    this.world = world;
    this.ray = ray;
    this.limit = limit;
    this.layers = layers;
    this.filter = filter;
  }

  run(): Hit | undefined {
    const { world } = this;
    const { texture, opacity } = world.store(Sprite);
    for (const entity of world.query(Mesh)) this.testMesh(entity);
    for (const entity of world.query(Sprite)) {
      if (opacity[entity] > 0 && this.enter(entity))
        this.testRectangle(entity, spriteBounds(world, entity), texture[entity]);
    }
    for (const [entity, group] of world.resource(QuadGroups).groups)
      if (group.shown() && this.enter(entity)) this.testRectangle(entity, group.bounds(), null);
    return this.best;
  }

  /** Takes the ray into an entity's space, and returns whether there is such a space. */
  private enter(entity: Entity): boolean {
    const m = this.world.resource(Space).affine(entity);
    // Something flat is often given no depth at all. Any depth along its normal serves, and has an inverse.
    if (m[2] === 0 && m[6] === 0 && m[10] === 0) {
      const normal = vec3.cross([0, 0, 0], [m[0], m[4], m[8]], [m[1], m[5], m[9]]);
      for (let i = 0; i < 3; i++) m[i * 4 + 2] = normal[i] * 1e-9;
    }
    if (invert(this.inverse, m) === 0) return false;
    transform(this.origin, this.inverse, this.ray.origin, 1);
    transform(this.direction, this.inverse, this.ray.direction, 0);
    return true;
  }

  private testMesh(entity: Entity): void {
    const { world, origin, direction, box } = this;
    const shape = world.store(Mesh).geometry[entity]?.triangles ? shapeOf(world, entity) : null;
    if (!shape || !this.enter(entity)) return;
    box.set(shape.bounds.min);
    box.set(shape.bounds.max, 3);
    if (!rayMeetsBox(origin, direction, this.limit, box, 0)) return;
    const { mesh } = shape;
    const material = world.has(entity, Material) ? world.get(entity, Material) : undefined;
    const { side = 'front', opacity = 1, texture = null } = material ?? {};
    const accepts = (crossing: Crossing): boolean =>
      side !== (crossing.front ? 'back' : 'front') && !(material && isHole(material, mesh, crossing));
    const crossing = opacity > 0 ? nearestCrossing(mesh, origin, direction, this.limit, accepts) : undefined;
    const blended = opacity < 1 || mesh.translucent || (texture?.coverage ?? 'opaque') !== 'opaque';
    if (crossing) this.offer(entity, crossing.distance, crossing.normal, blended);
  }

  private testRectangle(entity: Entity, { min, max }: Bounds, texture: Texture | null): void {
    const { origin, direction } = this;
    const distance = -origin[2] / direction[2];
    const u = (origin[0] + direction[0] * distance - min[0]) / (max[0] - min[0]);
    const v = (max[1] - origin[1] - direction[1] * distance) / (max[1] - min[1]);
    if (!(distance >= 0 && distance <= this.limit && u >= 0 && u < 1 && v >= 0 && v < 1)) return;
    if (!texture || byteAt(texture, u, v, 3) >= SOLID_ALPHA) this.offer(entity, distance, [0, 0, 1], true);
  }

  private offer(entity: Entity, distance: number, [x, y, z]: Vec3, blended: boolean): void {
    const { world, inverse: m, ray, best } = this;
    // The inverse transpose carries a normal into the world.
    const normal = vec3.normalize(
      [0, 0, 0],
      [0, 1, 2].map((i) => m[i] * x + m[4 + i] * y + m[8 + i] * z),
    ) as Vec3;
    if ((world.resource(Space).layers(entity) & this.layers) === 0 || this.filter?.(entity) === false) return;
    // Of things in one plane, the one drawn last is on top: the blended over the opaque, and then the later spawned.
    const rank = world.spawnOrder(entity) + (blended ? 2 ** 48 : 0);
    const margin = 1e-7 * Math.max(1, distance);
    if (best && distance > best.distance - margin && rank < this.bestRank) return;
    const sign = vec3.dot(normal, ray.direction) > 0 ? -1 : 1;
    const point = vec3.scaleAndAdd([0, 0, 0], ray.origin, ray.direction, distance) as Vec3;
    this.best = { entity, point, normal: normal.map((part) => part * sign + 0) as Vec3, distance };
    this.bestRank = rank;
    this.limit = Math.min(this.limit, distance + margin);
  }
}
