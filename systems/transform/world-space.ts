import { Transform } from '../../components/transform.js';
import type { Entity } from '../../engine/ecs/field.js';
import type { World } from '../../engine/ecs/world.js';
import { WindhoverError } from '../../engine/errors.js';
import { AFFINE, applyParent, compose, setIdentity } from '../../engine/math/affine.js';
import type { Vec3 } from '../../engine/math/vectors.js';
import { Poses } from './poses.js';

const result = new Float64Array(AFFINE);
const ancestor = new Float64Array(AFFINE);

/** An entity's world transform from the stores as they are now. The result is overwritten by the next call. */
export function worldAffine(world: World, entity: Entity): Float64Array {
  requireAlive(world, entity);
  const { position, rotation, scale, parent } = world.store(Transform);
  if (!world.has(entity, Transform)) setIdentity(result, 0);
  else compose(result, 0, position, rotation, scale, entity);
  for (let at = parent[entity], depth = 0; at !== 0 && world.has(at, Transform); at = parent[at]) {
    if (++depth > world.capacity)
      throw new WindhoverError('parent-cycle', `The parents of entity ${entity} form a cycle.`);
    compose(ancestor, 0, position, rotation, scale, at);
    applyParent(result, 0, ancestor, 0);
  }
  return result;
}

/** An entity's matrix in the world, with all changes so far: 16 numbers, column by column, as gl-matrix takes them. */
export function worldMatrix(world: World, entity: Entity): number[] {
  const m = worldAffine(world, entity);
  return [m[0], m[4], m[8], 0, m[1], m[5], m[9], 0, m[2], m[6], m[10], 0, m[3], m[7], m[11], 1];
}

/** An entity's position in the world, with all changes so far. */
export function worldPosition(world: World, entity: Entity): Vec3 {
  const m = worldAffine(world, entity);
  return [m[3], m[7], m[11]];
}

/** Skips interpolation once: the entity appears where this step leaves it, and is not seen on the way there. */
export function teleport(world: World, entity: Entity): void {
  requireAlive(world, entity);
  world.resource(Poses).history.jump(entity);
  world.invalidate();
}

function requireAlive(world: World, entity: Entity): void {
  if (!world.alive(entity))
    throw new WindhoverError('dead-entity', `Entity ${entity} has no place in the world: it is dead, or never lived.`);
}
