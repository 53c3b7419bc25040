import { describe, messageOf, WindhoverError } from '../../../../../engine/base/errors.js';
import type { Sliced } from '../../../../../engine/base/tasks.js';
import type { Grid, Rect } from '../../../data/grid.js';
import type { Fields } from '../../base/fields.js';
import { decodeBase64 } from './base64.js';
import { decompressorOf } from './decompress.js';

/** What cells need of a map's tilesets. */
export interface KnownTiles {
  /** Sets to 0 each GID that names no tile, with a warning. */
  clearUnknown(gids: Uint32Array, where: Fields): void;
}

/** Characters or numbers between pauses. */
const PIECE = 2 ** 16;
const MAX_GID = 2 ** 32 - 1;
const [ZERO, COMMA, SPACE] = [0x30, 0x2c, 0x20];

/** Writes the `data` of a layer, or of one of its chunks, to a rectangle of its grid. */
export function* readCells(layer: Fields, part: Fields, rect: Rect, grid: Grid, tilesets: KnownTiles): Sliced<void> {
  const data = part.raw('data');
  if (data === undefined) return;
  const writer = new CellWriter(part, rect, grid, tilesets);
  const encoding = layer.string('encoding', '');
  if (Array.isArray(data)) yield* inPieces(data.length, (from, to) => writer.addList(data, from, to));
  else if (typeof data !== 'string') throw part.invalid('data', 'a list or text');
  else if (encoding === 'base64') yield* readBase64(data, layer.string('compression', ''), part, writer);
  else if (encoding === 'csv') {
    yield* inPieces(data.length, (from, to) => writer.addCsv(data, from, to));
    writer.endCsv();
  } else throw layer.invalid('encoding', '"csv" or "base64"');
  // Tiled lets a list of <tile> elements stop early.
  if (encoding === 'xml') writer.padRow();
  else writer.end();
}

function* inPieces(length: number, read: (from: number, to: number) => void): Sliced<void> {
  for (let at = 0; at < length; at += PIECE) {
    read(at, Math.min(length, at + PIECE));
    yield;
  }
}

function* readBase64(text: string, compression: string, where: Fields, writer: CellWriter): Sliced<void> {
  const decompress = decompressorOf(compression);
  if (!decompress)
    throw where.error(`the compression ${describe(compression)} is not supported. Save with zlib, gzip, zstd or none.`);
  const bytes = yield* decodeBase64(text, where);
  try {
    yield* decompress(bytes, writer.size * 4, (piece) => writer.addBytes(piece));
  } catch (cause) {
    if (cause instanceof WindhoverError) throw cause;
    throw where.error(`its ${compression} data is damaged: ${messageOf(cause)}.`, cause);
  }
}

/** Takes a rectangle's cells in pieces, and holds only a row of them. It throws at the first one too many. */
class CellWriter {
  readonly size: number;
  private readonly where: Fields;
  private readonly rect: Rect;
  private readonly grid: Grid;
  private readonly tilesets: KnownTiles;
  private readonly row: Uint32Array;
  private column = 0;
  private count = 0;
  /** The cell that a piece ended within: its value so far, and how many digits or bytes that had. */
  private value = 0;
  private digits = 0;
  /** Whether white space has followed those digits. */
  private spaced = false;

  constructor(where: Fields, rect: Rect, grid: Grid, tilesets: KnownTiles) {
    this.size = rect.width * rect.height;
    this.where = where;
    this.rect = rect;
    this.grid = grid;
    this.tilesets = tilesets;
    this.row = new Uint32Array(this.size && rect.width);
  }

  addList(list: readonly unknown[], from: number, to: number): void {
    for (let i = from; i < to; i++) {
      const gid = list[i];
      if (typeof gid !== 'number' || gid !== gid >>> 0) throw this.notGid(gid);
      this.add(gid);
    }
  }

  addCsv(text: string, from: number, to: number): void {
    let { value, digits, spaced } = this;
    for (let i = from; i < to; i++) {
      const code = text.charCodeAt(i);
      if (code >= ZERO && code <= ZERO + 9 && !spaced) {
        value = value * 10 + code - ZERO;
        digits++;
      } else if (code === COMMA && digits > 0) {
        if (value > MAX_GID) throw this.notGid(value);
        this.add(value);
        value = digits = 0;
        spaced = false;
      } else if (code <= SPACE) spaced = digits > 0;
      else throw this.notGid(text.slice(text.lastIndexOf(',', i - 1) + 1, i + 1).trim());
    }
    Object.assign(this, { value, digits, spaced });
  }

  endCsv(): void {
    if (this.digits > 0) this.addCsv(',', 0, 1);
  }

  /** Each cell is four bytes, the lowest first. */
  addBytes(bytes: Uint8Array): void {
    let { value, digits } = this;
    for (let i = 0; i < bytes.length; i++) {
      value |= bytes[i] << (digits * 8);
      if (++digits < 4) continue;
      this.add(value >>> 0);
      value = digits = 0;
    }
    Object.assign(this, { value, digits });
  }

  padRow(): void {
    while (this.column > 0) this.add(0);
  }

  end(): void {
    if (this.count < this.size) throw this.wrongCount(`only ${this.count}`);
    if (this.digits > 0) throw this.wrongCount('more');
  }

  private add(gid: number): void {
    if (this.count === this.size) throw this.wrongCount('more');
    this.count++;
    this.row[this.column++] = gid;
    if (this.column < this.row.length) return;
    const { x, y, width } = this.rect;
    this.tilesets.clearUnknown(this.row, this.where);
    this.grid.setRect({ x, y: y + this.count / width - 1, width, height: 1 }, this.row);
    this.column = 0;
  }

  private notGid(value: unknown): WindhoverError {
    const cell = `column ${this.column}, row ${Math.floor(this.count / (this.rect.width || 1))}`;
    return this.where.error(`its data has ${describe(value)} at ${cell}, where a tile's id should be.`);
  }

  private wrongCount(found: string): WindhoverError {
    const { width, height } = this.rect;
    return this.where.error(`at ${width}x${height} it should have ${this.size} cells, but its data has ${found}.`);
  }
}
