import { RECORD } from '../drawables/layout.js';

/**
 * Writes the axis-aligned box around a centre and half sizes, as a slot's matrix carries them into the world. It has more slack
 * than culling's exact test.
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
    // A NaN would spoil the boxes around it in a tree. This box is always reached, and the exact test then reports the NaN.
    out[axis] = extent < 1e30 ? centre - extent : -1e30;
    out[axis + 3] = extent < 1e30 ? centre + extent : 1e30;
  }
  return out;
}
