import { type Pixels, readPixels } from './pixels.js';

/** Decodes an image file with the browser's own decoders. `type` is its media type, where one is known. */
export async function decodeImageBytes(bytes: Uint8Array<ArrayBuffer>, type: string, raw: boolean): Promise<Pixels> {
  if (raw) return decodeRaw(bytes);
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

/** A 2D canvas premultiplies, which loses the colour of clear texels. A video frame does not. */
async function decodeRaw(bytes: Uint8Array<ArrayBuffer>): Promise<Pixels> {
  const image = await createImageBitmap(new Blob([bytes]), { colorSpaceConversion: 'none', premultiplyAlpha: 'none' });
  const frame = typeof VideoFrame === 'function' ? new VideoFrame(image, { timestamp: 0 }) : undefined;
  try {
    const format = frame?.format ?? '';
    if (!frame || !/^(RGB|BGR)[AX]$/.test(format)) return readPixels(image);
    const data = new Uint8ClampedArray(image.width * image.height * 4);
    await frame.copyTo(data);
    const [swapped, opaque] = [format[0] === 'B', format[3] === 'X'];
    for (let at = 0; (swapped || opaque) && at < data.length; at += 4) {
      const first = data[at];
      if (swapped) data[at] = data[at + 2];
      if (swapped) data[at + 2] = first;
      if (opaque) data[at + 3] = 255;
    }
    return { width: image.width, height: image.height, data };
  } finally {
    frame?.close();
    image.close();
  }
}
