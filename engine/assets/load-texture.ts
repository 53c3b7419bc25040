import { decodeImageBytes } from '#decode-image';
import { checkKeys } from '../checks.js';
import { WindhoverError } from '../errors.js';
import { fetchFile, isWebPage, type LoadedFile, requireNotAborted } from './files.js';
import type { Pixels } from './pixels.js';
import { SAMPLING_KEYS, samplingOf, Texture, type TextureOptions } from './texture.js';

/** What every loader takes. */
export interface AssetOptions {
  /** Cancels the load; `world.signal` does so when the scene goes. */
  readonly signal?: AbortSignal;
}

/** Loads an image. A relative URL is resolved against the page, or in Node against the working directory. */
export async function loadTexture(url: string | URL, options: TextureOptions & AssetOptions = {}): Promise<Texture> {
  checkKeys('loadTexture', options, [...SAMPLING_KEYS, 'signal']);
  const { signal, ...textureOptions } = options;
  const sampling = samplingOf(textureOptions);
  const file = await fetchFile(url, signal);
  const pixels = await decodeImage(file);
  requireNotAborted(file.name, signal);
  return new Texture(pixels, sampling);
}

/** Decodes an image file. */
export async function decodeImage({ name, bytes, type }: LoadedFile): Promise<Pixels> {
  const refuse = (reason: string, cause?: unknown): Error =>
    new WindhoverError('asset-decode', `Cannot decode ${name}: ${reason}.`, { cause });
  if (bytes.length === 0) throw refuse('the file is empty');
  if (isWebPage(bytes)) throw refuse('it is a web page, not an image. The server may have no file at that address');
  try {
    return await decodeImageBytes(bytes, type);
  } catch (cause) {
    if (cause instanceof WindhoverError) throw cause;
    throw refuse('it is damaged, or not an image in a format that can be read here', cause);
  }
}
