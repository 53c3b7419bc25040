// A cell of a tile layer is Tiled's global tile id (GID): 0 for none, with flips in the top four bits.
export const FLIP_X = 0x80000000;
export const FLIP_Y = 0x40000000;
/** Swaps x and y, before the other flips. On a hexagonal map it rotates by 60 degrees instead. */
export const FLIP_DIAGONAL = 0x20000000;
/** Only on a hexagonal map. */
export const ROTATE_120 = 0x10000000;
export const TILE_ID = 0x0fffffff;

/** Columns and rows lie between minus this and this, exclusive. */
export const MAX_CELL = 2 ** 19;

const SHIFT = 5;
/** Cells along a chunk's side. */
export const CHUNK = 1 << SHIFT;
const WITHIN = CHUNK - 1;

/** A rectangle of cells or pixels, with +y down. */
export interface Rect {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** Whether a rectangle holds a cell or a point. */
export function contains({ x: left, y: top, width, height }: Rect, x: number, y: number): boolean {
  return x >= left && y >= top && x < left + width && y < top + height;
}

/** The rectangle around two others. */
export function union(a: Rect, b: Rect): Rect {
  const [x, y] = [Math.min(a.x, b.x), Math.min(a.y, b.y)];
  return {
    x,
    y,
    width: Math.max(a.x + a.width, b.x + b.width) - x,
    height: Math.max(a.y + a.height, b.y + b.height) - y,
  };
}

/** The key of the chunk that holds a cell. It is a small integer, so a Map finds it quickly. */
export function chunkKey(x: number, y: number): number {
  return ((y >> SHIFT) << 15) + (x >> SHIFT);
}

/** The first cell of a chunk. */
export function chunkOrigin(key: number): [x: number, y: number] {
  const row = (key + 2 ** 14) >> 15;
  return [(key - (row << 15)) * CHUNK, row * CHUNK];
}

/** A sparse grid of 32-bit cells, in chunks. A copy shares its chunks with the original until it writes to them. */
export class Grid {
  readonly chunks: Map<number, Uint32Array>;
  private readonly original: Grid | undefined;
  /** The chunk that was read last, since the next read is nearly always in it too. */
  #lastKey = 2 ** 30 - 1;
  #lastChunk: Uint32Array | undefined;

  /** The original must not change afterwards. */
  constructor(original?: Grid) {
    this.chunks = new Map(original?.chunks);
    this.original = original;
  }

  get(x: number, y: number): number {
    const key = chunkKey(x, y);
    if (key !== this.#lastKey) this.#lastChunk = this.chunks.get(key);
    this.#lastKey = key;
    return this.#lastChunk?.[((y & WITHIN) << SHIFT) + (x & WITHIN)] ?? 0;
  }

  set(x: number, y: number, value: number): void {
    const key = chunkKey(x, y);
    let chunk = this.chunks.get(key);
    if (!chunk && value === 0) return;
    if (!chunk || chunk === this.original?.chunks.get(key)) {
      chunk = chunk?.slice() ?? new Uint32Array(CHUNK * CHUNK);
      this.chunks.set(key, chunk);
      if (key === this.#lastKey) this.#lastChunk = chunk;
    }
    chunk[((y & WITHIN) << SHIFT) + (x & WITHIN)] = value;
  }

  /** Writes a rectangle from its cells, row by row. */
  setRect({ x, y, width, height }: Rect, cells: ArrayLike<number>): void {
    for (let row = 0; row < height; row++)
      for (let column = 0; column < width; ) {
        // Chunk by chunk, so that there is one look-up for each run of cells.
        const end = Math.min(width, column + CHUNK - ((x + column) & WITHIN));
        const from = row * width;
        while (column < end && !cells[from + column] && !this.chunks.has(chunkKey(x + column, y + row))) column++;
        if (column === end) continue;
        this.set(x + column, y + row, cells[from + column]);
        const chunk = this.chunks.get(chunkKey(x + column, y + row)) as Uint32Array;
        const to = ((y + row) & WITHIN) << SHIFT;
        for (; column < end; column++) chunk[to + ((x + column) & WITHIN)] = cells[from + column];
      }
  }

  /** Visits each cell that is not 0, in no set order. */
  each(visit: (value: number, x: number, y: number) => void): void {
    for (const [key, chunk] of this.chunks) {
      const [x, y] = chunkOrigin(key);
      for (let i = 0; i < chunk.length; i++) if (chunk[i]) visit(chunk[i], x + (i & WITHIN), y + (i >> SHIFT));
    }
  }
}
