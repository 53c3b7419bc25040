import type { Entity } from '../../../engine/ecs/schema/field.js';
import type { Vec3 } from '../../../engine/math/vectors.js';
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

  /** Whether the layers and masks of two colliders let them collide. */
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
    // These comparisons are unpredictable, so the code is branchless.
    const radii = ((f[a + 6] - ALIGNED) * (f[a + 3] - f[a]) + (f[b + 6] - ALIGNED) * (f[b + 3] - f[b])) / 2;
    const flat = f[a + 5] === Infinity || f[b + 5] === Infinity;
    const x = (f[b] + f[b + 3] - f[a] - f[a + 3]) / 2;
    const y = (f[b + 1] + f[b + 4] - f[a + 1] - f[a + 4]) / 2;
    const z = flat ? 0 : (f[b + 2] + f[b + 5] - f[a + 2] - f[a + 5]) / 2;
    const width = f[a + 3] - f[a] + f[b + 3] - f[b];
    const height = f[a + 4] - f[a + 1] + f[b + 4] - f[b + 1];
    const pastX = Math.abs(x) + radii - width / 2;
    const pastY = Math.abs(y) + radii - height / 2;
    const pastZ = flat
      ? -Number.MAX_SAFE_INTEGER
      : Math.abs(z) + radii - (f[a + 5] - f[a + 2] + f[b + 5] - f[b + 2]) / 2;
    let outX = pastX * Number(pastX > 0);
    let outY = pastY * Number(pastY > 0);
    let outZ = pastZ * Number(pastZ > 0);
    let distance = Math.sqrt(outX * outX + outY * outY + outZ * outZ);
    let depth = radii - distance;
    if (distance === 0) {
      // Their cores overlap, and the way out is by the nearest face.
      outX = Number(pastX >= pastY) & Number(pastX >= pastZ);
      outY = (1 - outX) & Number(pastY >= pastZ);
      outZ = 1 - outX - outY;
      distance = 1;
      depth = radii - outX * pastX - outY * pastY - outZ * pastZ;
    }
    const sizeA = f[a + 3] - f[a] + f[a + 4] - f[a + 1];
    if (depth <= (TOUCH * sizeA) / 2 && depth <= (TOUCH * (width + height - sizeA)) / 2) return 0;
    normal[0] = (outX * (1 - 2 * Number(x < 0))) / distance + 0;
    normal[1] = (outY * (1 - 2 * Number(y < 0))) / distance + 0;
    normal[2] = (outZ * (1 - 2 * Number(z < 0))) / distance + 0;
    return depth;
  }
}
