import { RECORD } from '../drawables/layout.js';

/**
 * Writes the world-space AABB of a local box (a centre and half sizes) under a slot's matrix. Its margin is larger than
 * that of the exact frustum test.
 */
export function writeWorldBox(
  out: Float32Array,
  m: Float32Array,
  slot: number,
  boxes: Float32Array,
  box: number,
): Float32Array {
  for (let axis = 0, row = slot * RECORD; axis < 3; axis++, row += 4) {
    let centre = m[row + 3];
    let half = 0;
    for (let i = 0; i < 3; i++) {
      centre += m[row + i] * boxes[box + i];
      half += Math.abs(m[row + i] * boxes[box + 3 + i]);
    }
    const extent = 1.002 * half + 1e-6 * Math.abs(centre) + 1e-4;
    // A NaN would corrupt the parent boxes in a BVH. A huge box is always found, and the exact test then reports the
    // NaN.
    out[axis] = extent < 1e30 ? centre - extent : -1e30;
    out[axis + 3] = extent < 1e30 ? centre + extent : 1e30;
  }
  return out;
}
