/** A change that is this many times as fast as the one before it is treated as a discontinuity. */
export const JUMP_RATIO = 4;

/** The relative tolerance within which two values are equal: stored in 32 bits, or computed another way. */
const TOLERANCE = 1e-6;

/** The largest component of `to - from`, or 0 if they are equal. A quaternion and its negative are the same rotation. */
export function largestDelta(from: ArrayLike<number>, to: ArrayLike<number>, rotation: boolean): number {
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
