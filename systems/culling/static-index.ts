import { grown } from '../../engine/math/arrays.js';
import { RadixSort } from '../../engine/math/radix-sort.js';
import { LAYERS, ORDER, STATE } from '../drawables/layout.js';
import type { ObjectTable } from '../drawables/object-table.js';
import type { Slots } from '../drawables/slot-list.js';
import type { Frustum } from './frustum.js';

/** A view that reaches more than this share of the statics is faster for testing them all, in order. */
const MOST_REACHED = 1 / 6;

/** The broad phase of culling: all that may move, and the statics that the index finds near a view, in spawn order. */
export class Candidates {
  private table!: ObjectTable;
  private frustum!: Frustum;
  private layers = 0;
  private limit = 0;
  private readonly reached = { slots: new Uint32Array(0), orders: new Float32Array(0), count: 0 };
  private readonly merged = { slots: new Uint32Array(0), count: 0 };
  private readonly sorter = new RadixSort();

  /** Every object. Like what `near` returns, it holds until the next call. */
  all(table: ObjectTable): Slots {
    return this.merge(table.stateDoubles, table.dynamics, table.statics.settle());
  }

  /** All that a frustum may hold of some layers, and some that it does not. */
  near(table: ObjectTable, frustum: Frustum, layers: number): Slots {
    if ((table.indexedLayers & layers) === 0) return table.dynamics;
    const { reached } = this;
    this.table = table;
    this.frustum = frustum;
    this.layers = layers;
    this.limit = Math.ceil(MOST_REACHED * table.statics.count);
    if (reached.slots.length < this.limit) {
      reached.slots = new Uint32Array(2 * this.limit);
      reached.orders = new Float32Array(2 * this.limit);
    }
    reached.count = 0;
    table.index.search(this.enters, this.reach);
    if (reached.count >= this.limit) return this.all(table);
    this.sorter.sort(reached.orders, reached.slots, reached.count);
    finishSorting(table.stateDoubles, reached);
    return this.merge(table.stateDoubles, table.dynamics, reached);
  }

  private readonly enters = (boxes: Float32Array, at: number): boolean =>
    this.reached.count < this.limit && this.frustum.reaches(boxes, at);

  private readonly reach = (slot: number): void => {
    const { reached, table } = this;
    if ((table.states[slot * STATE + LAYERS] & this.layers) === 0) return;
    reached.orders[reached.count] = orderOf(table.stateDoubles, slot);
    reached.slots[reached.count++] = slot;
  };

  private merge(states: Float64Array, a: Slots, b: Slots): Slots {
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

function orderOf(states: Float64Array, slot: number): number {
  return states[(slot * STATE + ORDER) >> 1];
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
