import { vec3 } from 'gl-matrix';
import { OnScreen } from '../../components/graphics/on-screen.js';
import { Hidden } from '../../components/tags/hidden.js';
import { Layers } from '../../components/tags/layers.js';
import { Name } from '../../components/tags/name.js';
import { Transform } from '../../components/transform.js';
import { WindhoverError } from '../../engine/base/errors.js';
import type { Store } from '../../engine/ecs/schema/component.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import { AFFINE, applyParent, compose, invert, setIdentity, transform } from '../../engine/math/affine.js';
import type { Vec3 } from '../../engine/math/vectors.js';
import { defineResource, type Resource, type World } from '../../engine/world/world.js';
import { SCREEN_LAYER } from './hierarchy.js';
import { ALL_FIELDS } from './history.js';
import { Jumps } from './jumps.js';
import { anchorOnScreen } from './screen.js';

declare module '../../engine/world/world.js' {
  interface WorldEvents {
    /** `teleport` was called for an entity, so a trail should not be drawn across the jump. */
    teleport: { readonly entity: Entity };
  }
}

/**
 * Computes world transforms from the current store values, for game logic. Frames use poses, which are interpolated.
 */
export class WorldSpace {
  private readonly world: World;
  private readonly store: Store<typeof Transform.schema>;
  private readonly result = new Float64Array(AFFINE);
  private readonly ancestor = new Float64Array(AFFINE);

  constructor(world: World) {
    this.world = world;
    this.store = world.store(Transform);
  }

  /** An entity's world transform. The result is overwritten by the next call. */
  affine(entity: Entity): Float64Array {
    const { result, ancestor } = this;
    const { parent } = this.store;
    this.local(entity, result);
    for (let at = parent[entity], depth = 0; at !== 0; at = parent[at]) {
      if (++depth > this.world.capacity)
        throw new WindhoverError('parent-cycle', `The parents of entity ${entity} form a cycle.`);
      this.local(at, ancestor);
      applyParent(result, 0, ancestor, 0);
    }
    return result;
  }

  /** The layers that an entity is shown on; 0 if it is hidden. */
  layers(entity: Entity): number {
    const { world } = this;
    let layers: number | undefined;
    for (let at = entity, depth = 0; at !== 0 && depth < world.capacity; at = this.store.parent[at], depth++) {
      if (world.has(at, Hidden)) return 0;
      if (world.has(at, OnScreen)) layers = SCREEN_LAYER;
      else if (world.has(at, Layers)) layers ??= world.store(Layers).mask[at] & ~SCREEN_LAYER;
    }
    return layers ?? 1;
  }

  /** Transforms a point (w = 1) or a direction (w = 0) from world space to the space of an entity's parent. */
  toParentSpace(entity: Entity, vector: Readonly<Vec3>, w: 0 | 1): Vec3 {
    const parent = this.store.parent[entity];
    const out = vec3.copy([0, 0, 0], vector) as Vec3;
    return parent !== 0 && invert(this.ancestor, this.affine(parent)) ? transform(out, this.ancestor, out, w) : out;
  }

  /** Writes the transform of an entity within its parent. */
  local(entity: Entity, out: Float64Array): void {
    const { world } = this;
    const { position, rotation, scale } = this.store;
    if (world.has(entity, Transform)) compose(out, 0, position, rotation, scale, entity);
    else if (world.alive(entity)) setIdentity(out, 0);
    else throw dead(entity);
    if (world.has(entity, OnScreen)) anchorOnScreen(world, entity, out, 0);
  }
}

/** A world's current, uninterpolated world transforms. */
export const Space: Resource<WorldSpace> = defineResource('Space', (world) => new WorldSpace(world));

/**
 * An entity's current world matrix, including changes made in this step: 16 numbers, column-major, as gl-matrix takes
 * them.
 */
export function worldMatrix(world: World, entity: Entity): number[] {
  const m = world.resource(Space).affine(entity);
  return [m[0], m[4], m[8], 0, m[1], m[5], m[9], 0, m[2], m[6], m[10], 0, m[3], m[7], m[11], 1];
}

/** An entity's current world position, including changes made in this step. */
export function worldPosition(world: World, entity: Entity): Vec3 {
  const m = world.resource(Space).affine(entity);
  return [m[3], m[7], m[11]];
}

/** Skips interpolation once: the entity appears where this step leaves it, and is not seen on the way there. */
export function teleport(world: World, entity: Entity): void {
  if (!world.alive(entity)) throw dead(entity);
  world.resource(Jumps).cut(entity, ALL_FIELDS);
  world.invalidate();
  world.emit('teleport', { entity });
}

/** An entity and its descendants, nearest first. */
export function subtree(world: World, entity: Entity): Set<Entity> {
  // A Set's loop takes in what is added during it, and adds nothing twice.
  const members = new Set([entity]);
  for (const member of members) for (const child of world.referrers(member, Transform, 'parent')) members.add(child);
  return members;
}

/** The nearest descendant of an entity that has this Name; 0 if there is none. */
export function findChild(world: World, entity: Entity, name: string): Entity {
  const { value } = world.store(Name);
  return (
    [...subtree(world, entity)].find(
      (member) => member !== entity && world.has(member, Name) && value[member] === name,
    ) ?? 0
  );
}

function dead(entity: Entity): WindhoverError {
  return new WindhoverError('dead-entity', `Entity ${entity} has no place in the world: it is dead, or never lived.`);
}
