import { CHUNK, chunkKey, chunkOrigin, contains, type Rect } from '../data/grid.js';
import { cellKey, type TileLayer } from '../layer.js';
import type { Solid, Solids } from './solids.js';

/** A rectangle of cells that share a solid, and so one collider. */
export interface Piece extends Rect {
  readonly solid: Solid;
  width: number;
  height: number;
}

/** Covers a layer's solids with pieces: it merges rows of equal solids, and then equal rows. */
export function mergePieces(layer: TileLayer, solids: Solids): Piece[] {
  const pieces: Piece[] = [];
  /** By solid: the pieces that a row may extend, by their bottom left cells. */
  const open = new Map<Solid, Map<number, Piece>>();
  const runs = new Map<Solid, Piece>();
  const close = (run: Piece): void => {
    const ends = open.get(run.solid) ?? new Map<number, Piece>();
    const above = ends.get(cellKey(run.x, run.y - 1));
    const extended = above?.width === run.width ? above : undefined;
    if (extended) extended.height++;
    else pieces.push(run);
    ends.delete(cellKey(run.x, run.y - 1));
    if (run.solid.merges[1]) open.set(run.solid, ends.set(cellKey(run.x, run.y), extended ?? run));
  };
  eachCell(layer, (x, y) => {
    for (const solid of solids.at(x, y)) {
      const run = runs.get(solid);
      if (run?.y === y && run.x + run.width === x && solid.merges[0]) run.width++;
      else {
        if (run) close(run);
        runs.set(solid, { solid, x, y, width: 1, height: 1 });
      }
    }
  });
  for (const run of runs.values()) close(run);
  return pieces;
}

/** Row by row, through the chunks that hold anything. */
function eachCell({ tiles, values, data }: TileLayer, visit: (x: number, y: number) => void): void {
  const keys = new Set([
    ...tiles.chunks.keys(),
    ...values.chunks.keys(),
    ...data.loose.map(({ x, y }) => chunkKey(x, y)),
  ]);
  const bands = new Map<number, number[]>();
  for (const [x, y] of [...keys].sort((a, b) => a - b).map(chunkOrigin)) bands.set(y, [...(bands.get(y) ?? []), x]);
  for (const [top, lefts] of bands)
    for (let y = top; y < top + CHUNK; y++)
      for (const left of lefts) for (let x = left; x < left + CHUNK; x++) visit(x, y);
}

/** Finds the pieces that cover a cell. */
export class PieceIndex {
  private readonly byChunk = new Map<number, Set<Piece>>();

  at(x: number, y: number): Piece[] {
    return [...(this.byChunk.get(chunkKey(x, y)) ?? [])].filter((piece) => contains(piece, x, y));
  }

  add(piece: Piece): void {
    for (const key of chunksOf(piece)) this.byChunk.set(key, (this.byChunk.get(key) ?? new Set<Piece>()).add(piece));
  }

  delete(piece: Piece): void {
    for (const key of chunksOf(piece)) this.byChunk.get(key)?.delete(piece);
  }
}

function chunksOf({ x, y, width, height }: Rect): number[] {
  const keys: number[] = [];
  for (let top = y & -CHUNK; top < y + height; top += CHUNK)
    for (let left = x & -CHUNK; left < x + width; left += CHUNK) keys.push(chunkKey(left, top));
  return keys;
}
