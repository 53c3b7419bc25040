import { grown } from '../../engine/collections/arrays.js';
import { BLOCK_SHIFT, RECORD, ROW, STATE } from './layout.js';
import { SlotList } from './slot-list.js';

/**
 * The slots of a world's objects, as layout.ts describes them. It starts with room for one object per entity; untouched
 * pages take no memory. Past that, its arrays are reallocated.
 */
export class ObjectTable {
  /** The slots in the rows that have been handed out. */
  size = 0;
  records = new Float32Array(0);
  states = new Int32Array(0);
  /** The same memory, as other types. */
  recordDoubles = new Float64Array(0);
  stateFloats = new Float32Array(0);
  stateDoubles = new Float64Array(0);
  /** For each sprite: the size and the anchor that its record was made from. */
  rectangles = new Float32Array(0);
  /** For each block of slots, 1 if a record has changed since the GPU had it. */
  dirtyBlocks = new Uint8Array(0);
  dynamics = new SlotList(this);
  statics = new SlotList(this);
  /** How many temporary slots this frame has taken. */
  temporaryCount = 0;
  private temporaries = new SlotList(this);

  constructor(entities: number) {
    // Each of the three lists may have a row that is not full.
    this.reserve(entities + 3 * ROW);
  }

  /** Returns a getter for something that holds the arrays, and so is made again whenever those are replaced. */
  bind<T>(create: () => T): () => T {
    let cached: { readonly records: Float32Array; readonly value: T } | undefined;
    return () => {
      if (cached?.records !== this.records) cached = { records: this.records, value: create() };
      return cached.value;
    };
  }

  /** Frees every slot. */
  clear(): void {
    this.size = this.temporaryCount = 0;
    this.dynamics = new SlotList(this);
    this.statics = new SlotList(this);
    this.temporaries = new SlotList(this);
    this.dirtyBlocks.fill(0);
  }

  /** Allocates a slot that is valid until the frame ends, for something that only one view draws. */
  temporary(): number {
    if (this.temporaryCount === this.temporaries.count) this.temporaries.add(0);
    return this.temporaries.slots[this.temporaryCount++];
  }

  /** Whether most of it is empty, as it is after many despawns. */
  get isSparse(): boolean {
    const { dynamics, statics } = this;
    const used = dynamics.count - dynamics.dead + statics.count - statics.dead + this.temporaryCount;
    return this.size > 8 * ROW + 4 * used;
  }

  addRow(): number {
    if (this.size * RECORD === this.records.length) this.reserve(1.5 * this.size);
    this.size += ROW;
    return this.size - ROW;
  }

  private reserve(minSlots: number): void {
    const slots = ROW * Math.ceil(minSlots / ROW);
    this.records = grown(this.records, slots * RECORD);
    this.states = grown(this.states, slots * STATE);
    this.rectangles = grown(this.rectangles, slots * 4);
    this.dirtyBlocks = grown(this.dirtyBlocks, slots >> BLOCK_SHIFT);
    this.recordDoubles = new Float64Array(this.records.buffer);
    this.stateFloats = new Float32Array(this.states.buffer);
    this.stateDoubles = new Float64Array(this.states.buffer);
  }
}
