import { Material } from '../../components/material.js';
import type { Entity } from '../../engine/ecs/field.js';
import type { World } from '../../engine/ecs/world.js';
import { AFFINE } from '../../engine/math/affine.js';
import { ROW, ROW_COLOR, ROW_CUTOFF, ROW_LAYERS, ROW_OPACITY } from '../drawables/codes.js';
import { Drawables } from '../drawables/list.js';
import { Poses } from '../transform/poses.js';

/**
 * Copies of what a frame reads of each still item, with neighbours in space side by side. In the stores, what one view sees of
 * a large world is scattered over thousands of pages, and fetching it costs more than all the work on it. Rows count from 1.
 */
export class StillRows {
  readonly count: number;
  /** By row. */
  readonly items: Uint32Array;
  readonly looks: Uint32Array;
  /** By row: its place in spawn order among these. */
  readonly ranks: Uint32Array;
  /** `ROW` floats for each: its world matrix, and its Material's numbers. */
  readonly numbers: Float32Array;
  /** The same as whole numbers, for its layers. A search reads those in order, which also fetches the rest of each row. */
  readonly words: Int32Array;
  /** By item. */
  readonly rowOf: Uint32Array;
  private readonly world: World;

  constructor(world: World, count: number) {
    this.world = world;
    this.count = count;
    this.items = new Uint32Array(count + 1);
    this.looks = new Uint32Array(count + 1);
    this.ranks = new Uint32Array(count + 1);
    this.numbers = new Float32Array((count + 1) * ROW);
    this.words = new Int32Array(this.numbers.buffer);
    this.rowOf = new Uint32Array(count && world.extent * 4);
  }

  copy(item: number, rank: number, row: number): void {
    const { matrices, hierarchy } = this.world.resource(Poses);
    const entity = item >> 2;
    this.rowOf[item] = row;
    this.items[row] = item;
    this.looks[row] = this.world.resource(Drawables).lookIds[item];
    this.words[row * ROW + ROW_LAYERS] = hierarchy.layers[entity];
    this.ranks[row] = rank;
    for (let i = 0; i < AFFINE; i++) this.numbers[row * ROW + i] = matrices[entity * AFFINE + i];
    this.copyMaterial(entity, row);
  }

  copyMaterial(entity: Entity, row: number): void {
    const { numbers, world } = this;
    const { color, opacity, alphaCutoff } = world.store(Material);
    const dressed = world.has(entity, Material);
    for (let i = 0; i < 3; i++) numbers[row * ROW + ROW_COLOR + i] = dressed ? color[entity * 3 + i] : 1;
    numbers[row * ROW + ROW_OPACITY] = dressed ? opacity[entity] : 1;
    numbers[row * ROW + ROW_CUTOFF] = dressed ? alphaCutoff[entity] : 0;
  }
}
