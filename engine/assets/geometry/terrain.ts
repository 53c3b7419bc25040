import { checkFunction, checkKeys, checkNumber } from '../../base/checks.js';
import type { Vec3 } from '../../math/vectors.js';
import type { Texture } from '../textures/texture.js';
import { isTexture } from '../textures/texture-field.js';
import { Geometry, type GeometryOptions } from './geometry.js';

/** How to make a terrain. */
export interface TerrainOptions {
  /** A height function; or a heightmap seen from above with -Z at its top, whose red channel goes from 0 to 1. */
  readonly heights: ((x: number, z: number) => number) | Texture;
  /** What heights are multiplied by; 1 by default. */
  readonly height?: number;
  /** Its size along X and Z; 1 by default. */
  readonly width?: number;
  readonly depth?: number;
  /** Its cells along X and Z: by default 64, or one between each pair of adjacent heightmap texels. */
  readonly columns?: number;
  readonly rows?: number;
  /** A CSS colour for each vertex. */
  readonly color?: (position: Vec3, normal: Vec3) => string;
}

interface Grid {
  readonly width: number;
  readonly depth: number;
  readonly columns: number;
  readonly rows: number;
}

/** A heightfield centred on the origin. Make one with `terrain`. */
export class Terrain extends Geometry {
  readonly #grid: Grid;

  constructor(options: GeometryOptions, grid: Grid) {
    super(options, false);
    this.#grid = grid;
  }

  /** The height of its triangles at a point in its local space. Points outside are clamped to the edge. */
  heightAt(x: number, z: number): number {
    const { width, depth, columns, rows } = this.#grid;
    const [column, u] = cellOf(checkNumber("A place's x", x) / width + 0.5, columns);
    const [row, v] = cellOf(checkNumber("A place's z", z) / depth + 0.5, rows);
    const at = (dx: number, dz: number): number => this.positions[((row + dz) * (columns + 1) + column + dx) * 3 + 1];
    const third = u > v ? at(1, 0) : at(0, 1);
    return at(0, 0) + (third - at(0, 0)) * Math.max(u, v) + (at(1, 1) - third) * Math.min(u, v);
  }
}

/** Makes terrain from a height function or a heightmap. Its UVs span a texture once, with -Z at the top. */
export function terrain(options: TerrainOptions): Terrain {
  checkKeys('terrain', options, ['heights', 'height', 'width', 'depth', 'columns', 'rows', 'color']);
  const { heights, color } = options;
  if (!isTexture(heights)) checkFunction("terrain's heights, if not a texture,", heights);
  if (color !== undefined) checkFunction("terrain's color", color);
  const scale = checkNumber("terrain's height", options.height ?? 1);
  const [width, depth] = (['width', 'depth'] as const).map((key) =>
    checkNumber(`terrain's ${key}`, options[key] ?? 1, { above: 0 }),
  );
  const [columns, rows] = (['columns', 'rows'] as const).map((key, i) => {
    const natural = isTexture(heights) ? Math.min(1024, Math.max(1, [heights.width, heights.height][i] - 1)) : 64;
    return checkNumber(`terrain's ${key}`, options[key] ?? natural, { min: 1, max: 2048, integer: true });
  });
  const count = (columns + 1) * (rows + 1);
  const [positions, normals, uvs] = [3, 3, 2].map((size) => new Float32Array(count * size));
  const indices = new Uint32Array(columns * rows * 6);
  for (let i = 0, face = 0; i < count; i++) {
    const [column, row] = [i % (columns + 1), Math.floor(i / (columns + 1))];
    const [u, v] = [column / columns, row / rows];
    const [x, z] = [(u - 0.5) * width, (v - 0.5) * depth];
    const y = isTexture(heights) ? redAt(heights, u, v) : heights(x, z);
    positions.set([x, scale * (Number.isFinite(y) ? y : checkNumber(`terrain's height at ${x}, ${z}`, y)), z], i * 3);
    uvs.set([u, v], i * 2);
    if (column < columns && row < rows)
      indices.set([i, i + columns + 1, i + columns + 2, i, i + columns + 2, i + 1], 6 * face++);
  }
  // Central differences, which unlike the triangles' own normals do not lean along their diagonals.
  const slope = (from: number, to: number, axis: number): number =>
    (positions[to * 3 + 1] - positions[from * 3 + 1]) / (positions[to * 3 + axis] - positions[from * 3 + axis]);
  const colors: string[] = [];
  for (let i = 0; i < count; i++) {
    const column = i % (columns + 1);
    const slopeX = slope(column > 0 ? i - 1 : i, column < columns ? i + 1 : i, 0);
    const slopeZ = slope(i > columns ? i - columns - 1 : i, i + columns + 1 < count ? i + columns + 1 : i, 2);
    const normal = [-slopeX, 1, -slopeZ].map((part) => part / Math.hypot(slopeX, 1, slopeZ) + 0) as Vec3;
    normals.set(normal, i * 3);
    if (color) colors.push(color([...positions.subarray(i * 3, i * 3 + 3)] as Vec3, normal));
  }
  return new Terrain({ positions, normals, uvs, indices, colors: color && colors }, { width, depth, columns, rows });
}

/** The cell that a fraction from 0 to 1 falls in, and the fraction within that cell. */
function cellOf(fraction: number, cells: number): [number, number] {
  const position = Math.min(1, Math.max(0, fraction)) * cells;
  const cell = Math.max(0, Math.min(cells - 1, Math.floor(position)));
  return [cell, position - cell];
}

function redAt({ width, height, data }: Texture, u: number, v: number): number {
  const [[x, fx], [y, fy]] = [cellOf(u, width - 1), cellOf(v, height - 1)];
  const row = (line: number): number =>
    data[(line * width + x) * 4] * (1 - fx) + data[(line * width + Math.min(x + 1, width - 1)) * 4] * fx;
  return (row(y) * (1 - fy) + row(Math.min(y + 1, height - 1)) * fy) / 255;
}
