import { BOX, type Bvh, boxesOverlap } from '../../engine/collections/bvh.js';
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

  /** Calls `visit` with each entity whose box a segment meets, taking the nearer side of each node first. `visit` may search again. */
  searchSegment(segment: Segment, visit: (entity: Entity) => void): void {
    if (this.isEmpty) return;
    this.forest.build();
    const traversal = new SegmentTraversal(segment);
    for (const { bvh, ids } of this.forest.trees) traversal.run(bvh, ids, visit);
  }
}

function clamp(value: number): number {
  return Math.max(-HUGE, Math.min(HUGE, value));
}

/** One segment's traversal of a BVH. */
class SegmentTraversal {
  private readonly segment: Segment;
  /** The origin, and then one over each part of the direction. */
  private readonly ray: number[];
  /** The nodes that are still to visit, each followed by the distance at which the segment enters it. */
  private readonly stack: number[] = [];

  constructor(segment: Segment) {
    const { origin, direction } = segment;
    this.segment = segment;
    this.ray = [origin[0], origin[1], origin[2], 1 / direction[0], 1 / direction[1], 1 / direction[2]];
  }

  run({ bounds, starts, ends, after, placed }: Bvh, ids: ArrayLike<number>, visit: (entity: Entity) => void): void {
    const { stack, segment } = this;
    stack.push(0, 0);
    while (stack.length > 0) {
      const entry = stack.pop() as number;
      const node = (stack.pop() as number) | 0;
      if (entry > segment.limit) continue;
      if (after[node] === node + 1) {
        for (let index = starts[node]; index < ends[node]; index++)
          if (this.entry(placed, index * BOX) < Infinity && ids[index] !== TOMBSTONE) visit(ids[index]);
        continue;
      }
      const left = this.entry(bounds, (node + 1) * BOX);
      const right = this.entry(bounds, after[node + 1] * BOX);
      if (left > right && left < Infinity) stack.push(node + 1, left);
      if (right < Infinity) stack.push(after[node + 1], right);
      if (left <= right && left < Infinity) stack.push(node + 1, left);
    }
  }

  /** Where the segment enters a box, by the slab test; Infinity if it misses. */
  private entry(boxes: Float32Array, at: number): number {
    const { ray } = this;
    let enter = 0;
    let leave = this.segment.limit;
    for (let axis = 0; axis < 3; axis++) {
      const near = ray[3 + axis] < 0 ? 3 : 0;
      const low = (boxes[at + axis + near] - ray[axis]) * ray[3 + axis];
      const high = (boxes[at + axis + 3 - near] - ray[axis]) * ray[3 + axis];
      // A ray that lies in a face gives NaN, which these comparisons pass over.
      if (low > enter) enter = low;
      if (high < leave) leave = high;
    }
    return enter <= leave * (1 + FLOAT_ERROR) ? enter : Infinity;
  }
}
