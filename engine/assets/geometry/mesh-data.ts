import type { Vec3 } from '../../math/vectors.js';
import { cornerAngle, polygonNormal } from './polygon.js';

/** The primitive topology. */
export type GeometryMode =
  'points' | 'lines' | 'line-strip' | 'line-loop' | 'triangles' | 'triangle-strip' | 'triangle-fan';

/** A geometry's arrays once they are checked. Colours are linear, with 3 or 4 numbers each. */
export interface GeometryArrays {
  readonly mode: GeometryMode;
  readonly positions: Float32Array;
  readonly normals: Float32Array | null;
  readonly uvs: Float32Array | null;
  readonly uvs2: Float32Array | null;
  readonly attributes: Readonly<Record<string, Float32Array>>;
  readonly colors: Float32Array | null;
  readonly faceColors: Float32Array | null;
  readonly indices: Uint16Array | Uint32Array | null;
}

/** A geometry as it is drawn: an indexed list of separate points, lines or triangles, which can be repeated end to end. */
export interface MeshData {
  readonly primitive: 'points' | 'lines' | 'triangles';
  readonly positions: Float32Array;
  /** Null only for points and lines, which are then unlit. */
  readonly normals: Float32Array | null;
  readonly uvs: Float32Array | null;
  /** Other attributes, by their names in shaders. The second UV set is `uv2`. */
  readonly attributes: Readonly<Record<string, Float32Array>>;
  /** Linear RGBA. */
  readonly colors: Float32Array | null;
  readonly indices: Uint16Array | Uint32Array;
  /** Whether any colour has alpha below 1. */
  readonly translucent: boolean;
}

/** The shader names of the built-in attributes, by location. A geometry's custom attributes follow them. */
export const BUILT_IN_ATTRIBUTES = [
  'position',
  'normal',
  'uv',
  'color',
  'uv2',
  'otherPosition',
  'otherColor',
  'corner',
];

/** The names of all the attributes that a mesh may have, by location. */
export function attributeNames({ attributes }: MeshData): string[] {
  return [...new Set([...BUILT_IN_ATTRIBUTES, ...Object.keys(attributes)])];
}

/** The number of triangles that this many vertices make. */
export function triangleCount(mode: GeometryMode, vertices: number): number {
  if (mode === 'triangles') return vertices / 3;
  return mode.startsWith('triangle') ? Math.max(0, vertices - 2) : 0;
}

/** Unrolls strips, loops and fans, fills in missing normals, and gives coloured faces their own vertices. */
export function toMeshData(arrays: GeometryArrays): MeshData {
  const { mode, positions, uvs, faceColors } = arrays;
  const count = positions.length / 3;
  const primitive = mode === 'points' ? mode : mode.startsWith('line') ? 'lines' : 'triangles';
  const indices = unroll(mode, arrays.indices ?? sequence(count));
  const normals = arrays.normals ?? (primitive === 'triangles' ? smoothNormals(positions, indices) : null);
  const colors = arrays.colors && withAlpha(arrays.colors, count);
  const attributes = { ...arrays.attributes, ...(arrays.uvs2 && { uv2: arrays.uvs2 }) };
  const mesh: MeshData = {
    primitive,
    positions,
    normals,
    uvs,
    attributes,
    colors,
    indices,
    translucent: hasAlpha(colors),
  };
  if (!faceColors) return mesh;

  const faces = withAlpha(faceColors, indices.length / 3);
  const separate = { ...mapAttributes(mesh, indices), indices: sequence(indices.length) };
  const tinted = separate.colors ?? new Float32Array(indices.length * 4).fill(1);
  for (let i = 0; i < tinted.length; i++) tinted[i] *= faces[Math.floor(i / 12) * 4 + (i % 4)];
  return { ...separate, colors: tinted, translucent: hasAlpha(tinted) };
}

/** A mesh with new vertices, each a copy of the one that `picks` names. Its indices are left as they are. */
export function mapAttributes(mesh: MeshData, picks: ArrayLike<number>): MeshData {
  const { positions, normals, uvs, colors, attributes } = mesh;
  const pick = (values: Float32Array): Float32Array =>
    gather(values, picks, (values.length * 3) / positions.length || 0);
  return {
    ...mesh,
    positions: pick(positions),
    normals: normals && pick(normals),
    uvs: uvs && pick(uvs),
    colors: colors && pick(colors),
    attributes: Object.fromEntries(Object.entries(attributes).map(([name, values]) => [name, pick(values)])),
  };
}

/** The numbers from 0 up. */
export function sequence(count: number): Uint32Array {
  return new Uint32Array(count).map((_, i) => i);
}

function unroll(mode: GeometryMode, order: Uint16Array | Uint32Array): Uint16Array | Uint32Array {
  const { length } = order;
  const list = (size: number, indexAt: (element: number, corner: number) => number, elements: number): Uint32Array =>
    new Uint32Array(Math.max(0, elements) * size).map((_, i) => order[indexAt(Math.floor(i / size), i % size)]);
  switch (mode) {
    case 'line-strip':
      return list(2, (line, end) => line + end, length - 1);
    case 'line-loop':
      return list(2, (line, end) => (line + end) % length, length > 2 ? length : length - 1);
    case 'triangle-strip':
      // Every other triangle has two vertices swapped, so that all have the same winding.
      return list(3, (face, corner) => face + (face % 2 === 1 && corner < 2 ? 1 - corner : corner), length - 2);
    case 'triangle-fan':
      return list(3, (face, corner) => (corner === 0 ? 0 : face + corner), length - 2);
    default:
      return order;
  }
}

/** Angle-weighted normals: smooth where triangles share a vertex, and flat where they do not. */
function smoothNormals(positions: Float32Array, indices: ArrayLike<number>): Float32Array {
  const normals = new Float32Array(positions.length);
  const normal: Vec3 = [0, 0, 0];
  const ring = [0, 0, 0];
  for (let first = 0; first < indices.length; first += 3) {
    for (let corner = 0; corner < 3; corner++) ring[corner] = indices[first + corner];
    polygonNormal(normal, positions, ring);
    for (let corner = 0; corner < 3; corner++) {
      const weight = cornerAngle(positions, ring, corner);
      for (let axis = 0; axis < 3; axis++) normals[ring[corner] * 3 + axis] += normal[axis] * weight;
    }
  }
  return normals;
}

function withAlpha(colors: Float32Array, count: number): Float32Array {
  if (colors.length === count * 4) return colors;
  return new Float32Array(count * 4).map((_, i) => (i % 4 === 3 ? 1 : colors[(i >> 2) * 3 + (i % 4)]));
}

function hasAlpha(colors: Float32Array | null): boolean {
  if (colors) for (let i = 3; i < colors.length; i += 4) if (colors[i] < 1) return true;
  return false;
}

function gather(source: Float32Array, indices: ArrayLike<number>, size: number): Float32Array {
  return new Float32Array(indices.length * size).map(
    (_, i) => source[indices[Math.floor(i / size)] * size + (i % size)],
  );
}
