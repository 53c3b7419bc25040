import type { Pixels } from './pixels.js';

/** Rotates and mirrors an image by its EXIF orientation, from 1 to 8. */
export function orient(stored: Pixels, orientation: number): Pixels {
  if (orientation === 1) return stored;
  // From 5 on, rows become columns. The flips are of the stored image's axes.
  const transposed = orientation > 4;
  const stepX = [2, 3, 7, 8].includes(orientation) ? -1 : 1;
  const stepY = [3, 4, 6, 7].includes(orientation) ? -stored.width : stored.width;
  const first = (stepX < 0 ? stored.width - 1 : 0) + (stepY < 0 ? (stored.height - 1) * stored.width : 0);
  const [width, height] = transposed ? [stored.height, stored.width] : [stored.width, stored.height];
  const [columnStep, rowStep] = transposed ? [stepY, stepX] : [stepX, stepY];
  const from = new Uint32Array(stored.data.buffer, stored.data.byteOffset, width * height);
  const texels = new Uint32Array(width * height);
  for (let y = 0, to = 0; y < height; y++)
    for (let x = 0; x < width; x++) texels[to++] = from[first + y * rowStep + x * columnStep];
  return { width, height, data: new Uint8ClampedArray(texels.buffer) };
}
