import { checkChoice, checkKeys } from '../../base/checks.js';
import { describe, invalid, isList, WindhoverError } from '../../base/errors.js';
import { parseColor } from '../../math/color.js';
import { type Bounds, boundsOf } from '../../math/vectors.js';
import { Asset } from '../asset.js';
import {
  BUILT_IN_ATTRIBUTES,
  type GeometryArrays,
  type GeometryMode,
  type MeshData,
  toMeshData,
  triangleCount,
} from './mesh-data.js';

/** CSS colours, or flat numbers of linear RGB or RGBA. */
export type ColorList = readonly string[] | ArrayLike<number>;

/** What a geometry is made from. Typed arrays of the right kind are kept, not copied. */
export interface GeometryOptions {
  /** x, y and z of each vertex. */
  readonly positions: ArrayLike<number>;
  /** Without them, triangles are smooth where they share a vertex and flat elsewhere, and points and lines are unlit. */
  readonly normals?: ArrayLike<number> | null | undefined;
  /** u and v of each vertex; (0, 0) is the texture's top left. */
  readonly uvs?: ArrayLike<number> | null | undefined;
  /** A second UV set, for the textures that a Material's `secondUvFor` names. */
  readonly uvs2?: ArrayLike<number> | null | undefined;
  /** Up to 8 custom attributes of 1 to 4 numbers per vertex, which a custom shader reads by these names. */
  readonly attributes?: Readonly<Record<string, ArrayLike<number>>> | undefined;
  /** One colour a vertex, multiplied with the material's. */
  readonly colors?: ColorList | null | undefined;
  /** One colour a triangle, multiplied with the material's. */
  readonly faceColors?: ColorList | null | undefined;
  readonly indices?: ArrayLike<number> | null | undefined;
  /** 'triangles' by default. */
  readonly mode?: GeometryMode | undefined;
}

const KEYS = ['positions', 'normals', 'uvs', 'uvs2', 'attributes', 'colors', 'faceColors', 'indices', 'mode'];
const MODES = ['points', 'lines', 'line-strip', 'line-loop', 'triangles', 'triangle-strip', 'triangle-fan'] as const;

/** Vertex attributes, indices and a primitive mode. Make one with `createGeometry`, or with a primitive such as `box`. */
export class Geometry extends Asset implements GeometryArrays {
  declare readonly mode: GeometryMode;
  /** These arrays may be edited in place, followed by `update()`. */
  declare readonly positions: Float32Array;
  declare readonly normals: Float32Array | null;
  declare readonly uvs: Float32Array | null;
  declare readonly uvs2: Float32Array | null;
  declare readonly attributes: Readonly<Record<string, Float32Array>>;
  declare readonly colors: Float32Array | null;
  declare readonly faceColors: Float32Array | null;
  declare readonly indices: Uint16Array | Uint32Array | null;
  /** The axis-aligned bounding box of its vertices. */
  declare readonly bounds: Bounds;
  declare readonly triangles: number;
  private readonly shared: boolean;
  private meshData: MeshData | null = null;

  /** @internal */
  constructor(options: GeometryOptions, shared: boolean) {
    super();
    this.shared = shared;
    checkKeys('A geometry', options, KEYS);
    this.adopt(options);
  }

  /** @internal The geometry as it is drawn: an indexed list of separate points, lines or triangles. */
  get mesh(): MeshData {
    this.meshData ??= toMeshData(this);
    return this.meshData;
  }

  /** Publishes edits made in place, and replaces any arrays given, which may have other lengths. */
  update(changes: Partial<GeometryOptions> = {}): void {
    if (this.shared) {
      throw new WindhoverError(
        'immutable',
        'A primitive is shared by all who ask for it, and cannot be updated. Copy its arrays into createGeometry.',
      );
    }
    checkKeys('A geometry', changes, KEYS);
    this.adopt({ ...this, ...changes });
    this.publish();
  }

  private adopt(options: GeometryOptions): void {
    const arrays = checkArrays(options);
    const triangles = triangleCount(arrays.mode, arrays.indices?.length ?? arrays.positions.length / 3);
    Object.assign(this, arrays, { bounds: boundsOf(arrays.positions), triangles });
    this.meshData = null;
  }
}

/** Makes a geometry of points, lines or triangles. */
export function createGeometry(options: GeometryOptions): Geometry {
  return new Geometry(options, false);
}

/** Whether a value is a geometry. */
export function isGeometry(value: unknown): value is Geometry {
  return value instanceof Geometry;
}

function checkArrays({
  positions: points,
  normals,
  uvs,
  uvs2,
  attributes = {},
  colors,
  faceColors,
  indices: order,
  mode = 'triangles',
}: GeometryOptions): GeometryArrays {
  checkChoice("A geometry's mode", mode, MODES);
  const positions = floats('positions', points);
  if (positions.length % 3 !== 0)
    throw mismatch(`has ${positions.length} numbers in positions, but needs 3 for each vertex`);
  const count = positions.length / 3;
  const indices = order ? checkIndices(order, count) : null;
  const corners = indices?.length ?? count;
  const size = mode === 'triangles' ? 3 : mode === 'lines' ? 2 : 1;
  if (corners % size !== 0)
    throw mismatch(`of ${mode} needs a multiple of ${size} ${indices ? 'indices' : 'vertices'}, but has ${corners}`);
  if (faceColors && !mode.startsWith('triangle')) throw mismatch(`of ${mode} has no faces for faceColors`);
  return {
    mode,
    positions,
    indices,
    normals: normals ? attribute('normals', normals, count, [3]) : null,
    uvs: uvs ? attribute('uvs', uvs, count, [2]) : null,
    uvs2: uvs2 ? attribute('uvs2', uvs2, count, [2]) : null,
    attributes: customAttributes(attributes, count),
    colors: colors ? colorAttribute('colors', colors, count, 'vertices') : null,
    faceColors: faceColors ? colorAttribute('faceColors', faceColors, triangleCount(mode, corners), 'triangles') : null,
  };
}

function floats(name: string, values: unknown): Float32Array {
  if (!isList(values)) throw invalid(`A geometry's ${name}`, 'a flat list of numbers', values);
  for (let i = 0; i < values.length; i++) {
    const value = values[i];
    if (typeof value !== 'number' || !Number.isFinite(Math.fround(value)))
      throw invalid(`A geometry's ${name}[${i}]`, 'a finite number', value);
  }
  return values instanceof Float32Array ? values : new Float32Array(values as ArrayLike<number>);
}

function attribute(
  name: string,
  values: unknown,
  count: number,
  sizes: readonly number[],
  noun = 'vertices',
): Float32Array {
  const array = floats(name, values);
  if (sizes.some((size) => array.length === size * count)) return array;
  throw mismatch(
    `with ${count} ${noun} needs ${sizes.map((size) => size * count).join(' or ')} numbers in ${name}, but has ${array.length}`,
  );
}

function customAttributes(given: Readonly<Record<string, unknown>>, count: number): Record<string, Float32Array> {
  const names = Object.keys(given ?? {});
  checkKeys('A geometry', given, names, 'attribute');
  // Every device has 16 locations.
  if (names.length > 16 - BUILT_IN_ATTRIBUTES.length)
    throw mismatch(`may have 8 attributes of its own, but has ${names.length}`);
  const bad = names.find((name) => !/^(?!gl_|webgl_)[a-z]\w*$/i.test(name) || BUILT_IN_ATTRIBUTES.includes(name));
  if (bad !== undefined)
    throw invalid("The name of a geometry's attribute", "a GLSL name that is not the engine's own", bad);
  return Object.fromEntries(names.map((name) => [name, attribute(name, given[name], count, [1, 2, 3, 4])]));
}

function colorAttribute(name: string, values: ColorList, count: number, noun: string): Float32Array {
  if (!Array.isArray(values) || typeof values[0] !== 'string') return attribute(name, values, count, [3, 4], noun);
  if (values.length !== count) throw mismatch(`with ${count} ${noun} needs as many ${name}, but has ${values.length}`);
  return new Float32Array(values.flatMap((color, i) => parseColor(`A geometry's ${name}[${i}]`, color)));
}

function checkIndices(indices: ArrayLike<number>, count: number): Uint16Array | Uint32Array {
  if (!isList(indices)) throw invalid("A geometry's indices", 'a flat list of whole numbers', indices);
  for (let i = 0; i < indices.length; i++) {
    const index = indices[i];
    if (Number.isInteger(index) && index >= 0 && index < count) continue;
    throw new WindhoverError(
      'index-out-of-range',
      `A geometry's indices[${i}] is ${describe(index)}, which is out of range: it has ${count} vertices, numbered from 0.`,
    );
  }
  return indices instanceof Uint16Array || indices instanceof Uint32Array ? indices : new Uint32Array(indices);
}

function mismatch(text: string): WindhoverError {
  return new WindhoverError('invalid-value', `A geometry ${text}.`);
}
