import { cornerAngle, polygonNormal, triangulate } from '../../../../engine/assets/geometry/polygon.js';
import { SLICE, type Sliced } from '../../../../engine/base/tasks.js';
import { GrowableArray } from '../../../../engine/collections/growable.js';
import { toLinear } from '../../../../engine/math/srgb.js';
import type { Vec3 } from '../../../../engine/math/vectors.js';

/** The lists that an OBJ file's corners index. `colors` stops at the last coloured vertex, with NaN for those without. */
export interface Vertices {
  readonly positions: GrowableArray<Float64Array>;
  readonly colors: GrowableArray<Float32Array>;
  readonly uvs: GrowableArray<Float32Array>;
  readonly normals: GrowableArray<Float32Array>;
}

/** The faces, lines or points of one part, as the file gives them. */
export interface Elements {
  readonly name: string;
  readonly material: string | null;
  readonly mode: 'triangles' | 'lines' | 'points';
  /** For each corner, its position, texture coordinate and normal; -1 for none. */
  readonly corners: GrowableArray<Int32Array>;
  /** For each element, its number of corners and its smoothing group; 0 is off. */
  readonly sizes: GrowableArray<Uint32Array>;
  readonly smoothing: GrowableArray<Uint32Array>;
}

/** One part as an indexed mesh. Colours are linear RGB, and v counts up from the bottom as in the file. */
export interface ObjPart extends Pick<Elements, 'name' | 'material' | 'mode'> {
  readonly positions: Float32Array;
  readonly normals: Float32Array | undefined;
  readonly uvs: Float32Array | undefined;
  readonly colors: Float32Array | undefined;
  readonly indices: Uint32Array;
}

/** Turns elements with three indices a corner into meshes with one. */
export function* buildParts(vertices: Vertices, groups: readonly Elements[]): Sliced<ObjPart[]> {
  yield* fillNormals(vertices, groups);
  const colors = linearColors(vertices);
  const newest = new Int32Array(vertices.positions.length / 3).fill(-1);
  const parts: ObjPart[] = [];
  for (const group of groups) {
    const { distinct, indices } = yield* weld(vertices, group, newest);
    const gather = (source: ArrayLike<number>, slot: number, size: number): Float32Array | undefined => {
      let out: Float32Array | undefined;
      for (let vertex = 0, count = distinct.length / 3; vertex < count; vertex++) {
        const index = distinct.data[vertex * 3 + slot];
        if (index < 0) continue;
        out ??= new Float32Array(count * size);
        for (let i = 0; i < size; i++) out[vertex * size + i] = source[index * size + i];
      }
      return out;
    };
    parts.push({
      name: group.name,
      material: group.material,
      mode: group.mode,
      positions: gather(vertices.positions.data, 0, 3) as Float32Array,
      uvs: vertices.uvs.length > 0 ? gather(vertices.uvs.data, 1, 2) : undefined,
      normals: vertices.normals.length > 0 ? gather(vertices.normals.data, 2, 3) : undefined,
      colors: colors && gather(colors, 0, 3),
      indices,
    });
    yield;
  }
  return parts;
}

/**
 * Gives each face corner that lacks a normal a new one: its face's own outside a smoothing group, and inside one the
 * angle-weighted mean of the group's faces at that position. Groups reach across parts, so a change of material is no crease.
 */
function* fillNormals({ positions, normals }: Vertices, groups: readonly Elements[]): Sliced<void> {
  const given = normals.length / 3;
  const isValid = (index: number): boolean =>
    index >= 0 &&
    index < given &&
    (normals.data[index * 3] !== 0 || normals.data[index * 3 + 1] !== 0 || normals.data[index * 3 + 2] !== 0);
  // For each position, a chain through the normals made for it: their smoothing group, and the next in the chain.
  const newest = new Int32Array(positions.length / 3).fill(-1);
  const made = new GrowableArray(Int32Array);
  const create = (group: number, next: number): number => {
    for (let i = 0; i < 3; i++) normals.push(0);
    made.push(group);
    made.push(next);
    return made.length / 2 - 1;
  };
  const shared = (position: number, group: number): number => {
    for (let n = newest[position]; n >= 0; n = made.data[n * 2 + 1]) if (made.data[n * 2] === group) return n;
    newest[position] = create(group, newest[position]);
    return newest[position];
  };
  const normal: Vec3 = [0, 0, 0];
  const ring: number[] = [];

  for (const { mode, corners, sizes, smoothing } of groups) {
    for (let face = 0, first = 0; face < sizes.length; first += sizes.data[face++]) {
      if (face % SLICE === 0) yield;
      let own = -1;
      let measured = false;
      for (let i = 0; i < sizes.data[face]; i++) {
        const slot = (first + i) * 3 + 2;
        if (isValid(corners.data[slot])) continue;
        corners.data[slot] = -1;
        if (mode !== 'triangles') continue;
        if (!measured) polygonNormal(normal, positions.data, readRing(ring, corners.data, first, sizes.data[face]));
        measured = true;
        const group = smoothing.data[face];
        if (group === 0 && own < 0) own = create(0, -1);
        const index = given + (group === 0 ? own : shared(ring[i], group));
        const weight = group === 0 ? 1 : cornerAngle(positions.data, ring, i);
        for (let axis = 0; axis < 3; axis++) normals.data[index * 3 + axis] += normal[axis] * weight;
        corners.data[slot] = index;
      }
    }
  }
  const { data } = normals;
  for (let at = given * 3; at < normals.length; at += 3) {
    const length = Math.sqrt(data[at] ** 2 + data[at + 1] ** 2 + data[at + 2] ** 2) || 1;
    for (let axis = 0; axis < 3; axis++) data[at + axis] /= length;
  }
}

/** Finds the distinct corners of a part, and indexes its elements by them. `newest` is all -1 before and after. */
function* weld(
  vertices: Vertices,
  { mode, corners, sizes }: Elements,
  newest: Int32Array,
): Sliced<{ distinct: GrowableArray<Int32Array>; indices: Uint32Array }> {
  const distinct = new GrowableArray(Int32Array);
  const older = new GrowableArray(Int32Array);
  const indices = new GrowableArray(Uint32Array);
  const vertexOf = (corner: number): number => {
    const position = corners.data[corner * 3];
    const uv = corners.data[corner * 3 + 1];
    const normal = corners.data[corner * 3 + 2];
    // The search is cut short, or the hub of a flat-shaded fan would make it quadratic. A missed match only costs a vertex.
    for (let v = newest[position], tries = 16; v >= 0 && tries > 0; v = older.data[v], tries--) {
      if (distinct.data[v * 3 + 1] === uv && distinct.data[v * 3 + 2] === normal) return v;
    }
    distinct.push(position);
    distinct.push(uv);
    distinct.push(normal);
    older.push(newest[position]);
    newest[position] = older.length - 1;
    return older.length - 1;
  };
  const ring: number[] = [];
  for (let element = 0, first = 0; element < sizes.length; first += sizes.data[element++]) {
    if (element % SLICE === 0) yield;
    const size = sizes.data[element];
    if (mode === 'triangles' && size > 3) {
      for (const i of triangulate(vertices.positions.data, readRing(ring, corners.data, first, size)))
        indices.push(vertexOf(first + i));
      continue;
    }
    for (let i = 0; i < size; i++) {
      if (mode === 'lines' && i > 1) indices.push(vertexOf(first + i - 1));
      indices.push(vertexOf(first + i));
    }
  }
  for (let v = 0; v < older.length; v++) newest[distinct.data[v * 3]] = -1;
  return { distinct, indices: indices.toArray() };
}

function readRing(ring: number[], corners: Int32Array, first: number, size: number): number[] {
  if (ring.length !== size) ring.length = size;
  for (let i = 0; i < size; i++) ring[i] = corners[(first + i) * 3];
  return ring;
}

/** The file's vertex colours, which are sRGB from 0 to 1 or to 255. A vertex without one is white. */
function linearColors({ positions, colors }: Vertices): Float32Array | undefined {
  if (colors.length === 0) return undefined;
  const given = colors.data.subarray(0, colors.length);
  const full = given.some((value) => value >= 2) ? 255 : 1;
  const linear = new Float32Array(positions.length).fill(1);
  for (let i = 0; i < given.length; i++) if (given[i] < full) linear[i] = toLinear(Math.max(0, given[i]) / full);
  return linear;
}
