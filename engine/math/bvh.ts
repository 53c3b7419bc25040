/** Floats in a box: the least x, y and z, and then the greatest. */
export const BOX = 6;

/**
 * A bounding volume hierarchy over boxes. Its cost does not depend on their sizes or on how they line up, as a grid's or a
 * sweep's does. Nodes are in depth-first order: an inner node's first child follows it, and its second follows that subtree.
 */
export class Bvh {
  private count = 0;
  private bounds = new Float64Array(0);
  /** For a leaf, the complement of its box's index. For an inner node, the node after its subtree. */
  private links = new Int32Array(0);
  private order = new Uint32Array(0);
  private readonly stack: number[] = [];
  /** The inner nodes' total girth when built, which tells how much refitting has loosened them. */
  private tightGirth = 0;

  /** Splits at the middle of the longest spread of centres, all the way down. */
  build(boxes: ArrayLike<number>, count: number): void {
    this.count = count;
    if (this.order.length < count) {
      this.order = new Uint32Array(Math.ceil(count * 1.25));
      this.links = new Int32Array(this.order.length * 2);
      this.bounds = new Float64Array(this.order.length * 2 * BOX);
    }
    const { order, links, stack } = this;
    for (let i = 0; i < count; i++) order[i] = i;
    if (count > 0) stack.push(0, count);
    for (let node = 0; stack.length > 0; node++) {
      const end = stack.pop() as number;
      const start = stack.pop() as number;
      links[node] = end - start === 1 ? ~order[start] : node + 2 * (end - start) - 1;
      if (end - start === 1) continue;
      const middle = this.partition(boxes, start, end);
      stack.push(middle, end, start, middle);
    }
    this.tightGirth = this.fit(boxes);
  }

  /** Follows the same boxes to their new places, and builds afresh once that has made the tree loose. */
  refit(boxes: ArrayLike<number>): void {
    if (!(this.fit(boxes) <= this.tightGirth * 1.4)) this.build(boxes, this.count);
  }

  /** Calls `visit` with each box in a leaf that `enters` lets it reach. `enters` gets the array and offset of a node's box. */
  search(enters: (bounds: Float64Array, at: number) => boolean, visit: (index: number) => void): void {
    const { bounds, links } = this;
    for (let node = 0; node < 2 * this.count - 1; ) {
      const link = links[node];
      const entered = enters(bounds, node * BOX);
      if (entered && link < 0) visit(~link);
      node = entered || link < 0 ? node + 1 : link;
    }
  }

  /** Calls `visit` once with each two boxes that overlap or touch, and returns how many pairs of nodes it compared. */
  pairs(visit: (a: number, b: number) => void): number {
    const { bounds, links, stack } = this;
    let compared = 0;
    for (let node = 0; node < 2 * this.count - 1; node++) {
      if (links[node] < 0) continue;
      // Any two leaves part at exactly one node, so comparing each node's two sides finds every pair once.
      let top = 0;
      let a = node + 1;
      let b = this.after(a);
      for (;;) {
        compared++;
        if (boxesMeet(bounds, a * BOX, bounds, b * BOX)) {
          if (links[a] >= 0 || links[b] >= 0) {
            const splitA = links[b] < 0 || (links[a] >= 0 && girth(bounds, a * BOX) > girth(bounds, b * BOX));
            const kept = splitA ? b : a;
            b = (splitA ? a : b) + 1;
            a = kept;
            stack[top++] = kept;
            stack[top++] = this.after(b);
            continue;
          }
          visit(~links[a], ~links[b]);
        }
        if (top === 0) break;
        b = stack[--top];
        a = stack[--top];
      }
    }
    stack.length = 0;
    return compared;
  }

  private after(node: number): number {
    return this.links[node] < 0 ? node + 1 : this.links[node];
  }

  /** Children come after their parents, so one pass from the back fits them all. Returns the inner nodes' total girth. */
  private fit(boxes: ArrayLike<number>): number {
    const { bounds, links } = this;
    let total = 0;
    for (let node = 2 * this.count - 2; node >= 0; node--) {
      const at = node * BOX;
      if (links[node] < 0) {
        for (let i = 0, from = ~links[node] * BOX; i < BOX; i++) bounds[at + i] = boxes[from + i];
        continue;
      }
      const first = at + BOX;
      const second = this.after(node + 1) * BOX;
      for (let i = 0; i < 3; i++) {
        bounds[at + i] = Math.min(bounds[first + i], bounds[second + i]);
        bounds[at + 3 + i] = Math.max(bounds[first + 3 + i], bounds[second + 3 + i]);
      }
      // The root of the girth, so that the few nodes which hold one huge box do not drown out the rest.
      total += Math.sqrt(girth(bounds, at));
    }
    return total * total;
  }

  private partition(boxes: ArrayLike<number>, start: number, end: number): number {
    const { order } = this;
    let axis = 0;
    let widest = 0;
    let pivot = 0;
    for (let candidate = 0; candidate < 3; candidate++) {
      let least = Infinity;
      let most = -Infinity;
      for (let i = start; i < end; i++) {
        const centre = boxes[order[i] * BOX + candidate] + boxes[order[i] * BOX + 3 + candidate];
        if (centre < least) least = centre;
        if (centre > most) most = centre;
      }
      if (!(most - least > widest)) continue;
      axis = candidate;
      widest = most - least;
      pivot = (most + least) / 2;
    }
    let middle = start;
    for (let i = start; i < end; i++) {
      const index = order[i];
      if (!(boxes[index * BOX + axis] + boxes[index * BOX + 3 + axis] < pivot)) continue;
      order[i] = order[middle];
      order[middle++] = index;
    }
    return widest === 0 || middle === start || middle === end ? (start + end) >> 1 : middle;
  }
}

/** Whether two boxes overlap or touch. */
export function boxesMeet(a: ArrayLike<number>, i: number, b: ArrayLike<number>, j: number): boolean {
  return (
    a[i] <= b[j + 3] &&
    b[j] <= a[i + 3] &&
    a[i + 1] <= b[j + 4] &&
    b[j + 1] <= a[i + 4] &&
    a[i + 2] <= b[j + 5] &&
    b[j + 2] <= a[i + 5]
  );
}

/** The sum of a box's sides. A 2D box is endlessly deep, which counts for nothing, and an empty one is inside out. */
function girth(bounds: Float64Array, at: number): number {
  const depth = bounds[at + 5] - bounds[at + 2];
  const sum = bounds[at + 3] - bounds[at] + bounds[at + 4] - bounds[at + 1] + (depth < Infinity ? depth : 0);
  return Math.max(sum, 0);
}
