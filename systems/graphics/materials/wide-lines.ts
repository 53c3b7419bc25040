import { mapAttributes, sequence } from '../../../engine/assets/geometry/mesh-data.js';
import type { Reshaping } from '../../../engine/assets/geometry/reshape.js';

/** Vertices in the half circle at each end of a line. Round ends make round joins. */
const CAP = 7;

/** Turns each line, whose ends are paired, into a fan that the vertex shader spreads into a capsule. */
export const CAPSULES: Reshaping = {
  name: 'capsules',
  apply(mesh) {
    if (mesh.primitive !== 'lines') return mesh;
    const ends = mesh.indices.length;
    const spread = mapAttributes(
      mesh,
      sequence(ends * CAP).map((vertex) => vertex / CAP),
    );
    const corner = new Float32Array(ends * CAP * 2).map((_, i) => {
      const angle = Math.PI * (((i >> 1) % CAP) / (CAP - 1) - 0.5);
      return i % 2 ? Math.sin(angle) : Math.cos(angle);
    });
    const fan = 2 * CAP - 2;
    const indices = new Uint32Array((ends / 2) * fan * 3).map((_, i) => {
      const triangle = Math.floor(i / 3);
      return Math.floor(triangle / fan) * 2 * CAP + (i % 3 === 0 ? 0 : (triangle % fan) + (i % 3));
    });
    return { ...spread, primitive: 'triangles', indices, attributes: { ...spread.attributes, corner } };
  },
};
