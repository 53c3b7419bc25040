import type { GlyphImage } from '../../../engine/assets/bmfont/bitmap-font.js';
import type { Metrics } from './layout.js';
import { isHard, slant } from './masks.js';

/** The size in pixels that text is measured at. Unhinted widths scale evenly from it. */
const MEASURING_SIZE = 200;

/** The measured widths that a typeface remembers. */
const MAX_CACHED_WIDTHS = 8192;

/** A cluster's image, and how to draw it. */
export interface GlyphBitmap extends GlyphImage {
  /** Whether it keeps colours of its own, as an emoji does. Otherwise it is tinted. */
  readonly colored: boolean;
  /** Whether it is pixel art, whose outline has square corners. */
  readonly hard: boolean;
  readonly filter: 'linear' | 'nearest';
}

/** A font in one style, which measures and draws clusters. */
export interface Typeface extends Metrics {
  /**
   * Draws a cluster at a size in pixels, `shift` of a pixel to the right. Returns null if it has no ink. With `crisp`, pixel
   * art must stay sharp.
   */
  draw(text: string, size: number, shift: number, crisp: boolean): GlyphBitmap | null;
}

/** What comes before the size in a CSS `font`. */
export function cssStyle(weight: number, italic: boolean): string {
  return `${italic ? 'italic ' : ''}${weight}`;
}

/** The CSS `font` for a family, a style and a size in pixels. */
export function cssFont(family: string, style: string, size: number): string {
  // A bare name such as Press Start 2P is not valid CSS until it is quoted.
  const isValid = /[,"']/.test(family) || /^[a-z-]+$/.test(family);
  return `${style} ${size}px ${isValid ? family : `"${family.replaceAll('\\', '')}", sans-serif`}`;
}

/** A font family in one style. The browser's own text engine shapes and draws each cluster. */
export class CanvasTypeface implements Typeface {
  readonly baseline: number;
  private readonly family: string;
  private readonly style: string;
  /** For an italic, its upright form. */
  private readonly upright: CanvasTypeface | null;
  private readonly widths = new Map<string, number>();
  /** Null in Node, where text is never drawn and its measures are only a guess. */
  private readonly context: OffscreenCanvasRenderingContext2D | null;
  private size = 0;

  /** A canvas knows only the fonts of its own window's document. */
  constructor(family: string, weight: number, italic: boolean, page: Document | undefined) {
    const { OffscreenCanvas: Canvas } = page?.defaultView ?? globalThis;
    this.context = Canvas ? new Canvas(1, 1).getContext('2d', { willReadFrequently: true }) : null;
    this.family = family;
    this.style = cssStyle(weight, italic);
    this.upright = italic ? new CanvasTypeface(family, weight, false, page) : null;
    const metrics = this.contextAt(MEASURING_SIZE)?.measureText('x');
    this.baseline = metrics
      ? (metrics.fontBoundingBoxAscent - metrics.fontBoundingBoxDescent) / 2 / MEASURING_SIZE
      : 0.35;
  }

  width(text: string): number {
    let width = this.widths.get(text);
    if (width !== undefined) return width;
    if (this.widths.size >= MAX_CACHED_WIDTHS) this.widths.clear();
    width = this.context
      ? (this.contextAt(MEASURING_SIZE)?.measureText(text).width ?? 0) / MEASURING_SIZE
      : 0.55 * [...text].length;
    this.widths.set(text, width);
    return width;
  }

  draw(text: string, size: number, shift: number, crisp: boolean): GlyphBitmap | null {
    // The browser would antialias the slope of a pixel font.
    const upright = crisp ? this.upright?.draw(text, size, shift, crisp) : null;
    if (upright?.hard) return { ...upright, ...slant(upright, true) };
    const metrics = this.contextAt(size)?.measureText(text);
    if (!this.context || !metrics || metrics.actualBoundingBoxLeft + metrics.actualBoundingBoxRight <= 0) return null;
    // A clear margin, so that filtering fades out and is not cut off.
    const left = Math.floor(-metrics.actualBoundingBoxLeft) - 2;
    const top = Math.floor(-metrics.actualBoundingBoxAscent) - 2;
    const width = Math.ceil(metrics.actualBoundingBoxRight + shift) + 2 - left;
    const height = Math.ceil(metrics.actualBoundingBoxDescent) + 2 - top;
    const { canvas } = this.context;
    if (canvas.width < width || canvas.height < height) {
      Object.assign(canvas, { width: Math.max(canvas.width, width), height: Math.max(canvas.height, height) });
      this.size = 0;
    }
    this.context.clearRect(0, 0, width, height);
    this.contextAt(size)?.fillText(text, shift - left, -top);
    // A view in this window's own class, since the bytes may be another's.
    const pixels = { width, height, data: new Uint8Array(this.context.getImageData(0, 0, width, height).data.buffer) };
    const colored = pixels.data.some((value, i) => value < 240 && pixels.data[i | 3] === 255);
    return { pixels, left, top, colored, hard: crisp && isHard(pixels), filter: 'linear' };
  }

  private contextAt(size: number): OffscreenCanvasRenderingContext2D | null {
    const { context } = this;
    if (!context || size === this.size) return context;
    this.size = size;
    context.font = cssFont(this.family, this.style, size);
    context.fillStyle = '#fff';
    context.textAlign = 'left';
    context.textRendering = 'geometricPrecision';
    // Any spacing turns off optional ligatures, which would make a pair's width differ from what is drawn.
    context.letterSpacing = '0.001px';
    return context;
  }
}
