import { quat } from 'gl-matrix';

/** Writes the value that is `t` of the way between two others: along the shorter arc for rotations. It is exact at 0 and 1. */
export function blendValues(
  out: number[],
  from: readonly number[],
  to: readonly number[],
  t: number,
  rotation: boolean,
): void {
  if (rotation && t !== 0 && t !== 1) quat.slerp(out, from, to, t);
  else for (let i = 0; i < from.length; i++) out[i] = t === 1 ? to[i] : from[i] + (to[i] - from[i]) * t;
}
