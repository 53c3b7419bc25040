// The mixed level: chains of four objects, each the parent of the next, of 30 shapes and 200 textures, under a sun with shadows.
import { cubePositions, tile } from './workload.js';

export const SHADOW_SIZE = 2048;
export const OPACITY = 0.6;

/** Each child is this far along its parent's X. */
const LINK = 1.6;

export const tiles = () => Array.from({ length: 200 }, (_, i) => tile(i, 200));

/** Double pyramids of 3 to 12 sides, in three heights. */
export function shapes() {
  return Array.from({ length: 30 }, (_, i) => {
    const [sides, height] = [3 + (i % 10), 0.5 + 0.25 * Math.floor(i / 10)];
    const rim = (k) => [0.7 * Math.cos((2 * Math.PI * k) / sides), 0, -0.7 * Math.sin((2 * Math.PI * k) / sides)];
    const faces = Array.from({ length: sides }, (_, k) => [
      rim(k),
      rim(k + 1),
      [0, height, 0],
      rim(k + 1),
      rim(k),
      [0, -height, 0],
    ]);
    return { positions: faces.flat(2), uvs: faces.flatMap(() => [0, 1, 1, 1, 0.5, 0, 1, 0, 0, 0, 0.5, 1]) };
  });
}

/** A tenth of the chains turn about their first object, and a tenth of the objects are blended. */
export function objects(n) {
  const roots = cubePositions(n / 4);
  return Array.from({ length: n }, (_, i) => ({
    isRoot: i % 4 === 0,
    position: i % 4 === 0 ? roots[i / 4] : [LINK, 0, 0],
    shape: (i * 7 + (i >> 3)) % 30,
    texture: (i * 13 + (i >> 5)) % 200,
    moves: (i >> 2) % 10 === 0,
    blended: i % 10 === 3,
  }));
}
