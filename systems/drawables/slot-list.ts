import { grown } from '../../engine/collections/arrays.js';
import { ENTITY, ORDER, ROW, STATE } from './layout.js';

/** Some slots of the object table. */
export interface Slots {
  readonly slots: Uint32Array;
  readonly count: number;
}

/** What a list needs of its table. */
interface Rows {
  readonly states: Int32Array;
  readonly stateDoubles: Float64Array;
  /** Returns the first slot of a new row. */
  addRow(): number;
}

/** A slot's `ORDER`, from the table's states as doubles. */
export function orderOf(states: Float64Array, slot: number): number {
  return states[(slot * STATE + ORDER) >> 1];
}

/**
 * Allocates slots from its own rows, and lists those in use by their `ORDER`. The list is valid only after `settle`.
 */
export class SlotList implements Slots {
  slots = new Uint32Array(0);
  count = 0;
  /** How many of the listed slots have been freed. */
  dead = 0;
  private readonly table: Rows;
  private readonly free: number[] = [];
  /** How many at the front are in order. */
  private sorted = 0;

  constructor(table: Rows) {
    this.table = table;
  }

  orderOf(slot: number): number {
    return orderOf(this.table.stateDoubles, slot);
  }

  add(order: number): number {
    const { free, count } = this;
    // Slot 0 stands for none.
    if (free.length === 0)
      for (let first = this.table.addRow(), i = ROW; i-- > Number(first === 0); ) free.push(first + i);
    const slot = free.pop() as number;
    this.table.stateDoubles[(slot * STATE + ORDER) >> 1] = order;
    if (count === this.slots.length) this.slots = grown(this.slots, 2 * count + 16);
    if (this.sorted === count && (count === 0 || order >= this.orderOf(this.slots[count - 1]))) this.sorted++;
    this.slots[this.count++] = slot;
    return slot;
  }

  /** Frees a slot. It is reused only once it has left the list. */
  remove(slot: number): void {
    this.table.states[slot * STATE + ENTITY] = 0;
    this.dead++;
  }

  settle(): this {
    if (this.sorted < this.count) this.mergeAdded();
    if (this.dead > 0) this.dropDead();
    this.sorted = this.count;
    return this;
  }

  /** Merges from the back, so that new entities, which belong at the end, move no others. */
  private mergeAdded(): void {
    const { slots } = this;
    const added = Array.from(slots.subarray(this.sorted, this.count)).sort((a, b) => this.orderOf(a) - this.orderOf(b));
    for (let to = this.count - 1, from = this.sorted - 1, next = added.length - 1; next >= 0; to--)
      slots[to] = from >= 0 && this.orderOf(slots[from]) > this.orderOf(added[next]) ? slots[from--] : added[next--];
  }

  private dropDead(): void {
    const { slots, count, free } = this;
    const { states } = this.table;
    let kept = 0;
    for (let i = 0; i < count; i++) {
      if (states[slots[i] * STATE + ENTITY] !== 0) slots[kept++] = slots[i];
      else free.push(slots[i]);
    }
    this.count = kept;
    this.dead = 0;
  }
}
