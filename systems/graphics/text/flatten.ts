import type { Pixels } from '../../../engine/assets/images/pixels.js';
import type { Quad } from '../../drawables/quad-groups.js';
import type { Glyph, GlyphCache } from './glyphs.js';
import { maskOf } from './masks.js';
import type { GlyphRun } from './run.js';

/** A run's silhouettes: how far they are grown and blurred, and their offset, in texels with y down. */
export interface Layer {
  outline: number;
  blur: number;
  x: number;
  y: number;
}

/** Texels on a tile's side. Tiles fit in the atlas, and an edit to a long text makes only a few again. */
const TILE = 128;
const MAX_TILES = 256;

/**
 * Under a cover c at opacity o, a layer should keep (1 - c) / (1 - o c) of its coverage. Only antialiased edges depend on o, so
 * this one value serves a whole fade, to within a tenth on those.
 */
const TYPICAL_OPACITY = 0.8;

/**
 * Merges a translucent layer into tiles, less what covers it. So a text fades as one image: its outlines do not darken where they
 * overlap, or show through its fill. Tiles are white, and are cached by what is in them, so no colour or opacity makes new ones.
 */
export class Flattener {
  private readonly run: GlyphRun;
  private readonly cache: GlyphCache;
  /** For each tile, a hash of its content, in two lanes. */
  private readonly hashes = new Int32Array(2 * MAX_TILES);
  /** The box of the layer in hand, before its offset. */
  private left = 0;
  private top = 0;
  private width = 0;
  private height = 0;

  constructor(run: GlyphRun, cache: GlyphCache) {
    this.run = run;
    this.cache = cache;
  }

  /**
   * Visits a layer's tiles, or returns false if it is too large. `cover` is the outline of the silhouettes in front of it: 0 for
   * the fill, or -1 to cut nothing out.
   */
  eachQuad(layer: Layer, cover: number, color: Float64Array, visit: (quad: Quad) => void): boolean {
    const { run, cache, hashes } = this;
    this.measure(layer);
    const columns = Math.ceil(this.width / TILE);
    const count = columns * Math.ceil(this.height / TILE);
    if (run.count === 0 || !(count <= MAX_TILES)) return false;
    hashes.fill(0, 0, 2 * count);
    for (let i = 0; i < run.count; i++)
      this.hash(cache.silhouette(run.glyphs[i], layer.outline, layer.blur), run.xs[i], run.ys[i], 1);
    for (let i = 0; cover >= 0 && i < run.count; i++)
      this.hash(this.coverOf(i, cover), run.xs[i] - layer.x, run.ys[i] - layer.y, 2);
    for (let i = 0; i < count; i++) {
      if (hashes[2 * i] === 0 && hashes[2 * i + 1] === 0) continue;
      const x = (i % columns) * TILE;
      const y = Math.floor(i / columns) * TILE;
      const width = Math.min(TILE, this.width - x);
      const height = Math.min(TILE, this.height - y);
      this.mix(i, width * 256 + height);
      const key = hashes[2 * i] * 2 ** 21 + (hashes[2 * i + 1] >>> 11);
      const tile =
        cache.tile(key) ??
        cache.addTile(key, this.paint(layer, cover, this.left + x, this.top + y, width, height), run.glyphs[0]);
      visit(run.quadOf(tile, this.left + x + layer.x, this.top + y + layer.y, color));
    }
    return true;
  }

  private coverOf(index: number, cover: number): Glyph {
    const glyph = this.run.glyphs[index];
    return cover > 0 ? this.cache.silhouette(glyph, cover, 0) : glyph;
  }

  private measure({ outline, blur }: Layer): void {
    const { count, glyphs, xs, ys } = this.run;
    let right = -Infinity;
    let bottom = -Infinity;
    this.left = this.top = Infinity;
    for (let i = 0; i < count; i++) {
      const { left, top, width, height } = this.cache.silhouette(glyphs[i], outline, blur);
      this.left = Math.min(this.left, xs[i] + left);
      this.top = Math.min(this.top, ys[i] + top);
      right = Math.max(right, xs[i] + left + width);
      bottom = Math.max(bottom, ys[i] + top + height);
    }
    this.width = right - this.left;
    this.height = bottom - this.top;
  }

  /** Mixes a glyph, its role and its position into the hash of each tile that it touches. */
  private hash(glyph: Glyph, x: number, y: number, role: number): void {
    const left = x + glyph.left - this.left;
    const top = y + glyph.top - this.top;
    const right = Math.min(this.width, left + glyph.width);
    const bottom = Math.min(this.height, top + glyph.height);
    const columns = Math.ceil(this.width / TILE);
    for (let row = Math.max(0, Math.floor(top / TILE)); row * TILE < bottom; row++)
      for (let column = Math.max(0, Math.floor(left / TILE)); column * TILE < right; column++) {
        this.mix(row * columns + column, glyph.id * 4 + role);
        this.mix(row * columns + column, ((left - column * TILE) << 16) + top - row * TILE);
      }
  }

  private mix(tile: number, value: number): void {
    const { hashes } = this;
    const low = Math.imul(hashes[2 * tile] ^ value, 0xcc9e2d51);
    const high = Math.imul(hashes[2 * tile + 1] + value, 0x1b873593);
    hashes[2 * tile] = ((low << 15) | (low >>> 17)) ^ high;
    hashes[2 * tile + 1] = ((high << 13) | (high >>> 19)) + hashes[2 * tile];
  }

  private paint(layer: Layer, cover: number, x: number, y: number, width: number, height: number): Pixels {
    const { count, glyphs, xs, ys } = this.run;
    const ink = new Float32Array(width * height);
    const covered = new Float32Array(width * height);
    for (let i = 0; i < count; i++) {
      blend(ink, width, this.cache.silhouette(glyphs[i], layer.outline, layer.blur), xs[i] - x, ys[i] - y);
      if (cover >= 0) blend(covered, width, this.coverOf(i, cover), xs[i] - layer.x - x, ys[i] - layer.y - y);
    }
    for (let i = 0; i < ink.length; i++) ink[i] *= (1 - covered[i]) / (1 - TYPICAL_OPACITY * covered[i]);
    return maskOf(ink, width, height);
  }
}

/** Lays a glyph's alpha over some coverage, as blending would. */
function blend(coverage: Float32Array, stride: number, glyph: Glyph, x: number, y: number): void {
  const { data } = glyph.pixels;
  const left = x + glyph.left;
  const top = y + glyph.top;
  const right = Math.min(stride, left + glyph.width);
  const bottom = Math.min(coverage.length / stride, top + glyph.height);
  for (let row = Math.max(0, top); row < bottom; row++)
    for (let column = Math.max(0, left); column < right; column++) {
      const at = row * stride + column;
      coverage[at] += ((1 - coverage[at]) * data[((row - top) * glyph.width + column - left) * 4 + 3]) / 255;
    }
}
