import { WindhoverError } from '../../base/errors.js';
import type { Pixels } from '../images/pixels.js';
import { addressOf, assertNotHtml, fetchFile, type LoadedFile } from '../loading/files.js';
import { requireWithin } from '../loading/limits.js';
import { decodeImage } from '../textures/load-texture.js';
import { BitmapFont, type Page } from './bitmap-font.js';
import { parseFontFile } from './parse.js';

/** Reads a BMFont file, and the pages that its characters are on. */
export async function readBitmapFont(source: LoadedFile): Promise<BitmapFont> {
  assertNotHtml(source, 'a BMFont');
  const file = parseFontFile(source.bytes, source.name);
  const inked = [...file.chars].filter(([, { width, height }]) => width * height > 0);
  const paths = new Map<number, string>();
  for (const [id, { page, place }] of inked) {
    const path = file.pages.get(page);
    if (!path) throw formatError(`${place()}: character ${id} is on page ${page}, which the font does not list.`);
    if (/\.(tga|dds)$/i.test(path))
      throw formatError(`${source.name}: its page ${path} is TGA or DDS, which is not supported. Export it as PNG.`);
    paths.set(page, path);
  }
  const images = await Promise.all([...paths.values()].map((path) => fetchPage(source, path)));
  const pages = new Map<number, Page>();
  let texels = 0;
  for (const [i, id] of [...paths.keys()].entries()) {
    const pixels = await decodeImage(images[i]);
    texels += pixels.width * pixels.height;
    requireWithin(source.reading.limits, 'texels', texels, source.name);
    pages.set(id, { width: pixels.width, height: pixels.height, data: pixels.data, grey: isGrey(pixels) });
  }
  for (const [id, { x, y, width, height, page, place }] of inked) {
    const image = pages.get(page) as Page;
    if (x + width > image.width || y + height > image.height)
      throw formatError(
        `${place()}: character ${id} reaches outside ${nameOf(paths.get(page) as string)}, which is ${image.width}x${image.height}.`,
      );
  }
  return new BitmapFont(source.name, file, pages);
}

function fetchPage(source: LoadedFile, path: string): Promise<LoadedFile> {
  return path.startsWith('data:') ? fetchFile(addressOf(path), source.reading) : source.sideFile(path);
}

function nameOf(path: string): string {
  return path.startsWith('data:') ? 'its embedded page' : path;
}

/** Whether an image is grey, and its alpha is all 0 or all 255 and so says nothing. */
function isGrey({ data }: Pixels): boolean {
  for (let i = 0; i < data.length; i += 4)
    if (data[i + 3] !== data[3] || data[i] !== data[i + 1] || data[i] !== data[i + 2]) return false;
  return data[3] % 255 === 0;
}

function formatError(message: string): Error {
  return new WindhoverError('asset-format', message);
}
