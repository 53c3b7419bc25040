import type { Bounds } from '../../../engine/math/vectors.js';

/** The radius of the sphere about the origin that contains a box. */
export function boundingRadius({ min, max }: Bounds): number {
  let squared = 0;
  for (let axis = 0; axis < 3; axis++) squared += Math.max(min[axis] * min[axis], max[axis] * max[axis]);
  return Math.sqrt(squared);
}

/** Writes the bounding radius of each of these sprites. Raw writes can change it, so each ray recomputes it. */
export function writeSpriteRadii(
  out: Float32Array,
  sprites: readonly number[],
  size: Float32Array,
  anchor: Float32Array,
): void {
  for (let i = 0; i < sprites.length; i++) {
    const at = sprites[i] * 2;
    const x = size[at] * (Math.abs(anchor[at] - 0.5) + 0.5);
    const y = size[at + 1] * (Math.abs(anchor[at + 1] - 0.5) + 0.5);
    out[sprites[i]] = Math.sqrt(x * x + y * y);
  }
}
