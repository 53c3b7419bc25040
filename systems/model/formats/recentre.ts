import type { GrowableArray } from '../../../engine/collections/growable.js';
import { boundsOf, type Vec3 } from '../../../engine/math/vectors.js';

/**
 * Recentres a model that lies far from the origin, as surveys do, so that 32-bit floats can hold its detail. Returns
 * its old origin.
 */
export function recentre({ data, length }: GrowableArray<Float64Array>): Vec3 {
  const { min, max } = boundsOf(data.subarray(0, length));
  const size = Math.max(max[0] - min[0], max[1] - min[1], max[2] - min[2]);
  const origin = min.map((value) => (size > 0 && Math.abs(value) > 64 * size ? Math.fround(value) : 0)) as Vec3;
  if (origin.some(Boolean)) for (let i = 0; i < length; i++) data[i] -= origin[i % 3];
  return origin;
}
