import { LIMITS, type Limits, requireWithin } from '../../../../engine/assets/loading/limits.js';
import { decodeText } from '../../../../engine/assets/loading/text.js';
import { WindhoverError } from '../../../../engine/base/errors.js';
import { SLICE, type Sliced } from '../../../../engine/base/tasks.js';
import { GrowableArray } from '../../../../engine/collections/growable.js';
import type { Vec3 } from '../../../../engine/math/vectors.js';
import { recentre } from '../recentre.js';
import { StatementReader } from '../statement-reader.js';

/** One solid of an STL file. Its facets' own normals are left out: many exporters write zeros, and the winding says the same. */
export interface StlSolid {
  readonly name: string;
  /** Three corners a triangle, measured from `origin`. */
  readonly positions: Float32Array;
  readonly origin: Vec3;
}

/** A binary file has a title and a count, and then so many bytes for each facet. */
const HEADER = 84;
const FACET = 50;

/**
 * Which form of STL some bytes are, if their content tells. Many binary files begin with "solid" too, so a size that fits the
 * count comes first.
 */
export function stlForm(bytes: Uint8Array): 'binary' | 'text' | undefined {
  if (bytes.length === HEADER + FACET * facetCount(bytes)) return 'binary';
  const start = decodeText(bytes.subarray(0, 1024));
  if (/^\s*(#.*\s+)*solid\b[\s\S]*?[\r\n]\s*(facet|endsolid)\b/i.test(start)) return 'text';
  return undefined;
}

/** Parses an STL file of either form. `name` is for messages. */
export function* parseStl(bytes: Uint8Array, name: string, limits: Limits = LIMITS): Sliced<StlSolid[]> {
  const isText = (stlForm(bytes) ?? (bytes.subarray(0, HEADER + FACET).includes(0) ? 'binary' : 'text')) === 'text';
  const solids = (isText ? yield* readText(decodeText(bytes), name, limits) : readBinary(bytes, name, limits)).filter(
    ({ positions }) => positions.length > 0,
  );
  if (solids.length > 0) return solids;
  throw new WindhoverError('asset-format', `${name} holds no triangles: it is empty, or not an STL file.`);
}

function facetCount({ buffer, byteOffset, length }: Uint8Array): number {
  return length < HEADER ? 0 : new DataView(buffer, byteOffset).getUint32(HEADER - 4, true);
}

function readBinary(bytes: Uint8Array, name: string, limits: Limits): StlSolid[] {
  const count = facetCount(bytes);
  const held = Math.max(0, Math.floor((bytes.length - HEADER) / FACET));
  if (count > held)
    throw new WindhoverError(
      'asset-format',
      `${name} claims ${count} triangles, but holds ${held}. The file may be cut short.`,
    );
  requireWithin(limits, 'elements', count * 3, name);
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const positions = new Float32Array(count * 9);
  for (let facet = 0; facet < count; facet++) {
    for (let i = 0; i < 9; i++) {
      const value = view.getFloat32(HEADER + facet * FACET + 12 + i * 4, true);
      if (!Number.isFinite(value))
        throw new WindhoverError('asset-format', `${name}: triangle ${facet + 1} has a corner at ${value}.`);
      positions[facet * 9 + i] = value;
    }
  }
  return [{ name: '', positions, origin: [0, 0, 0] }];
}

function* readText(text: string, file: string, limits: Limits): Sliced<StlSolid[]> {
  const reader = new StatementReader(text);
  const refuse = (problem: string): Error => new WindhoverError('asset-format', `${file}:${reader.line}: ${problem}`);
  const solids: { name: string; values: GrowableArray<Float64Array> }[] = [];
  let corners = 0;
  let elements = 0;
  const endFacet = (): void => {
    if (corners !== 0 && corners !== 3)
      throw refuse(`a facet has ${corners} vertices, not 3. The export may be cut short.`);
    corners = 0;
  };
  for (let word = reader.next(); word !== ''; word = reader.next()) {
    const keyword = word.toLowerCase();
    if (keyword === 'solid' || solids.length === 0)
      solids.push({ name: keyword === 'solid' ? reader.rest() : '', values: new GrowableArray(Float64Array) });
    if (keyword !== 'vertex') {
      endFacet();
      continue;
    }
    corners++;
    requireWithin(limits, 'elements', ++elements, file);
    if (elements % SLICE === 0) yield;
    for (let i = 0; i < 3; i++) {
      const value = reader.number();
      if (!Number.isFinite(Math.fround(value))) throw refuse('a vertex is not three numbers that can be drawn.');
      solids[solids.length - 1].values.push(value);
    }
  }
  endFacet();
  return solids.map(({ name, values }) => ({
    name,
    origin: recentre(values),
    positions: new Float32Array(values.toArray()),
  }));
}
