const BITS = 11;
const BUCKETS = 1 << BITS;

/** Clearing the buckets costs more than sorting this many by insertion. */
const MAX_INSERTION_SORT = 64;

/** A stable sort of values by float keys in linear time, with no garbage once its arrays have grown. */
export class RadixSort {
  private scratchKeys = new Int32Array(0);
  private scratchValues = new Uint32Array(0);
  private readonly starts = new Uint32Array(BUCKETS);

  /** Sorts the first `count` values by ascending key. The keys are overwritten. */
  sort(keys: Float32Array, values: Uint32Array, count: number): void {
    let inOrder = 1;
    while (inOrder < count && keys[inOrder - 1] <= keys[inOrder]) inOrder++;
    // Flat 2D scenes, whose keys are all equal, end here.
    if (inOrder >= count) return;
    if (count <= MAX_INSERTION_SORT) {
      insertionSort(keys, values, inOrder, count);
      return;
    }
    if (this.scratchKeys.length < count) {
      this.scratchKeys = new Int32Array(count * 2);
      this.scratchValues = new Uint32Array(count * 2);
    }
    const bits = new Int32Array(keys.buffer, keys.byteOffset, count);
    for (let i = 0; i < count; i++) {
      // With the sign bit flipped, and all bits if negative, floats order as unsigned integers. -0 must equal 0.
      const key = keys[i] === 0 ? 0 : bits[i];
      bits[i] = key ^ ((key >> 31) | 0x80000000);
    }
    this.pass(bits, values, this.scratchKeys, this.scratchValues, count, 0);
    this.pass(this.scratchKeys, this.scratchValues, bits, values, count, BITS);
    this.pass(bits, values, this.scratchKeys, this.scratchValues, count, 2 * BITS);
    values.set(this.scratchValues.subarray(0, count));
  }

  private pass(
    keys: Int32Array,
    values: Uint32Array,
    toKeys: Int32Array,
    toValues: Uint32Array,
    count: number,
    shift: number,
  ): void {
    const starts = this.starts.fill(0);
    for (let i = 0; i < count; i++) starts[(keys[i] >>> shift) & (BUCKETS - 1)]++;
    for (let bucket = 0, total = 0; bucket < BUCKETS; bucket++) {
      const size = starts[bucket];
      starts[bucket] = total;
      total += size;
    }
    for (let i = 0; i < count; i++) {
      const to = starts[(keys[i] >>> shift) & (BUCKETS - 1)]++;
      toKeys[to] = keys[i];
      toValues[to] = values[i];
    }
  }
}

function insertionSort(keys: Float32Array, values: Uint32Array, start: number, end: number): void {
  for (let i = start; i < end; i++) {
    const key = keys[i];
    const value = values[i];
    let to = i;
    for (; to > 0 && keys[to - 1] > key; to--) {
      keys[to] = keys[to - 1];
      values[to] = values[to - 1];
    }
    keys[to] = key;
    values[to] = value;
  }
}
