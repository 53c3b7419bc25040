import gifenc, { type Palette } from 'gifenc';

/** Bayer's ordered dither. Unlike error diffusion, it does not shimmer from frame to frame. */
const BAYER = [0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5];

/** How far, of 255, dithering may push a channel either way. */
const SPREAD = 6;

/** The palette entry that lets the frame before show through. */
const UNCHANGED = 255;

/** Encodes a looping GIF frame by frame. Each has its own palette, spent on the pixels that changed. */
export class GifFrames {
  private readonly encoder = gifenc.GIFEncoder({ auto: false });
  private readonly width: number;
  private readonly height: number;
  private readonly fps: number;
  private previous: Uint32Array | undefined;
  private count = 0;

  constructor(width: number, height: number, fps: number) {
    this.width = width;
    this.height = height;
    this.fps = fps;
    this.encoder.writeHeader();
  }

  /** Takes opaque RGBA bytes, and returns the next bytes of the file. */
  add(rgba: Uint8Array): Uint8Array {
    const { previous, width, height, fps } = this;
    const pixels = new Uint32Array(new Uint8Array(rgba).buffer);
    const changed = previous ? pixels.filter((pixel, i) => pixel !== previous[i]) : pixels;
    const palette = paletteOf(changed);
    const indices = toIndices(pixels, previous, palette, width);
    while (palette.length <= UNCHANGED) palette.push([0, 0, 0]);
    // Delays are whole hundredths of a second, so each makes up for the rounding of those before.
    const [start, end] = [this.count, ++this.count].map((frame) => Math.round((frame * 100) / fps));
    this.encoder.writeFrame(indices, width, height, {
      first: !previous,
      palette,
      delay: (end - start) * 10,
      transparent: Boolean(previous),
      transparentIndex: UNCHANGED,
      dispose: 1,
    });
    this.previous = pixels;
    return this.drain();
  }

  /** Returns the last bytes of the file. */
  end(): Uint8Array {
    this.encoder.finish();
    return this.drain();
  }

  private drain(): Uint8Array {
    const bytes = this.encoder.bytes();
    this.encoder.reset();
    return bytes;
  }
}

/** The exact colours if they fit, and otherwise a quantised palette. */
function paletteOf(pixels: Uint32Array): Palette {
  const colors = new Set<number>();
  for (let i = 0; i < pixels.length && colors.size <= UNCHANGED; i++) colors.add(pixels[i]);
  if (colors.size > UNCHANGED) return gifenc.quantize(new Uint8Array(pixels.buffer), UNCHANGED);
  return [...colors].map((color) => [color & 255, (color >> 8) & 255, (color >> 16) & 255]);
}

function toIndices(
  pixels: Uint32Array,
  previous: Uint32Array | undefined,
  palette: Palette,
  width: number,
): Uint8Array {
  const exact = new Map(palette.map(([r, g, b], index) => [r | (g << 8) | (b << 16), index]));
  // By the top six bits of each channel.
  const nearest = new Int16Array(2 ** 18).fill(-1);
  const nearestTo = (pixel: number, push: number): number => {
    const cell = (shift: number): number => Math.min(255, Math.max(0, ((pixel >> shift) & 255) + push)) >> 2;
    const key = cell(0) | (cell(8) << 6) | (cell(16) << 12);
    if (nearest[key] < 0)
      nearest[key] = gifenc.nearestColorIndex(
        palette,
        [0, 8, 16].map((shift) => cell(shift) * 4 + 1.5),
      );
    return nearest[key];
  };
  const indices = new Uint8Array(pixels.length).fill(UNCHANGED);
  for (let i = 0; i < pixels.length; i++) {
    const pixel = pixels[i];
    if (pixel === previous?.[i]) continue;
    const plain = exact.get(pixel & 0xffffff) ?? nearestTo(pixel, 0);
    // A flat area whose colour is almost in the palette is not dithered.
    const isClose = palette[plain].every((channel, k) => Math.abs(channel - ((pixel >> (8 * k)) & 255)) <= 2);
    const push = (BAYER[(((i / width) & 3) << 2) | ((i % width) & 3)] / 7.5 - 1) * SPREAD;
    indices[i] = isClose ? plain : nearestTo(pixel, push);
  }
  return indices;
}
