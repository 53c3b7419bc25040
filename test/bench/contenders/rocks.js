// The workload of many geometries: spinning rocks with one texture, of which no two have the same shape.
import { cubePositions, random } from './workload.js';

/** Each is an uneven double pyramid of 4 to 11 sides, with indexed vertices. */
export function rocks(n) {
  const next = random(3);
  return cubePositions(n).map((position, i) => {
    const sides = 4 + (i % 8);
    const shape = { positions: [0, 0.6 + next(), 0, 0, -0.6 - next(), 0], uvs: [0.5, 0, 0.5, 1], indices: [] };
    for (let k = 0; k < sides; k++) {
      const [angle, radius] = [(2 * Math.PI * k) / sides, 0.6 + 0.6 * next()];
      const [here, after] = [2 + k, 2 + ((k + 1) % sides)];
      shape.positions.push(radius * Math.cos(angle), 0.4 * (next() - 0.5), -radius * Math.sin(angle));
      shape.uvs.push(k / sides, 0.5);
      shape.indices.push(here, after, 0, after, here, 1);
    }
    return { position, shape };
  });
}
