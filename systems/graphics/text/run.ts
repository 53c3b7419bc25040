import type { Quad } from '../../drawables/quad-groups.js';
import type { Glyph } from './glyphs.js';

/** The glyphs of the text that is being drawn, placed for one view. All texts share one, so that drawing allocates nothing. */
export class GlyphRun {
  count = 0;
  readonly glyphs: Glyph[] = [];
  /** The left end of each one's baseline, in texels with y down. */
  readonly xs: number[] = [];
  readonly ys: number[] = [];
  /** Where the entity's origin is among those. */
  originX = 0;
  originY = 0;
  /** One texel, in the entity's units. */
  texel = 1;
  /** Whether outlines are a whole number of texels wide. */
  crisp = false;
  readonly quad: Quad = { entity: 0, material: 0, x: 0, y: 0, width: 0, height: 0, color: [] };

  add(glyph: Glyph, x: number, y: number): void {
    this.glyphs[this.count] = glyph;
    this.xs[this.count] = x;
    this.ys[this.count++] = y;
  }

  /** The quad that draws a glyph from a point. It is valid until the next call. */
  quadOf({ material, left, top, width, height }: Glyph, x: number, y: number, color: Float64Array): Quad {
    const { quad, texel } = this;
    quad.material = material.id;
    quad.x = (x - this.originX + left + width / 2) * texel;
    quad.y = -(y - this.originY + top + height / 2) * texel;
    quad.width = width * texel;
    quad.height = height * texel;
    quad.color = color;
    return quad;
  }
}
