import { grown } from '../../engine/collections/arrays.js';
import { BOX } from '../../engine/collections/bvh.js';
import { BvhForest } from '../../engine/collections/bvh-forest.js';
import { RadixSort } from '../../engine/collections/radix-sort.js';
import type { View } from '../camera/view.js';
import { LAYERS, MATERIAL, RECORD, STATE } from '../drawables/layout.js';
import type { DrawableList, SpatialIndex } from '../drawables/list.js';
import { orderOf, type Slots } from '../drawables/slot-list.js';
import type { BroadPhase } from './culler.js';
import { Frustum } from './frustum.js';
import { writeWorldBox } from './world-box.js';

/** If a query finds more than this fraction of the statics, it is faster to test them all, in order. */
const MAX_QUERY_FRACTION = 1 / 6;

/** Keeps the boxes of Static objects in trees, so that a view tests only those near it, along with all that may move. */
export class StaticIndex implements SpatialIndex, BroadPhase {
  readonly hooks: BroadPhase['hooks'] = [];
  private readonly drawables: DrawableList;
  /** The world-space boxes of those that are shown, by slot; and every layer that one has been on. */
  private forest = new BvhForest();
  private indexedLayers = 0;
  private readonly box = new Float32Array(BOX);
  // Of the search in progress.
  private readonly frustum = new Frustum();
  private limit = 0;
  private readonly candidates = { slots: new Uint32Array(0), orders: new Float32Array(0), count: 0 };
  private readonly merged = { slots: new Uint32Array(0), count: 0 };
  private readonly sorter = new RadixSort();

  constructor(drawables: DrawableList) {
    this.drawables = drawables;
  }

  put({ slots, count }: Slots): void {
    const { forest, box, hooks } = this;
    const { records, states } = this.drawables.table;
    const { boxes } = this.drawables.materials;
    for (let i = 0; i < count; i++) {
      const slot = slots[i];
      const layers = states[slot * STATE + LAYERS];
      this.indexedLayers |= layers;
      if (layers === 0) forest.remove(slot);
      else {
        writeWorldBox(box, records, slot, boxes, states[slot * STATE + MATERIAL] * 6);
        for (let k = 0; k < hooks.length; k++) hooks[k](slot, box);
        forest.put(slot, box);
      }
    }
    forest.build();
  }

  remove(slot: number): void {
    this.forest.remove(slot);
  }

  clear(): void {
    this.forest = new BvhForest();
  }

  all(): Slots {
    return this.withDynamics(this.drawables.table.statics.settle());
  }

  near(view: View): Slots {
    const { candidates } = this;
    const { table } = this.drawables;
    if ((this.indexedLayers & view.layers) === 0) return table.dynamics;
    this.frustum.aim(view);
    this.limit = Math.ceil(MAX_QUERY_FRACTION * table.statics.count);
    if (candidates.slots.length < this.limit) {
      candidates.slots = new Uint32Array(2 * this.limit);
      candidates.orders = new Float32Array(2 * this.limit);
    }
    candidates.count = 0;
    this.forest.search(this.intersects, this.addCandidate);
    if (candidates.count >= this.limit) return this.all();
    this.gather();
    this.sorter.sort(candidates.orders, candidates.slots, candidates.count);
    finishSorting(table.stateDoubles, candidates);
    return this.withDynamics(candidates);
  }

  private readonly intersects = (boxes: Float32Array, at: number): boolean =>
    this.candidates.count < this.limit && this.frustum.intersectsBox(boxes, at);

  private readonly addCandidate = (slot: number): void => {
    this.candidates.slots[this.candidates.count++] = slot;
  };

  /**
   * Reads the candidates' orders, and prefetches their records. In a large world they lie far apart in memory, and a
   * loop this tight overlaps the cache misses that the frustum test would wait for one by one.
   */
  private gather(): void {
    const { slots, orders, count } = this.candidates;
    const { records, stateDoubles } = this.drawables.table;
    let sum = 0;
    for (let i = 0; i < count; i++) {
      orders[i] = orderOf(stateDoubles, slots[i]);
      sum += records[slots[i] * RECORD + 3] + records[slots[i] * RECORD + 11];
    }
    this.box[0] = sum;
  }

  /** Merges two lists that are in spawn order. */
  private withDynamics(b: Slots): Slots {
    const { dynamics: a, stateDoubles: states } = this.drawables.table;
    if (a.count === 0 || b.count === 0) return a.count === 0 ? b : a;
    const { merged } = this;
    merged.count = a.count + b.count;
    if (merged.slots.length < merged.count) merged.slots = grown(merged.slots, 2 * merged.count);
    const { slots } = merged;
    const { slots: first, count: firstCount } = a;
    const { slots: second, count: secondCount } = b;
    let j = 0;
    for (let i = 0; i < firstCount; i++) {
      const order = orderOf(states, first[i]);
      for (; j < secondCount && orderOf(states, second[j]) < order; j++) slots[i + j] = second[j];
      slots[i + j] = first[i];
    }
    slots.set(second.subarray(j, secondCount), firstCount + j);
    return merged;
  }
}

/** After millions of spawns, neighbouring orders are equal as 32-bit floats. An insertion sort puts those right. */
function finishSorting(states: Float64Array, { slots, count }: Slots): void {
  for (let i = 1; i < count; i++) {
    const slot = slots[i];
    let to = i;
    for (; to > 0 && orderOf(states, slots[to - 1]) > orderOf(states, slot); to--) slots[to] = slots[to - 1];
    slots[to] = slot;
  }
}
