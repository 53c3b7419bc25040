import type { BitmapFont } from '../../../engine/assets/bmfont/bitmap-font.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import { AFFINE } from '../../../engine/math/affine.js';
import type { Bounds, Vec3 } from '../../../engine/math/vectors.js';
import type { View } from '../../camera/view.js';
import { type Face, type GlyphCache, MAX_GLYPH_SIZE, PHASES } from './glyphs.js';
import type { Layout } from './layout.js';
import type { GlyphRun } from './run.js';

/** Below this size, glyphs are drawn at several subpixel offsets, since whole pixels would space them unevenly. */
const SUBPIXEL_LIMIT = 96;

/** Makes halves of a texel all round one way, whatever their rounding errors. */
const BIAS = 1e-3;

/** A text that has been laid out. */
export interface MeasuredText {
  readonly entity: Entity;
  readonly size: number;
  readonly face: Face;
  readonly bitmap: BitmapFont | undefined;
  readonly layout: Layout;
  readonly box: Bounds;
}

/** Chooses the size of a text's glyphs for a view, and fills the run with them. */
export class Placer {
  private readonly run: GlyphRun;
  private readonly cache: GlyphCache;
  private readonly matrices: Float32Array;
  private readonly origin: Vec3 = [0, 0, 0];

  constructor(run: GlyphRun, cache: GlyphCache, matrices: Float32Array) {
    this.run = run;
    this.cache = cache;
    this.matrices = matrices;
  }

  /**
   * Returns false if the text is too small to see. A `rigid` text's glyphs lie on one grid of texels and keep their spacing as it
   * moves, so that they can be flattened.
   */
  place(text: MeasuredText, view: View, rigid: boolean): boolean {
    const { matrices: m, run } = this;
    const { size, bitmap } = text;
    const at = text.entity * AFFINE;
    // In perspective, glyphs are drawn large enough for the nearest corner.
    const depth = view.slope === 0 ? 0 : Math.max(nearestDepth(view, m, at, text.box), view.near);
    const density = view.rect.height / 2 / (view.half + depth * view.slope);
    const scale = Math.max(lengthOf(m, at), lengthOf(m, at + 1));
    const apparent = size * density * scale;
    if (!(apparent >= 0.5)) return false;
    run.count = run.originX = run.originY = 0;
    if (bitmap) {
      const isSquare = view.slope === 0 && isViewAligned(view, m, at, scale);
      this.placeBitmap(text, bitmap, apparent / bitmap.size, isSquare ? view : null);
    } else if (view.slope === 0 && size * density <= MAX_GLYPH_SIZE && isViewAligned(view, m, at, 1)) {
      // Text that is square to a flat view at its own scale is drawn texel for pixel.
      run.texel = 1 / density;
      run.crisp = view.grid[0] > 0;
      this.placeClusters(text, Math.round(size * density * 64) / 64, view, rigid);
    } else {
      // Any other is drawn a little large and filtered, in steps of size, so that a zoom does not make new glyphs in every frame.
      const pixels = Math.min(MAX_GLYPH_SIZE, Math.round(2 ** (Math.ceil(2 * Math.log2(Math.max(apparent, 12))) / 2)));
      run.texel = size / pixels;
      run.crisp = false;
      this.placeClusters(text, pixels, null, rigid);
    }
    return true;
  }

  /** `pixels` is the size of the glyphs' em. They snap to a view's pixels, if given one. */
  private placeClusters(text: MeasuredText, pixels: number, snapTo: View | null, rigid: boolean): void {
    const { cache, run } = this;
    const { texel, crisp } = run;
    const { size } = text;
    const { min, max } = text.box;
    const { clusters } = text.layout;
    const strike = cache.strike(text.face, pixels, crisp);
    const phases = pixels < SUBPIXEL_LIMIT ? PHASES : 1;
    const origin = this.originIn(snapTo, text.entity);
    run.originX = origin[0];
    run.originY = origin[1];
    const startX = rigid ? Math.round(origin[0] * phases) / phases : origin[0];
    const startY = rigid ? Math.round(origin[1] * PHASES) / PHASES : origin[1];
    for (let i = 0; i < clusters.length; i++) {
      const cluster = clusters[i];
      let x = (min[0] + cluster.x * size) / texel;
      let y = (cluster.y * size - max[1]) / texel;
      let phase = 0;
      if (crisp) {
        // Each line starts on a whole pixel too, so that a pixel font is sharp however it is anchored and aligned.
        const start = (min[0] + cluster.lineX * size) / texel;
        x += Math.round(start) - start;
      }
      if (snapTo || rigid) {
        const snapped = Math.round((startX + x) * phases) / phases;
        x = Math.floor(snapped);
        y = Math.round(startY + y);
        phase = ((snapped - x) * PHASES) | 0;
      }
      const glyph = cache.glyph(strike, cluster.text, phase);
      if (glyph) run.add(glyph, x, y);
    }
  }

  /** Glyphs lie on the grid of the font's own texels, each of which is `zoom` pixels across. */
  private placeBitmap(text: MeasuredText, font: BitmapFont, zoom: number, snapTo: View | null): void {
    const { cache, run } = this;
    const { min, max } = text.box;
    const { clusters } = text.layout;
    const texel = text.size / font.size;
    const isWhole = snapTo !== null && Math.abs(zoom - Math.max(1, Math.round(zoom))) < 1e-4;
    const strike = cache.strike(text.face, font.size, isWhole || (font.hard && zoom >= 1));
    const origin = this.originIn(snapTo, text.entity);
    run.texel = texel;
    run.crisp = font.hard;
    run.originX = (origin[0] - Math.round(origin[0] + BIAS)) / zoom;
    run.originY = (origin[1] - Math.round(origin[1] + BIAS)) / zoom;
    for (let i = 0; i < clusters.length; i++) {
      const { text: character, x, y, lineX } = clusters[i];
      const start = Math.round(min[0] / texel + lineX * font.size + BIAS);
      const baseline = Math.round(y * font.size - max[1] / texel + BIAS);
      const glyph = cache.glyph(strike, character, 0);
      if (glyph) run.add(glyph, start + Math.round((x - lineX) * font.size + BIAS), baseline);
    }
  }

  /** An entity's origin in a view's pixels. It is 0 with no view, or with one whose grid will move it to a whole pixel. */
  private originIn(view: View | null, entity: Entity): Vec3 {
    const { origin, matrices } = this;
    const isNeeded = view !== null && !(view.grid[0] > 0);
    for (let i = 0; i < 3; i++) origin[i] = isNeeded ? matrices[entity * AFFINE + i * 4 + 3] : 0;
    if (isNeeded) view.toPixels(origin, origin);
    return origin;
  }
}

/** The length of the axis of a world matrix that starts at `at`. */
function lengthOf(m: Float32Array, at: number): number {
  return Math.sqrt(m[at] * m[at] + m[at + 4] * m[at + 4] + m[at + 8] * m[at + 8]);
}

/** Whether a world matrix's X and Y axes are a view's right and up, times a scale. */
function isViewAligned({ right, up }: View, m: Float32Array, at: number, scale: number): boolean {
  for (let i = 0; i < 3; i++)
    if (!(Math.abs(m[at + i * 4] / scale - right[i]) + Math.abs(m[at + i * 4 + 1] / scale - up[i]) < 1e-6))
      return false;
  return true;
}

/** The view-space depth of the nearest corner of a rectangle under a world matrix. */
function nearestDepth({ eye, forward }: View, m: Float32Array, at: number, { min, max }: Bounds): number {
  let nearest = Infinity;
  for (let corner = 0; corner < 4; corner++) {
    const x = (corner & 1 ? max : min)[0];
    const y = (corner & 2 ? max : min)[1];
    let depth = 0;
    for (let i = 0, row = at; i < 3; i++, row += 4)
      depth += (m[row] * x + m[row + 1] * y + m[row + 3] - eye[i]) * forward[i];
    nearest = Math.min(nearest, depth);
  }
  return nearest;
}
