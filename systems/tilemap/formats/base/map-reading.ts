import type { LoadedFile } from '../../../../engine/assets/loading/files.js';
import { requireWithin } from '../../../../engine/assets/loading/limits.js';
import { describe, WindhoverError } from '../../../../engine/base/errors.js';
import { CHUNK, chunkKey, type Grid, MAX_CELL, type Rect } from '../../data/grid.js';
import type { Fields } from './fields.js';
import { baseName, isAbsolute, resolvePath } from './paths.js';

/** The most files that a map may name. */
const MAX_FILES = 2 ** 14;
/** The most properties that a map's objects may inherit, in all. Each is a copy. */
const MAX_INHERITED = 2 ** 22;
/** Any more are dropped. Each may count the lines of its file. */
const MAX_WARNINGS = 100;
/** How many files are read at once. Browsers and operating systems refuse thousands. */
const PARALLEL = 32;

/** What the files of one map share while it is read: its warnings, and how much of each limit it has used. */
export class MapReading {
  readonly file: LoadedFile;
  /** Whether an image could not be loaded. */
  incomplete = false;
  private readonly warned = new Map<string, string>();
  private readonly used = { cells: 0, chunks: 0, nodes: 0, texels: 0, files: 0, inherited: 0 };
  private readonly lanes: Promise<unknown>[] = [];

  constructor(file: LoadedFile) {
    this.file = file;
  }

  /** Sorted, since files arrive in any order. */
  get warnings(): string[] {
    return [...this.warned.values()].sort();
  }

  /** Warns once of each kind of thing, at the first place that has it. */
  warn(kind: string, where: Pick<Fields, 'place'>, text: string): void {
    if (this.warned.size < MAX_WARNINGS) cached(this.warned, kind, () => `${where.place()}: ${text}`);
  }

  /** One of some words. The first is the default, and stands in for any other, with a warning. */
  choice<const T extends string>(fields: Fields, key: string, words: readonly T[]): T {
    const value = fields.string(key, '') || words[0];
    const word = words.find((one) => one === value);
    if (!word) this.warn(key, fields, `${key} ${describe(value)} is not supported, and is taken as "${words[0]}".`);
    return word ?? words[0];
  }

  /** Counts a rectangle of cells that is about to be written to a grid, and the chunks that it may add. */
  countCells(where: Fields, grid: Grid, { x, y, width, height }: Rect): void {
    if (Math.min(x, y) <= -MAX_CELL || Math.max(x + width, y + height) > MAX_CELL)
      throw new WindhoverError('asset-limit', `${where.place()}: cells must lie within ${MAX_CELL} of the origin.`);
    this.used.cells += width * height;
    this.require(where, 'tiles', this.used.cells);
    if (width * height === 0) return;
    for (let row = y & -CHUNK; row < y + height; row += CHUNK)
      for (let column = x & -CHUNK; column < x + width; column += CHUNK)
        if (!grid.chunks.has(chunkKey(column, row))) this.used.chunks++;
    this.require(where, 'tiles', this.used.chunks * CHUNK * CHUNK, `cells, in blocks of ${CHUNK} by ${CHUNK}`);
  }

  /** Counts a layer, an object or a tile that has a record of its own. */
  countNode(where: Fields): void {
    this.require(where, 'nodes', ++this.used.nodes, 'layers, objects and separate tiles');
  }

  countTexels(name: string, texels: number): void {
    this.used.texels += texels;
    this.require({ place: () => name }, 'texels', this.used.texels);
  }

  countInherited(where: Fields, properties: number): void {
    this.used.inherited += properties;
    if (this.used.inherited > MAX_INHERITED)
      throw new WindhoverError('asset-limit', `${where.place()}: objects inherit over ${MAX_INHERITED} properties.`);
  }

  /** Throws if an amount is over its limit. */
  require(where: Pick<Fields, 'place'>, key: 'tiles' | 'nodes' | 'texels', amount: number, unit?: string): void {
    const { limits } = this.file.reading;
    if (amount > limits[key]) requireWithin(limits, key, amount, `${where.place()}: the map`, unit);
  }

  /** Reads a file that `from` names. Its name is then relative to the same base as the map's. */
  async open(from: LoadedFile, path: string): Promise<LoadedFile> {
    const lane = this.used.files++ % PARALLEL;
    if (this.used.files > MAX_FILES)
      throw new WindhoverError('asset-limit', `${this.file.name} names over ${MAX_FILES} other files.`);
    const opened = Promise.resolve(this.lanes[lane]).then(() => from.sideFile(path));
    this.lanes[lane] = opened.catch(() => {});
    // An absolute path is looked for by its last part alone.
    return { ...(await opened), name: resolvePath(from.name, isAbsolute(path) ? baseName(path) : path) };
  }

  /** Reads a file that the map cannot do without. `what` is its kind, and `where` names it. */
  async openRequired(from: LoadedFile, path: string, where: Fields, what: string): Promise<LoadedFile> {
    return this.open(from, path).catch((cause: unknown) => {
      if (!(cause instanceof WindhoverError) || cause.code !== 'asset-fetch') throw cause;
      throw new WindhoverError('asset-fetch', `${where.place()}: its ${what} is missing. ${cause.message}`, { cause });
    });
  }
}

/** A map's value for a key, which is made and kept if there is none. */
export function cached<K, V>(cache: Map<K, V>, key: K, make: () => V): V {
  if (!cache.has(key)) cache.set(key, make());
  return cache.get(key) as V;
}
