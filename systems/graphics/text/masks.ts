// Image operations on glyphs, for outlines, shadows and slanting. They read only alpha, so they serve any font, and emoji too.
import type { GlyphImage } from '../../../engine/assets/bmfont/bitmap-font.js';
import type { Pixels } from '../../../engine/assets/images/pixels.js';

/** The lean of a slanted glyph, in texels across for each one up: 14 degrees, as in CSS. */
const SLANT = 0.25;

/** A white image with this coverage, from 0 to 1. */
export function maskOf(coverage: Float32Array, width: number, height: number): Pixels {
  const data = new Uint8Array(width * height * 4).fill(255);
  for (let i = 0; i < width * height; i++) data[i * 4 + 3] = coverage[i] * 255 + 0.5;
  return { width, height, data };
}

/** Whether an image is pixel art: each texel is all but clear or solid. */
export function isHard({ data }: Pixels): boolean {
  for (let i = 3; i < data.length; i += 4) if (data[i] > 24 && data[i] < 232) return false;
  return true;
}

/**
 * A glyph's silhouette, grown by `outline` texels and then blurred as by a CSS shadow of radius `blur`. A hard glyph grows by
 * whole texels with square corners, and any other with round ones.
 */
export function silhouette(
  { pixels, left, top }: GlyphImage,
  hard: boolean,
  outline: number,
  blur: number,
): GlyphImage {
  // Three box filters approximate a Gaussian, here with a standard deviation of half the blur.
  const box = Math.hypot(blur / 2, 0.5) - 0.5;
  const margin = Math.ceil(outline) + 3 * Math.ceil(box);
  const width = pixels.width + 2 * margin;
  const height = pixels.height + 2 * margin;
  const coverage = new Float32Array(width * height);
  for (let y = 0; y < pixels.height; y++)
    for (let x = 0; x < pixels.width; x++) {
      const alpha = pixels.data[(y * pixels.width + x) * 4 + 3] / 255;
      coverage[(y + margin) * width + x + margin] = hard ? Math.round(alpha) : alpha;
    }
  if (outline > 0) dilate(coverage, width, height, outline, hard);
  for (let pass = 0; blur > 0 && pass < 3; pass++) {
    for (let y = 0; y < height; y++) boxBlur(coverage, y * width, 1, width, box);
    for (let x = 0; x < width; x++) boxBlur(coverage, x, width, height, box);
  }
  return { pixels: maskOf(coverage, width, height), left: left - margin, top: top - margin };
}

/**
 * A distance transform by Danielsson's sweeps: each texel takes the nearest ink that a neighbour knows of. Ink's coverage tells how
 * far into its texel the edge lies, which antialiases the result.
 */
function dilate(coverage: Float32Array, width: number, height: number, radius: number, square: boolean): void {
  const nearest = new Int32Array(coverage.length).map((_, i) => (coverage[i] > 0 ? i : -1));
  const distances = coverage.map((ink) => (ink > 0 ? -ink : Infinity));
  const compare = (x: number, y: number, stepX: number, stepY: number): void => {
    if (x + stepX < 0 || x + stepX >= width || y + stepY < 0 || y + stepY >= height) return;
    const at = y * width + x;
    const ink = nearest[at + stepY * width + stepX];
    if (ink < 0 || ink === nearest[at]) return;
    const dx = Math.abs((ink % width) - x);
    const dy = Math.abs(Math.floor(ink / width) - y);
    const distance = (square ? Math.max(dx, dy) : Math.sqrt(dx * dx + dy * dy)) - coverage[ink];
    if (distance >= distances[at]) return;
    distances[at] = distance;
    nearest[at] = ink;
  };
  for (const step of [1, -1]) {
    for (let row = 0; row < height; row++) {
      const y = step > 0 ? row : height - 1 - row;
      for (let x = 0; x < width; x++) {
        compare(x, y, -1, 0);
        for (let side = -1; side <= 1; side++) compare(x, y, side, -step);
      }
      for (let x = width - 1; x >= 0; x--) compare(x, y, 1, 0);
    }
  }
  for (let i = 0; i < coverage.length; i++) coverage[i] = Math.max(0, Math.min(1, radius - distances[i]));
}

/** Blurs one row or column by a running sum. The radius may have a fraction, which weights the two ends. */
function boxBlur(values: Float32Array, start: number, stride: number, count: number, radius: number): void {
  const whole = Math.floor(radius);
  const pad = whole + 1;
  const line = new Float32Array(count + 2 * pad);
  for (let i = 0; i < count; i++) line[pad + i] = values[start + i * stride];
  let sum = 0;
  for (let i = 0; i < whole; i++) sum += line[pad + i];
  for (let i = 0, at = pad; i < count; i++, at++) {
    sum += line[at + whole] - line[at - pad];
    values[start + i * stride] = (sum + (radius - whole) * (line[at - pad] + line[at + pad])) / (2 * radius + 1);
  }
}

/** Leans a glyph to the right about its baseline. A hard glyph's rows move by whole texels. */
export function slant({ pixels, left, top }: GlyphImage, hard: boolean): GlyphImage {
  const { height } = pixels;
  const shiftOf = (row: number): number => -(top + row + 0.5) * SLANT;
  const least = Math.floor(shiftOf(height - 1));
  const width = pixels.width + Math.floor(shiftOf(0)) - least + 1;
  const data = new Uint8Array(width * height * 4);
  for (let y = 0; y < height; y++) {
    const whole = Math.floor(shiftOf(y));
    const fraction = hard ? 0 : shiftOf(y) - whole;
    // The first column is clear margin, so each texel that matters has one to its left.
    for (let x = 1; x < pixels.width; x++) {
      const from = (y * pixels.width + x) * 4;
      const to = (y * width + x + whole - least) * 4;
      const own = pixels.data[from + 3] * (1 - fraction);
      const other = pixels.data[from - 1] * fraction;
      for (let c = 0; c < 3; c++)
        data[to + c] = (pixels.data[from + c] * own + pixels.data[from - 4 + c] * other) / (own + other || 1) + 0.5;
      data[to + 3] = own + other + 0.5;
    }
  }
  return { pixels: { width, height, data }, left: left + least, top };
}
