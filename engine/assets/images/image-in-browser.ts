import { type BitmapReader, readThroughVideoFrame, readThroughWebGl } from './bitmap-readers.js';
import { isReadbackSpoofed } from './canvas-2d.js';
import type { SizedSvg } from './formats/svg.js';
import { type Pixels, readPixels } from './pixels.js';

const AS_STORED = { colorSpaceConversion: 'none', premultiplyAlpha: 'none' } as const;

/** A PNG of one transparent and one nearly transparent texel, and its expected bytes. */
const PROBE = 'iVBORw0KGgoAAAANSUhEUgAAAAIAAAABCAYAAAD0In+KAAAAEUlEQVR4AWM4kWLEwFXxjBkADZACytR8qAIAAAAASUVORK5CYII=';
const PROBE_TEXELS = '200,100,50,0,10,120,230,3';

/** Whether each reader that has been tried gave the probe back exactly. */
const probeResults = new Map<BitmapReader, Promise<boolean>>();

/** Decodes an image file with the browser's own decoders. */
export async function decodeImageBytes(bytes: Uint8Array<ArrayBuffer>, svg?: SizedSvg): Promise<Pixels> {
  const vector = svg && (await decodeSvg(svg.write(1)));
  if (vector && !isReadbackSpoofed()) return readPixels(vector);
  const bitmap = await createImageBitmap(vector ?? new Blob([bytes]), AS_STORED);
  // AVIF's rotation is part of the image, and a video frame would leave it undone.
  const mayBeRotated = /^ftyp.*(irot|imir)/s.test(String.fromCharCode(...bytes.subarray(4, 4096)));
  try {
    for (const read of mayBeRotated ? [readThroughWebGl] : [readThroughVideoFrame, readThroughWebGl]) {
      try {
        if (await isExact(read)) return { width: bitmap.width, height: bitmap.height, data: await read(bitmap) };
      } catch {
        // This image is past that reader's limits, and the next may take it.
      }
    }
    // The last resort: a 2D canvas premultiplies alpha, which loses the colour of transparent texels.
    return readPixels(bitmap);
  } finally {
    bitmap.close();
  }
}

/** A browser may lack a reader, premultiply in it, or spoof it against fingerprinting, so each is tested with the probe. */
function isExact(read: BitmapReader): Promise<boolean> {
  const probe = async (): Promise<boolean> => {
    const file = Uint8Array.from(atob(PROBE), (letter) => letter.charCodeAt(0));
    return (await read(await createImageBitmap(new Blob([file]), AS_STORED))).join() === PROBE_TEXELS;
  };
  // A failure may be temporary, such as a context loss, so it is not cached.
  const result = probeResults.get(read) ?? probe().catch(() => !probeResults.delete(read));
  probeResults.set(read, result);
  return result;
}

/** Browsers decode SVG only through an image element. */
async function decodeSvg(bytes: Uint8Array<ArrayBuffer>): Promise<HTMLImageElement> {
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([bytes], { type: 'image/svg+xml' }));
  try {
    await image.decode();
    return image;
  } finally {
    URL.revokeObjectURL(image.src);
  }
}
