import { checkNumber } from '../../base/checks.js';
import { invalid, isList, messageOf, WindhoverError } from '../../base/errors.js';
import { createContext2d, readContext2d } from './canvas-2d.js';

/** An image as bytes of sRGB red, green and blue and straight alpha, row by row from the top left. */
export interface Pixels {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8Array | Uint8ClampedArray;
}

/** What a texture can be made from. */
export type TextureSource =
  | HTMLCanvasElement
  | OffscreenCanvas
  | HTMLImageElement
  | ImageBitmap
  | { readonly width: number; readonly height: number; readonly data: ArrayLike<number> };

/** An image's transparency: none, cut-out holes with at most a soft edge, or broad translucent areas. */
export type Coverage = 'opaque' | 'cutout' | 'translucent';

/** From this alpha up, a texel can be picked and collided with. */
export const SOLID_ALPHA = 128;

/** The most pixels that iOS allows a canvas. */
const CANVAS_PIXELS = 2 ** 24;

/** The pixels of a source as it is now. A byte array is shared, not copied. */
export function readPixels(source: TextureSource): Pixels {
  if (typeof source !== 'object' || source === null || !('width' in source)) {
    throw invalid(
      "A texture's source",
      'a canvas, an image or { width, height, data } (loadTexture takes a URL)',
      source,
    );
  }
  if ('naturalWidth' in source && source.naturalWidth === 0) {
    throw new WindhoverError(
      'asset-decode',
      `The image ${source.src} has not loaded. Await image.decode(), or use loadTexture.`,
    );
  }
  const size = 'naturalWidth' in source ? { width: source.naturalWidth, height: source.naturalHeight } : source;
  const width = checkNumber("A texture's width", size.width, { min: 1, integer: true });
  const height = checkNumber("A texture's height", size.height, { min: 1, integer: true });
  if ('data' in source) return { width, height, data: toBytes(source.data, width, height) };
  try {
    return { width, height, data: drawAndRead(source, width, height) };
  } catch (cause) {
    throw new WindhoverError(
      'asset-decode',
      `The pixels of a ${width}x${height} image cannot be read: ${messageOf(cause)}`,
      { cause },
    );
  }
}

/** Classifies an image by its alpha, which decides how it is drawn. */
export function coverageOf({ data }: Pixels): Coverage {
  let solid = 0;
  let clear = 0;
  for (let i = 3; i < data.length; i += 4) {
    if (data[i] === 255) solid++;
    else if (data[i] === 0) clear++;
  }
  const partial = data.length / 4 - solid - clear;
  if (partial + clear === 0) return 'opaque';
  return partial <= solid / 2 ? 'cutout' : 'translucent';
}

/** An image that is too large for a canvas goes through one in strips. */
function drawAndRead(source: CanvasImageSource, width: number, height: number): Pixels['data'] {
  const rows = Math.min(height, Math.floor(CANVAS_PIXELS / width));
  const context = createContext2d(width, rows);
  if (!context) throw new Error('the browser gave no 2D canvas');
  const strip = (top: number): Pixels['data'] => {
    context.clearRect(0, 0, width, rows);
    context.drawImage(source, 0, -top, width, height);
    return readContext2d(context, width, Math.min(rows, height - top)).data;
  };
  if (rows === height) return strip(0);
  const data = new Uint8ClampedArray(width * height * 4);
  for (let top = 0; top < height; top += rows) data.set(strip(top), top * width * 4);
  return data;
}

function toBytes(data: ArrayLike<number>, width: number, height: number): Pixels['data'] {
  const length = width * height * 4;
  if (!isList(data) || data.length !== length) {
    throw invalid(`The data of a ${width}x${height} texture`, `${length} bytes (RGBA)`, data);
  }
  if (data instanceof Uint8Array || data instanceof Uint8ClampedArray) return data;
  for (let i = 0; i < length; i++) {
    if (!(data[i] >= 0 && data[i] <= 255)) throw invalid(`A texture's data[${i}]`, 'a byte from 0 to 255', data[i]);
  }
  return Uint8ClampedArray.from(data);
}
