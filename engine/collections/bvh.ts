import { grown } from './arrays.js';

/** Floats in an axis-aligned box (AABB): min x, y and z, and then max x, y and z. */
export const BOX = 6;

/** The most boxes in a leaf. Comparing a few more boxes costs less than the unpredictable branches of a deeper tree. */
const MAX_LEAF_SIZE = 12;

/**
 * A bounding volume hierarchy over boxes. Unlike a grid or sweep and prune, its cost does not depend on their sizes or
 * alignment. Boxes are kept as 32-bit floats. Nodes are in depth-first order: an inner node's first child follows it, and
 * its second follows that subtree.
 */
export class Bvh {
  private count = 0;
  /** Other traversals may read the public fields, which a build replaces. */
  nodes = 0;
  /** For each node: its box, its range of slots, and the node after its subtree (the skip link). A leaf's is the next node. */
  bounds = new Float32Array(0);
  starts = new Int32Array(0);
  ends = new Int32Array(0);
  after = new Int32Array(0);
  /** For each slot: the index of its box, and a copy of that box. */
  private order = new Int32Array(0);
  placed = new Float32Array(0);
  private readonly stack: number[] = [];
  private readonly candidates = new Int32Array(MAX_LEAF_SIZE + 1);
  /** The nodes' total size when built, to measure how much refitting has loosened them. */
  private builtCost = 0;

  /** Builds top-down, splitting at the midpoint of the longest axis of the centroids. */
  build(boxes: ArrayLike<number>, count: number): void {
    this.count = count;
    this.nodes = 0;
    if (this.order.length < count) {
      this.order = new Int32Array(Math.ceil(count * 1.25));
      this.placed = new Float32Array(this.order.length * BOX);
    }
    const { order, stack } = this;
    for (let i = 0; i < count; i++) order[i] = i;
    if (count > 0) stack.push(0, count);
    while (stack.length > 0) {
      const end = stack.pop() as number;
      const start = stack.pop() as number;
      this.addNode(start, end);
      if (end - start <= MAX_LEAF_SIZE) continue;
      const middle = this.partition(boxes, start, end);
      stack.push(middle, end, start, middle);
    }
    const { after, starts, ends } = this;
    for (let node = this.nodes - 1; node >= 0; node--)
      after[node] = ends[node] - starts[node] <= MAX_LEAF_SIZE ? node + 1 : after[after[node + 1]];
    this.builtCost = this.fit(boxes);
  }

  /** Refits the tree to the same boxes at new positions, and rebuilds it once it has become loose. */
  refit(boxes: ArrayLike<number>): void {
    if (!(this.fit(boxes) <= this.builtCost * 1.08)) this.build(boxes, this.count);
  }

  /**
   * Calls `visit`, in slot order, for each box that `enters` accepts along with all its ancestor nodes. `enters` gets a
   * box's array and offset.
   */
  search(enters: (boxes: Float32Array, at: number) => boolean, visit: (index: number, slot: number) => void): void {
    const { bounds, starts, ends, after, order, placed } = this;
    for (let node = 0; node < this.nodes; ) {
      const entered = enters(bounds, node * BOX);
      if (entered && after[node] === node + 1)
        for (let i = starts[node]; i < ends[node]; i++) if (enters(placed, i * BOX)) visit(order[i], i);
      node = entered ? node + 1 : after[node];
    }
  }

  /** Calls `visit` once for each pair of boxes that overlap or touch, and returns how many pairs of nodes it compared. */
  pairs(visit: (a: number, b: number) => void): number {
    const { bounds, starts, ends, after, stack } = this;
    let compared = 0;
    for (let node = 0; node < this.nodes; node++) {
      if (after[node] === node + 1) {
        for (let i = starts[node]; i < ends[node] - 1; i++) this.compare(i, i + 1, ends[node], visit);
        continue;
      }
      // Any two leaves have exactly one lowest common ancestor, so comparing each node's two children finds every pair once.
      stack.push(node + 1, after[node + 1]);
      while (stack.length > 0) {
        const b = stack.pop() as number;
        const a = stack.pop() as number;
        compared++;
        if (!boxesOverlap(bounds, a * BOX, bounds, b * BOX)) continue;
        const larger = ends[a] - starts[a] > ends[b] - starts[b] ? a : b;
        if (after[larger] === larger + 1) this.compareLeaves(a, b, visit);
        else stack.push(a + b - larger, larger + 1, a + b - larger, after[larger + 1]);
      }
    }
    return compared;
  }

  private compareLeaves(a: number, b: number, visit: (a: number, b: number) => void): void {
    const { placed, bounds, candidates } = this;
    let count = 0;
    for (let i = this.starts[a], end = this.ends[a]; i < end; i++) {
      candidates[count] = i;
      count += Number(boxesOverlap(placed, i * BOX, bounds, b * BOX));
    }
    for (let i = 0; i < count; i++) this.compare(candidates[i], this.starts[b], this.ends[b], visit);
  }

  private compare(slot: number, start: number, end: number, visit: (a: number, b: number) => void): void {
    const { placed, order } = this;
    for (let i = start; i < end; i++)
      if (boxesOverlap(placed, slot * BOX, placed, i * BOX)) visit(order[slot], order[i]);
  }

  private addNode(start: number, end: number): void {
    if (this.nodes === this.starts.length) {
      const size = 2 * this.nodes + 16;
      this.starts = grown(this.starts, size);
      this.ends = grown(this.ends, size);
      this.after = new Int32Array(size);
      this.bounds = new Float32Array(size * BOX);
    }
    this.starts[this.nodes] = start;
    this.ends[this.nodes++] = end;
  }

  /** Children come after their parents, so one pass from the back fits them all. Returns a measure of the nodes' size. */
  private fit(boxes: ArrayLike<number>): number {
    const { bounds, starts, ends, after, order, placed } = this;
    for (let i = 0; i < this.count; i++) {
      const from = order[i] * BOX;
      const to = i * BOX;
      for (let k = 0; k < BOX; k++) placed[to + k] = boxes[from + k];
    }
    let total = 0;
    for (let node = this.nodes - 1; node >= 0; node--) {
      const at = node * BOX;
      if (after[node] === node + 1) enclose(bounds, at, placed, starts[node] * BOX, ends[node] * BOX, BOX);
      else enclose(bounds, at, bounds, at + BOX, after[node + 1] * BOX + 1, (after[node + 1] - node - 1) * BOX);
      // A 2D box has infinite depth, which is ignored. The square root keeps the few nodes over one huge box from dominating.
      const depth = bounds[at + 5] - bounds[at + 2];
      total +=
        Math.sqrt(bounds[at + 3] - bounds[at] + bounds[at + 4] - bounds[at + 1] + (depth < Infinity ? depth : 0)) || 0;
    }
    return total;
  }

  private partition(boxes: ArrayLike<number>, start: number, end: number): number {
    const { order } = this;
    let axis = 0;
    let widest = 0;
    let pivot = 0;
    // A sample of the centres tells their spread well enough.
    const stride = Math.max(1, (end - start) >> 4);
    for (let candidate = 0; candidate < 3; candidate++) {
      let min = Infinity;
      let max = -Infinity;
      for (let i = start; i < end; i += stride) {
        const centre = boxes[order[i] * BOX + candidate] + boxes[order[i] * BOX + 3 + candidate];
        if (centre < min) min = centre;
        if (centre > max) max = centre;
      }
      if (!(max - min > widest)) continue;
      axis = candidate;
      widest = max - min;
      pivot = (max + min) / 2;
    }
    // Branchless partition: every box is swapped, and the count alone decides which side it stays on.
    let middle = start;
    for (let i = start; i < end; i++) {
      const index = order[i];
      order[i] = order[middle];
      order[middle] = index;
      middle += Number(boxes[index * BOX + axis] + boxes[index * BOX + 3 + axis] < pivot);
    }
    return widest === 0 || middle === start || middle === end ? (start + end) >> 1 : middle;
  }
}

/** Whether two boxes overlap or touch. The six tests are combined without branches, since each is unpredictable. */
export function boxesOverlap(a: ArrayLike<number>, i: number, b: ArrayLike<number>, j: number): boolean {
  const x = Number(a[i] <= b[j + 3]) & Number(b[j] <= a[i + 3]);
  const y = Number(a[i + 1] <= b[j + 4]) & Number(b[j + 1] <= a[i + 4]);
  const z = Number(a[i + 2] <= b[j + 5]) & Number(b[j + 2] <= a[i + 5]);
  return (x & y & z) !== 0;
}

/** Writes the box around those from `start` up to `end`, `stride` apart. */
function enclose(out: Float32Array, at: number, boxes: Float32Array, start: number, end: number, stride: number): void {
  for (let axis = 0; axis < 3; axis++) {
    let min = boxes[start + axis];
    let max = boxes[start + 3 + axis];
    for (let i = start + stride + axis; i < end + axis; i += stride) {
      min = Math.min(min, boxes[i]);
      max = Math.max(max, boxes[i + 3]);
    }
    out[at + axis] = min;
    out[at + 3 + axis] = max;
  }
}
