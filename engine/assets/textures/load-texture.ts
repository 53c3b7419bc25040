import { imageDimensionsFromData } from 'image-dimensions';
import { decodeImageBytes } from '#decode-image';
import { WindhoverError } from '../../base/errors.js';
import { bmpSize } from '../images/formats/bmp.js';
import { stripMetadata } from '../images/formats/metadata.js';
import { sizeSvg } from '../images/formats/svg.js';
import { orient } from '../images/orientation.js';
import type { Pixels } from '../images/pixels.js';
import { isWebPage, type LoadedFile } from '../loading/files.js';
import { requireWithin } from '../loading/limits.js';
import { type AssetOptions, type AssetSource, loadAsset } from '../loading/load-asset.js';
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

/** Decodes an image file to its stored texels, ignoring its colour profile. EXIF orientation is applied only if `upright`. */
export async function decodeImage(
  { name, bytes, reading }: Pick<LoadedFile, 'name' | 'bytes' | 'reading'>,
  upright = true,
): Promise<Pixels> {
  const decodeError = (reason: string, cause?: unknown): Error =>
    new WindhoverError('asset-decode', `Cannot decode ${name}: ${reason}.`, { cause });
  if (bytes.length === 0) throw decodeError('the file is empty');
  if (isWebPage(bytes))
    throw decodeError('it is a web page, not an image. The server may have no file at that address');
  try {
    const svg = sizeSvg(bytes);
    const { width = 0, height = 0 } = svg ?? bmpSize(bytes) ?? imageDimensionsFromData(bytes) ?? {};
    requireWithin(reading.limits, 'texels', width * height, `${name}, at ${width}x${height},`);
    const stripped = stripMetadata(bytes);
    return orient(await decodeImageBytes(stripped.bytes, svg), upright ? stripped.orientation : 1);
  } catch (cause) {
    if (cause instanceof WindhoverError) throw cause;
    throw decodeError('it is damaged, or not an image in a format that can be read here', cause);
  }
}
