import { type Pixels, readPixels } from './pixels.js';

/** Decodes an image file with the browser's own decoders. `type` is its media type, where one is known. */
export async function decodeImageBytes(bytes: Uint8Array<ArrayBuffer>, type: string): Promise<Pixels> {
  const isVector = type.includes('svg') || /<svg[\s>]/.test(new TextDecoder().decode(bytes.subarray(0, 1024)));
  const bitmap = (): Promise<ImageBitmap> => createImageBitmap(new Blob([bytes]));
  const image = await (isVector ? decodeVector(bytes).catch(bitmap) : bitmap());
  try {
    return readPixels(image);
  } finally {
    if ('close' in image) image.close();
  }
}

/** Browsers decode SVG only through an image element. */
async function decodeVector(bytes: Uint8Array<ArrayBuffer>): Promise<HTMLImageElement> {
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([bytes], { type: 'image/svg+xml' }));
  try {
    await image.decode();
    return image;
  } finally {
    URL.revokeObjectURL(image.src);
  }
}
