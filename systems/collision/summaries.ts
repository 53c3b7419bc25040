import type { Entity } from '../../engine/ecs/field.js';
import type { Vec3 } from '../../engine/math/vectors.js';
import { TOUCH } from './separation.js';

/** Floats in a summary: the collider's axis-aligned box, its form, and two 32-bit integers. That is one cache line. */
export const SUMMARY = 8;

/** A collider's form: one that its box only bounds, the box itself, or the sphere within it. */
export const BOUNDED = 0;
export const ALIGNED = 1;
export const ROUND = 2;

/**
 * What a step needs of each collider, by entity. Pairs come in no order of memory, and reading their shapes from a dozen
 * stores costs more in cache misses than all the geometry. Most pairs are settled from here alone.
 */
export class Summaries {
  readonly floats: Float64Array;
  private readonly bits: Int32Array;

  constructor(capacity: number) {
    this.floats = new Float64Array((capacity + 1) * SUMMARY);
    this.bits = new Int32Array(this.floats.buffer);
  }

  /** Completes a summary whose box has been written. */
  label(entity: Entity, form: number, layer: number, mask: number): void {
    this.floats[entity * SUMMARY + 6] = form;
    this.bits[entity * SUMMARY * 2 + 14] = layer;
    this.bits[entity * SUMMARY * 2 + 15] = mask;
  }

  /** Whether the layers and masks of two colliders let them meet. */
  accepts(a: Entity, b: Entity): boolean {
    const { bits } = this;
    return (
      (bits[a * SUMMARY * 2 + 14] & bits[b * SUMMARY * 2 + 15]) !== 0 &&
      (bits[b * SUMMARY * 2 + 14] & bits[a * SUMMARY * 2 + 15]) !== 0
    );
  }

  /** As `overlapDepth`, or -1 if that takes the colliders' shapes. A sphere is a point with a radius, so one formula serves all. */
  depth(first: Entity, second: Entity, normal: Vec3): number {
    const { floats: f } = this;
    const a = first * SUMMARY;
    const b = second * SUMMARY;
    if (f[a + 6] === BOUNDED || f[b + 6] === BOUNDED) return -1;
    const radii = (f[a + 6] === ROUND ? (f[a + 3] - f[a]) / 2 : 0) + (f[b + 6] === ROUND ? (f[b + 3] - f[b]) / 2 : 0);
    const axes = f[a + 5] === Infinity || f[b + 5] === Infinity ? 2 : 3;
    let squared = 0;
    let inside = -Infinity;
    let nearest = 0;
    let side = 1;
    normal[2] = 0;
    for (let axis = 0; axis < axes; axis++) {
      const apart = (f[b + axis] + f[b + 3 + axis] - f[a + axis] - f[a + 3 + axis]) / 2;
      const past = Math.abs(apart) + radii - (f[a + 3 + axis] - f[a + axis] + f[b + 3 + axis] - f[b + axis]) / 2;
      normal[axis] = past > 0 ? Math.sign(apart) * past : 0;
      squared += normal[axis] * normal[axis];
      if (past <= inside) continue;
      inside = past;
      nearest = axis;
      side = apart < 0 ? -1 : 1;
    }
    const distance = Math.sqrt(squared);
    const depth = radii - (distance > 0 ? distance : inside);
    const girth = Math.min(f[a + 3] - f[a] + f[a + 4] - f[a + 1], f[b + 3] - f[b] + f[b + 4] - f[b + 1]);
    if (depth <= (TOUCH * girth) / 2) return 0;
    if (distance > 0) for (let axis = 0; axis < axes; axis++) normal[axis] /= distance;
    else normal[nearest] = side;
    return depth;
  }
}
