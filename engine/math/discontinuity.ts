/** A change that is this many times as fast as the one before it is taken for a jump. */
export const SURGE = 4;

/** Values that differ by less than this share of their size are one value, stored in 32 bits or reached by another route. */
const TOLERANCE = 1e-6;

/** The part of `to - from` that is largest, or 0 if they are the same value. A quaternion and its negative are one rotation. */
export function gapBetween(from: ArrayLike<number>, to: ArrayLike<number>, rotation: boolean): number {
  const sign = rotation && from[0] * to[0] + from[1] * to[1] + from[2] * to[2] + from[3] * to[3] < 0 ? -1 : 1;
  let gap = 0;
  let size = 1;
  for (let i = 0; i < from.length; i++) {
    const part = sign * to[i] - from[i];
    if (Math.abs(part) > Math.abs(gap)) gap = part;
    size = Math.max(size, Math.abs(from[i]));
  }
  return Math.abs(gap) > size * TOLERANCE ? gap : 0;
}
