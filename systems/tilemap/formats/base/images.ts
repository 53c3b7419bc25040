import { imageDimensionsFromData } from 'image-dimensions';
import type { LoadedFile } from '../../../../engine/assets/loading/files.js';
import { decodeImage } from '../../../../engine/assets/textures/load-texture.js';
import { WindhoverError } from '../../../../engine/base/errors.js';
import type { ImageData } from '../../data/map-data.js';
import { cached, type MapReading } from './map-reading.js';
import { resolvePath } from './paths.js';

/** A map's images. Each is decoded once, and one that is missing or broken is null, with a warning. */
export class MapImages {
  private readonly reading: MapReading;
  private readonly files = new Map<string, Promise<ImageData | null>>();
  private readonly keyed = new Map<ImageData, Map<string, ImageData>>();

  constructor(reading: MapReading) {
    this.reading = reading;
  }

  /** The image that `from` names. */
  load(from: LoadedFile, path: string): Promise<ImageData | null> {
    return cached(this.files, resolvePath(from.name, path), () =>
      this.reading
        .open(from, path)
        .then(({ name, bytes }) => this.decode(name, bytes))
        .catch((error: unknown) => this.missing(from, error)),
    );
  }

  /** An image whose bytes are inside `from`. */
  embedded(from: LoadedFile, name: string, bytes: Uint8Array<ArrayBuffer>): Promise<ImageData | null> {
    return this.decode(name, bytes).catch((error: unknown) => this.missing(from, error));
  }

  /** A copy of an image in which the opaque texels of one colour, '#rrggbb', are clear. */
  withColorKey(image: ImageData, color: string): ImageData {
    const copies = cached(this.keyed, image, () => new Map<string, ImageData>());
    return cached(copies, color, () => {
      const { width, height } = image.pixels;
      this.reading.countTexels(image.name, width * height);
      const data = new Uint8ClampedArray(image.pixels.data);
      const [key] = new Uint32Array(Uint8Array.of(...rgbOf(color), 255).buffer);
      const texels = new Uint32Array(data.buffer);
      for (let i = 0; i < texels.length; i++) if (texels[i] === key) texels[i] = 0;
      return { name: image.name, pixels: { width, height, data } };
    });
  }

  private async decode(name: string, bytes: Uint8Array<ArrayBuffer>): Promise<ImageData> {
    const stated = statedTexels(bytes);
    this.reading.countTexels(name, stated);
    // Neither editor applies EXIF orientation.
    const pixels = await decodeImage({ name, bytes, reading: this.reading.file.reading }, false);
    this.reading.countTexels(name, pixels.width * pixels.height - stated);
    return { name, pixels };
  }

  private missing(from: LoadedFile, error: unknown): null {
    if (!(error instanceof WindhoverError) || (error.code !== 'asset-fetch' && error.code !== 'asset-decode'))
      throw error;
    this.reading.incomplete = true;
    const text = `${error.message} What uses it is not drawn.`;
    this.reading.warn(`${from.name} ${text}`, { place: () => from.name }, text);
    return null;
  }
}

/** The bytes of a colour that starts '#rrggbb'. */
export function rgbOf(color: string): number[] {
  return [1, 3, 5].map((at) => Number.parseInt(color.slice(at, at + 2), 16));
}

/** The size in an image's header, or 0 if that cannot be read. */
function statedTexels(bytes: Uint8Array): number {
  try {
    const { width = 0, height = 0 } = imageDimensionsFromData(bytes) ?? {};
    return width * height;
  } catch {
    return 0;
  }
}
