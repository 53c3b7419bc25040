import { checkKeys } from '../checks.js';
import { WindhoverError } from '../errors.js';
import { fetchFile, isWebPage, type LoadedFile, requireNotAborted } from './files.js';
import { type Pixels, readPixels } from './pixels.js';
import { samplingOf, Texture, type TextureOptions } from './texture.js';

/** What every loader takes. */
export interface AssetOptions {
  /** Cancels the load; `world.signal` does so when the scene goes. */
  readonly signal?: AbortSignal;
}

/** Loads any image that the browser can decode. A relative URL is resolved against the page. */
export async function loadTexture(url: string | URL, options: TextureOptions & AssetOptions = {}): Promise<Texture> {
  checkKeys('loadTexture', options, ['filter', 'wrap', 'mipmaps', 'signal']);
  const { signal, ...textureOptions } = options;
  const sampling = samplingOf(textureOptions);
  const file = await fetchFile(url, signal);
  const pixels = await decodeImage(file);
  requireNotAborted(file.name, signal);
  return new Texture(pixels, sampling);
}

/** Decodes an image file with the browser's own decoders. */
export async function decodeImage({ name, bytes, type }: LoadedFile): Promise<Pixels> {
  const refuse = (reason: string, cause?: unknown): Error =>
    new WindhoverError('asset-decode', `Cannot decode ${name}: ${reason}.`, { cause });
  if (bytes.length === 0) throw refuse('the file is empty');
  if (isWebPage(bytes)) throw refuse('it is a web page, not an image. The server may have no file at that address');
  if (typeof createImageBitmap !== 'function') throw refuse('decoding an image needs a browser');
  let image: ImageBitmap | HTMLImageElement;
  try {
    const isVector = type.includes('svg') || /<svg[\s>]/.test(new TextDecoder().decode(bytes.subarray(0, 1024)));
    const bitmap = (): Promise<ImageBitmap> => createImageBitmap(new Blob([bytes]));
    image = await (isVector ? decodeVector(bytes).catch(bitmap) : bitmap());
  } catch (cause) {
    throw refuse('it is damaged, or not an image in a format that this browser reads', cause);
  }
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
