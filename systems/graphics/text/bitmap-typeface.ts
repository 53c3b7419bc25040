import type { BitmapFont } from '../../../engine/assets/bmfont/bitmap-font.js';
import type { Layout, PlacedCluster } from './layout.js';
import { slant } from './masks.js';
import type { GlyphBitmap, Typeface } from './typeface.js';

/** A BMFont, upright or slanted. Its glyphs have one size, and are scaled as sprites are. */
export class BitmapTypeface implements Typeface {
  readonly baseline: number;
  private readonly font: BitmapFont;
  private readonly italic: boolean;

  constructor(font: BitmapFont, italic: boolean) {
    this.baseline = font.baseline;
    this.font = font;
    this.italic = italic;
  }

  width(text: string): number {
    return this.font.width(text);
  }

  draw(character: string, _size: number, _shift: number, crisp: boolean): GlyphBitmap | null {
    const { hard } = this.font;
    const image = this.font.draw(character);
    const filter = crisp ? 'nearest' : 'linear';
    return image && { ...(this.italic ? slant(image, hard) : image), colored: false, hard, filter };
  }
}

/** A layout with one cluster for each of a BMFont's glyphs, since nothing shapes them into words. */
export function byCharacter(layout: Layout, font: BitmapFont): Layout {
  const clusters: PlacedCluster[] = [];
  for (const cluster of layout.clusters)
    font.set(cluster.text, (text, x) => clusters.push({ ...cluster, text, x: cluster.x + x }));
  return { ...layout, clusters };
}
