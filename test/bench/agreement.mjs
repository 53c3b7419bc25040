// Whether two contenders did the same work.
import { WIDTH } from './contenders/workload.js';

/** Of the pixels that either covered, the share that both did. They are counted in squares of this side. */
export function samePixels(a, b, side) {
  const [inA, inB] = [a, b].map((covered) => {
    const sums = new Uint32Array(covered.length);
    for (let i = 0; i < covered.length; i++)
      sums[Math.floor(i / WIDTH / side) * WIDTH + Math.floor((i % WIDTH) / side)] += Number(covered[i]);
    return sums;
  });
  const total = (pick) => inA.reduce((sum, value, i) => sum + pick(value, inB[i]), 0);
  return total(Math.min) / total(Math.max);
}

/** Of the rays that hit something for either, the share that hit the same object at the same distance for both. */
export function sameHits(a, b) {
  const pairs = a.map((hit, i) => [hit, b[i]]).filter(([one, other]) => one || other);
  const same = pairs.filter(
    ([one, other]) => one?.object === other?.object && Math.abs(one.distance - other.distance) < 0.01,
  );
  return same.length / pairs.length;
}
