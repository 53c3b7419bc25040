import { Text } from '../../../components/graphics/text.js';
import type { Store } from '../../../engine/ecs/schema/component.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import type { World } from '../../../engine/world/world.js';
import type { QuadGroup } from '../../drawables/quad-groups.js';
import { boundingRadius } from './bounding-radius.js';

/** The numbers cached for a text: `world.turn`, and the six of its fields that size its box. */
const INPUTS = 7;

/**
 * The bounding radii of texts. Each is cached until its fields change or the system returns, since a font may arrive
 * after that.
 */
export class TextRadii {
  readonly radii: Float32Array;
  private readonly world: World;
  private readonly store: Store<typeof Text.schema>;
  private readonly inputs: Float64Array;

  constructor(world: World) {
    this.world = world;
    this.store = world.store(Text);
    this.radii = new Float32Array(world.capacity + 1);
    this.inputs = new Float64Array((world.capacity + 1) * INPUTS);
    const forget = (entity: Entity): void => {
      this.inputs[entity * INPUTS] = 0;
    };
    world.observe(Text, { values: false, add: forget, set: forget });
  }

  /** Brings an entity's radius up to date. */
  measure(entity: Entity, group: QuadGroup): void {
    const { size, weight, maxWidth, lineHeight, anchor } = this.store;
    const { turn } = this.world;
    const at = entity * INPUTS;
    const changes =
      this.keep(at, turn) +
      this.keep(at + 1, size[entity]) +
      this.keep(at + 2, weight[entity]) +
      this.keep(at + 3, maxWidth[entity]) +
      this.keep(at + 4, lineHeight[entity]) +
      this.keep(at + 5, anchor[entity * 2]) +
      this.keep(at + 6, anchor[entity * 2 + 1]);
    if (changes > 0 || turn === 0) this.radii[entity] = boundingRadius(group.bounds());
  }

  /** Stores a number, and returns 1 if it changed. */
  private keep(at: number, value: number): number {
    const changed = Number(this.inputs[at] !== value);
    this.inputs[at] = value;
    return changed;
  }
}
