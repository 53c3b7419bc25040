import { Tint } from '../../../components/drawing/tint.js';
import type { Store } from '../../../engine/ecs/schema/component.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import { defineResource, type Resource, type World } from '../../../engine/world/world.js';
import { Inheritance } from '../../drawables/inheritance.js';
import { Poses, type PoseTable } from '../../transform/poses.js';

/** The tints that entities inherit, for the frame being drawn. Each is worked out when it is first asked for. */
export class TintTable {
  /** Linear RGB and opacity, at the index that `indexOf` gives. */
  readonly values: Float32Array;
  readonly inheritance: Inheritance;
  private readonly store: Store<typeof Tint.schema>;
  private readonly poses: PoseTable;
  /** By entity with a Tint: the version of the poses that its values are for. */
  private readonly resolvedIn: Float64Array;
  private readonly chain: Entity[] = [];

  constructor(world: World) {
    this.values = new Float32Array((world.capacity + 1) * 4).fill(1, 0, 4);
    this.inheritance = new Inheritance(world, Tint);
    this.store = world.store(Tint);
    this.poses = world.resource(Poses);
    this.resolvedIn = new Float64Array(world.capacity + 1);
  }

  /** Where the product of an entity's Tint and its ancestors' is in `values`. With none it is 0, which holds opaque white. */
  indexOf(entity: Entity): number {
    const owner = this.inheritance.owners[entity];
    if (owner !== 0 && this.resolvedIn[owner] !== this.poses.version) this.resolve(owner);
    return owner * 4;
  }

  private resolve(owner: Entity): void {
    const { values, resolvedIn, chain } = this;
    const { owners, hierarchy } = this.inheritance;
    const { color, opacity } = this.store;
    const { version } = this.poses;
    let outer = owner;
    let depth = 0;
    for (; outer !== 0 && resolvedIn[outer] !== version; outer = owners[hierarchy.parents[outer]])
      chain[depth++] = outer;
    while (depth > 0) {
      const inner = chain[--depth];
      for (let i = 0; i < 3; i++) values[inner * 4 + i] = values[outer * 4 + i] * color[inner * 3 + i];
      values[inner * 4 + 3] = values[outer * 4 + 3] * opacity[inner];
      resolvedIn[inner] = version;
      outer = inner;
    }
  }
}

/** A world's inherited tints, for custom draws to read. Ask for it before the frame, as a plugin starts. */
export const Tints: Resource<TintTable> = defineResource('Tints', (world) => new TintTable(world));

/** Whether a Tint on an entity or an ancestor makes it invisible, by the stores as they stand. */
export function isFadedOut(world: World, entity: Entity): boolean {
  const { opacity } = world.store(Tint);
  const { owners, hierarchy } = world.resource(Tints).inheritance;
  hierarchy.flush();
  let owner = owners[entity];
  while (owner !== 0 && opacity[owner] > 0) owner = owners[hierarchy.parents[owner]];
  return owner !== 0;
}
