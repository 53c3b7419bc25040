import { checkKeys } from '../../base/checks.js';
import { invalid, WindhoverError } from '../../base/errors.js';
import { type Pixels, readPixels, type TextureSource } from '../images/pixels.js';
import { ASSET_KEYS, type AssetOptions, type AssetSource } from '../loading/load-asset.js';
import { loadTexture } from './load-texture.js';

/** A cube map, as six square faces seen from inside: right, left, top, bottom, front (towards -Z) and back. */
export class CubeTexture {
  readonly faces: readonly Pixels[];
  /** The side of a face, in texels. */
  readonly size: number;

  /** @internal */
  constructor(faces: readonly Pixels[]) {
    this.faces = faces;
    this.size = faces[0].width;
    if (faces.every(({ width, height }) => width === this.size && height === this.size)) return;
    const sizes = faces.map(({ width, height }) => `${width}x${height}`).join(', ');
    throw new WindhoverError('invalid-value', `A cube texture's faces must be squares of one size, but are ${sizes}.`);
  }
}

/** Makes a cube texture from six images, or from one that has them in a row or a column. */
export function createCubeTexture(source: TextureSource | readonly TextureSource[]): CubeTexture {
  if (!Array.isArray(source)) return new CubeTexture(splitFaces(readPixels(source as TextureSource)));
  if (source.length !== 6) throw invalid("A cube texture's faces", 'six images', source);
  return new CubeTexture(source.map(readPixels));
}

/** Loads a cube texture from six files, or from one that has them in a row or a column. */
export async function loadCubeTexture(
  urls: AssetSource | readonly AssetSource[],
  options: AssetOptions = {},
): Promise<CubeTexture> {
  checkKeys('loadCubeTexture', options, ASSET_KEYS);
  if (Array.isArray(urls) && urls.length !== 6) throw invalid("A cube texture's faces", 'six URLs', urls);
  const images = await Promise.all([urls].flat().map((url) => loadTexture(url, options)));
  return createCubeTexture(Array.isArray(urls) ? images : images[0]);
}

function splitFaces({ width, height, data }: Pixels): Pixels[] {
  const size = Math.min(width, height);
  if (Math.max(width, height) !== 6 * size) {
    throw new WindhoverError(
      'invalid-value',
      `One image for a cube texture must be six squares in a row or a column, but is ${width}x${height}. A panorama is a plain texture.`,
    );
  }
  return Array.from({ length: 6 }, (_, face) => {
    const first = width > height ? face * size : face * size * width;
    const square = new Uint8Array(size * size * 4);
    for (let y = 0; y < size; y++)
      square.set(data.subarray((first + y * width) * 4, (first + y * width + size) * 4), y * size * 4);
    return { width: size, height: size, data: square };
  });
}
