import type { Pixels } from './pixels.js';

/** Decodes an image file as a browser would: turned upright, and in sRGB. The package's "imports" pick this in Node. */
export async function decodeImageBytes(bytes: Uint8Array<ArrayBuffer>, _type: string, raw: boolean): Promise<Pixels> {
  const { default: sharp } = await import('sharp');
  const { data, info } = await sharp(bytes, { autoOrient: !raw, ignoreIcc: raw, limitInputPixels: false })
    .toColourspace('srgb')
    .ensureAlpha()
    .raw()
    .toBuffer({ resolveWithObject: true });
  return { width: info.width, height: info.height, data: new Uint8ClampedArray(data) };
}
