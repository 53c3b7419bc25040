import { imageDimensionsFromData } from 'image-dimensions';
import { decodeImageBytes } from '#decode-image';
import { WindhoverError } from '../errors.js';
import { requireWithin } from '../formats/limits.js';
import { isWebPage, type LoadedFile } from './files.js';
import { type AssetOptions, type AssetSource, loadAsset } from './loading.js';
import type { Pixels } from './pixels.js';
import { SAMPLING_KEYS, type Sampling, samplingOf, Texture, type TextureOptions } from './texture.js';

/** Loads an image. A relative URL is resolved against the page, or in Node against the working directory. */
export async function loadTexture(from: AssetSource, options: TextureOptions & AssetOptions = {}): Promise<Texture> {
  const sampling = samplingAmong(options);
  return loadAsset(
    'loadTexture',
    from,
    options,
    SAMPLING_KEYS,
    async (file) => new Texture(await decodeImage(file), sampling),
  );
}

/** The sampling that a loader's options ask for. */
export function samplingAmong(options: TextureOptions): Sampling {
  return samplingOf(Object.fromEntries(Object.entries(options ?? {}).filter(([key]) => SAMPLING_KEYS.includes(key))));
}

/** Decodes an image file. A `raw` one keeps its bytes, whatever its colour profile and however clear a texel is. */
export async function decodeImage(
  { name, bytes, type, reading }: Pick<LoadedFile, 'name' | 'bytes' | 'type' | 'reading'>,
  raw = false,
): Promise<Pixels> {
  const refuse = (reason: string, cause?: unknown): Error =>
    new WindhoverError('asset-decode', `Cannot decode ${name}: ${reason}.`, { cause });
  if (bytes.length === 0) throw refuse('the file is empty');
  if (isWebPage(bytes)) throw refuse('it is a web page, not an image. The server may have no file at that address');
  try {
    const { width = 0, height = 0 } = imageDimensionsFromData(bytes) ?? {};
    requireWithin(reading.limits, 'texels', width * height, `${name}, at ${width}x${height},`);
    return await decodeImageBytes(bytes, type, raw);
  } catch (cause) {
    if (cause instanceof WindhoverError) throw cause;
    throw refuse('it is damaged, or not an image in a format that can be read here', cause);
  }
}
