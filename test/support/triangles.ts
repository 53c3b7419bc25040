import { vec3 } from 'gl-matrix';

/** Each triangle of an indexed mesh: its corners, its corners' normals, and its area as a vector along its own normal. */
export function trianglesOf({ positions, normals, indices }) {
  return Array.from({ length: indices.length / 3 }, (_, t) => {
    const pick = (values) =>
      [0, 1, 2].map((i) => [...values.subarray(indices[t * 3 + i] * 3, indices[t * 3 + i] * 3 + 3)]);
    const [a, b, c] = pick(positions);
    const area = vec3.scale([], vec3.cross([], vec3.sub([], b, a), vec3.sub([], c, a)), 0.5);
    return { corners: [a, b, c], normals: pick(normals), area };
  });
}
