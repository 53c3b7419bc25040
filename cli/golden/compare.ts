import { PNG } from 'pngjs';
import type { Picture } from './picture.js';

/** How far an image may differ from its golden. */
export interface Tolerance {
  /** How far, of 255, any channel of a pixel may be off before the pixel counts as different. The default is 4. */
  readonly color?: number | undefined;
  /** How many pixels may be different. The default is 2. */
  readonly pixels?: number | undefined;
}

/** How two images differ. */
export interface Mismatch {
  /** Completes "The picture does not match its golden: ". */
  readonly summary: string;
  /** A PNG: the golden faded, with the pixels that differ in red. */
  readonly difference: Uint8Array;
}

/** Compares two images, and returns nothing if they match within the tolerance. */
export function compare(
  expected: Picture,
  actual: Picture,
  { color = 4, pixels = 2 }: Tolerance,
): Mismatch | undefined {
  const [width, height] = (['width', 'height'] as const).map((side) => Math.max(expected[side], actual[side]));
  const image = new PNG({ width, height });
  const box = { left: width, top: height, right: 0, bottom: 0 };
  let count = 0;
  let worst = 0;
  for (let y = 0; y < height; y++) {
    for (let x = 0; x < width; x++) {
      const distance = distanceAt(expected, actual, x, y);
      const at = (y * width + x) * 4;
      const shade = distance > color ? 0 : 200 + expected.data[(y * expected.width + x) * 4 + 1] / 5;
      image.data[at] = distance > color ? 255 : shade;
      image.data[at + 1] = image.data[at + 2] = shade;
      image.data[at + 3] = 255;
      if (distance <= color) continue;
      count++;
      worst = Math.max(worst, distance);
      box.left = Math.min(box.left, x);
      box.top = Math.min(box.top, y);
      box.right = Math.max(box.right, x);
      box.bottom = y;
    }
  }
  const sameSize = expected.width === actual.width && expected.height === actual.height;
  if (sameSize && count <= pixels) return undefined;
  const summary = sameSize
    ? `${count.toLocaleString('en')} ${count === 1 ? 'pixel differs' : 'pixels differ'}, by up to ${worst} of 255, between (${box.left}, ${box.top}) and (${box.right}, ${box.bottom})`
    : `it is ${actual.width}x${actual.height}, and the golden is ${expected.width}x${expected.height}`;
  return { summary, difference: PNG.sync.write(image) };
}

/** The largest difference in any channel. Colours are premultiplied, since a transparent pixel's cannot be seen. */
function distanceAt(a: Picture, b: Picture, x: number, y: number): number {
  if (x >= Math.min(a.width, b.width) || y >= Math.min(a.height, b.height)) return Infinity;
  const i = (y * a.width + x) * 4;
  const j = (y * b.width + x) * 4;
  let max = Math.abs(a.data[i + 3] - b.data[j + 3]);
  for (let k = 0; k < 3; k++)
    max = Math.max(max, Math.abs(a.data[i + k] * a.data[i + 3] - b.data[j + k] * b.data[j + 3]) / 255);
  return Math.round(max);
}
