import { Transform } from '../../components/transform.js';
import { lowestBit } from '../../engine/ecs/entity-set.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import type { World } from '../../engine/world/world.js';
import { type Hierarchy, SceneGraph } from './hierarchy.js';

/** The three arrays of local transforms, by entity. */
export interface LocalTransforms {
  readonly position: Float32Array;
  readonly rotation: Float32Array;
  readonly scale: Float32Array;
}

/** Arrays like those of the Transform store. */
export function createLocalTransforms({ capacity }: World): LocalTransforms {
  const floats = (size: number): Float32Array => new Float32Array((capacity + 1) * size);
  return { position: floats(3), rotation: floats(4), scale: floats(3) };
}

/** The fields of a local transform, as bits. */
export const POSITION = 1;
export const ROTATION = 2;
export const SCALE = 4;
export const ALL_FIELDS = 7;

/** Copies fields of one entity's local transform. */
export function copyLocal(
  to: LocalTransforms,
  from: LocalTransforms,
  entity: Entity,
  fields: number = ALL_FIELDS,
): void {
  for (let i = entity * 3; i < entity * 3 + 3; i++) {
    if (fields & POSITION) to.position[i] = from.position[i];
    if (fields & SCALE) to.scale[i] = from.scale[i];
  }
  if (fields & ROTATION) for (let i = entity * 4; i < entity * 4 + 4; i++) to.rotation[i] = from.rotation[i];
}

/** The local transforms of what moves, from both ends of the last step. Frames are interpolated between them. */
export class History {
  readonly live: LocalTransforms;
  readonly before: LocalTransforms;
  readonly after: LocalTransforms;
  private readonly world: World;
  private readonly hierarchy: Hierarchy;
  /** In pairs: the fields that jumped in this step, and their entity. */
  private readonly jumped: number[] = [];
  private inStep = false;

  constructor(world: World) {
    const { position, rotation, scale } = world.store(Transform);
    const hierarchy = world.resource(SceneGraph);
    /** For each entity: its parent plus 1 when it was last seen to be moving, or else 0. */
    const spaces = new Uint32Array(world.capacity + 1);
    this.world = world;
    this.hierarchy = hierarchy;
    this.live = { position, rotation, scale };
    this.before = createLocalTransforms(world);
    this.after = createLocalTransforms(world);
    const forget = (entity: Entity): void => {
      spaces[entity] = 0;
    };
    world.observe(Transform, { remove: forget });
    // A parent that is left and taken again within a step counts as a new one.
    world.observe(Transform, {
      values: false,
      fields: ['parent'],
      set: (entity) => spaces[entity] !== hierarchy.parents[entity] + 1 && forget(entity),
    });
    // What has just begun to move has no past, and under a new parent the old position is in another space.
    hierarchy.watch((entity) => {
      const space = hierarchy.moving.has(entity) ? hierarchy.parents[entity] + 1 : 0;
      if (space !== 0 && space !== spaces[entity]) this.jump(entity);
      spaces[entity] = space;
    });
  }

  /** Skips interpolation for fields of an entity: frames show their values at the end of this step. */
  jump(entity: Entity, fields: number = ALL_FIELDS): void {
    if (this.inStep) this.jumped.push(fields, entity);
    else {
      copyLocal(this.before, this.live, entity, fields);
      copyLocal(this.after, this.live, entity, fields);
    }
  }

  beginStep(): void {
    this.hierarchy.flush();
    this.inStep = true;
    this.record(this.before);
  }

  endStep(): void {
    this.inStep = false;
    this.hierarchy.flush();
    this.record(this.after);
    while (this.jumped.length > 0) this.jump(this.jumped.pop() as Entity, this.jumped.pop());
  }

  /** Where moving entities lie close together, copying their whole range is far faster than picking them out. */
  private record(to: LocalTransforms): void {
    const { live } = this;
    const { words } = this.hierarchy.moving;
    for (let word = 0, end = (this.world.extent + 31) >> 5; word < end; word++) {
      if (words[word] === 0) continue;
      const first = word;
      while (word < end && hasSeveralBits(words[word])) word++;
      if (word > first) {
        to.position.set(live.position.subarray(first * 96, word * 96), first * 96);
        to.rotation.set(live.rotation.subarray(first * 128, word * 128), first * 128);
        to.scale.set(live.scale.subarray(first * 96, word * 96), first * 96);
      }
      for (let bits = words[word] | 0; bits !== 0; bits &= bits - 1) copyLocal(to, live, word * 32 + lowestBit(bits));
    }
  }
}

/** Whether more than 7 are set. */
function hasSeveralBits(word: number): boolean {
  let bits = word;
  for (let i = 0; i < 7; i++) bits &= bits - 1;
  return bits !== 0;
}
