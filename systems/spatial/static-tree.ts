import { BOX, boxesOverlap } from '../../engine/collections/bvh.js';
import { BvhForest, TOMBSTONE } from '../../engine/collections/bvh-forest.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import type { Vec3 } from '../../engine/math/vectors.js';

/** An upper bound on the relative error of storing a number in 32 bits. */
export const FLOAT_ERROR = 2 ** -22;

/** Roughly the minimum and maximum magnitudes of a 32-bit float. */
const [TINY, HUGE] = [1e-37, 3.4e38];

/** A ray with an end, which may come nearer during a search. */
export interface Segment {
  readonly origin: Readonly<Vec3>;
  readonly direction: Readonly<Vec3>;
  readonly limit: number;
}

/** The boxes of entities that seldom move. A search may also find a box that it misses by a rounding error. */
export class StaticTree {
  private readonly forest = new BvhForest();
  private readonly padded = new Float64Array(BOX);

  get isEmpty(): boolean {
    return this.forest.count === 0;
  }

  /** Gives an entity a box, which may be infinite. One that is empty, or has a NaN, is never found. */
  put(entity: Entity, boxes: Float64Array, at: number): void {
    const { padded } = this;
    let valid = true;
    for (let axis = 0; axis < 3; axis++) {
      const min = boxes[at + axis];
      const max = boxes[at + 3 + axis];
      padded[axis] = clamp(min - Math.abs(min) * FLOAT_ERROR - TINY);
      padded[3 + axis] = clamp(max + Math.abs(max) * FLOAT_ERROR + TINY);
      valid &&= padded[axis] <= padded[3 + axis];
    }
    if (valid) this.forest.put(entity, padded);
    else this.forest.remove(entity);
  }

  remove(entity: Entity): void {
    this.forest.remove(entity);
  }

  /** Calls `visit` with each entity whose box meets this one. */
  searchBox(boxes: Float32Array, at: number, visit: (entity: Entity) => void): void {
    if (this.isEmpty) return;
    this.forest.build();
    for (const { bvh, ids } of this.forest.trees) {
      const { bounds, starts, ends, after, placed, nodes } = bvh;
      for (let node = 0; node < nodes; ) {
        const entered = boxesOverlap(bounds, node * BOX, boxes, at);
        if (entered && after[node] === node + 1) {
          for (let index = starts[node]; index < ends[node]; index++)
            if (boxesOverlap(placed, index * BOX, boxes, at) && ids[index] !== TOMBSTONE) visit(ids[index]);
        }
        node = entered ? node + 1 : after[node];
      }
    }
  }

  /**
   * Calls `visit` with each entity whose box a segment meets, or comes within `extent` of, taking the nearer side of each node
   * first. `visit` may search again.
   */
  searchSegment(segment: Segment, visit: (entity: Entity) => void, extent?: Readonly<Vec3>): void {
    if (this.isEmpty) return;
    this.forest.build();
    const slabs = new SlabTest(segment, extent);
    // The nodes that are still to visit, each followed by the distance at which the segment enters it.
    const stack: number[] = [];
    for (const { bvh, ids } of this.forest.trees) {
      const { bounds, starts, ends, after, placed } = bvh;
      stack.push(0, 0);
      while (stack.length > 0) {
        const entry = stack.pop() as number;
        const node = (stack.pop() as number) | 0;
        if (entry > segment.limit) continue;
        if (after[node] === node + 1) {
          for (let index = starts[node]; index < ends[node]; index++)
            if (slabs.entry(placed, index * BOX) < Infinity && ids[index] !== TOMBSTONE) visit(ids[index]);
          continue;
        }
        const left = slabs.entry(bounds, (node + 1) * BOX);
        const right = slabs.entry(bounds, after[node + 1] * BOX);
        if (left > right && left < Infinity) stack.push(node + 1, left);
        if (right < Infinity) stack.push(after[node + 1], right);
        if (left <= right && left < Infinity) stack.push(node + 1, left);
      }
    }
  }
}

function clamp(value: number): number {
  return Math.max(-HUGE, Math.min(HUGE, value));
}

/** Tests boxes against a segment, or against a box with the half sizes `extent` that moves along it. */
export class SlabTest {
  private readonly segment: Segment;
  /** The leading and the trailing corner at the origin, and then one over each part of the direction. */
  private readonly ray = [0.5, 0, 0, 0, 0, 0, 0, 0, 0];

  constructor(segment: Segment, extent: Readonly<Vec3> = [0, 0, 0]) {
    const { origin, direction } = segment;
    this.segment = segment;
    for (let axis = 0; axis < 3; axis++) {
      const lead = 1 / direction[axis] < 0 ? -extent[axis] : extent[axis];
      this.ray[axis] = origin[axis] + lead;
      this.ray[3 + axis] = origin[axis] - lead;
      this.ray[6 + axis] = 1 / direction[axis];
    }
  }

  /** Where the segment enters a box; Infinity if it misses. */
  entry(boxes: Float32Array | Float64Array, at: number): number {
    const { ray } = this;
    let enter = 0;
    let leave = this.segment.limit;
    for (let axis = 0; axis < 3; axis++) {
      const near = ray[6 + axis] < 0 ? 3 : 0;
      const low = (boxes[at + axis + near] - ray[axis]) * ray[6 + axis];
      const high = (boxes[at + axis + 3 - near] - ray[3 + axis]) * ray[6 + axis];
      // A ray that lies in a face gives NaN, which these comparisons pass over.
      if (low > enter) enter = low;
      if (high < leave) leave = high;
    }
    return enter <= leave * (1 + FLOAT_ERROR) ? enter : Infinity;
  }
}
