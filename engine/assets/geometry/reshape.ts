import { type MeshData, mapAttributes, sequence } from './mesh-data.js';

/** Transforms a mesh before upload, to suit how it is drawn. */
export interface Reshaping {
  readonly name: string;
  apply(mesh: MeshData): MeshData;
}

/** A mesh in which no two elements share a vertex. */
function unshared(mesh: MeshData): MeshData {
  return { ...mapAttributes(mesh, mesh.indices), indices: sequence(mesh.indices.length) };
}

function doubled(mesh: MeshData, firstIndex: (i: number) => number): MeshData {
  const { indices } = mesh;
  const { length } = indices;
  const count = mesh.positions.length / 3;
  return {
    ...mapAttributes(
      mesh,
      sequence(count * 2).map((vertex) => vertex % count),
    ),
    indices: new Uint32Array(length * 2).map((_, i) =>
      i < length ? indices[firstIndex(i)] : indices[i - length] + count,
    ),
  };
}

/** The mesh, followed by a duplicate with its own vertices. */
export const TWICE: Reshaping = { name: 'twice', apply: (mesh) => doubled(mesh, (i) => i) };

/**
 * The triangles with reversed winding, followed by the originals. With back-face culling, that draws the far side of a
 * translucent shape before its near side, in one draw call.
 */
export const BACK_FACES_FIRST: Reshaping = {
  name: 'inside',
  apply(mesh) {
    const layered = doubled(mesh, (i) => i + 2 - 2 * (i % 3));
    for (let i = 0; layered.normals && i < mesh.positions.length; i++) layered.normals[i] *= -1;
    return layered;
  },
};

/** Its triangles' edges, as lines. */
export const EDGES: Reshaping = {
  name: 'edges',
  apply(mesh) {
    const { indices } = mesh;
    const count = mesh.positions.length / 3;
    const edges = new Set<number>();
    for (let i = 0; i < indices.length; i++) {
      const next = indices[i % 3 === 2 ? i - 2 : i + 1];
      edges.add(Math.min(indices[i], next) * count + Math.max(indices[i], next));
    }
    const ends = [...edges].flatMap((edge) => [Math.floor(edge / count), edge % count]);
    return { ...mesh, primitive: 'lines', indices: new Uint32Array(ends) };
  },
};

/** Lines in which each endpoint also has the other's position and colour. */
export const PAIRED_ENDS: Reshaping = {
  name: 'ends',
  apply(mesh) {
    const lines = unshared(mesh);
    const { positions, colors } = mapAttributes(
      lines,
      lines.indices.map((vertex) => vertex ^ 1),
    );
    return {
      ...lines,
      attributes: { ...lines.attributes, otherPosition: positions, ...(colors && { otherColor: colors }) },
    };
  },
};
