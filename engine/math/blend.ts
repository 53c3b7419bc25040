import { quat } from 'gl-matrix';

/** Interpolates between two values by `t`: lerp, or shortest-path slerp for rotations. It is exact at 0 and 1. */
export function blendValues(
  out: Float64Array,
  from: Float64Array,
  to: Float64Array,
  t: number,
  rotation: boolean,
): void {
  if (rotation && t !== 0 && t !== 1) quat.slerp(out, from, to, t);
  else for (let i = 0; i < out.length; i++) out[i] = t === 1 ? to[i] : from[i] + (to[i] - from[i]) * t;
}
