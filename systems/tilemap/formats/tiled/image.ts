import { parseSliced } from '../../../../engine/assets/loading/files.js';
import type { ImageData } from '../../data/map-data.js';
import type { Fields } from '../base/fields.js';
import { decodeBase64 } from './cells/base64.js';
import { colorOf } from './properties.js';
import type { TiledFile } from './tiled-file.js';

/** Whether a tileset, a tile or an image layer names or holds an image. */
export function hasImage(owner: Fields): boolean {
  return Boolean(owner.raw('image') || owner.raw('imagedata'));
}

/** Its image, with any colour key applied if `keyed`. Null if it has none, or that cannot be loaded. */
export async function imageOf(owner: Fields, source: TiledFile, keyed = true): Promise<ImageData | null> {
  if (!hasImage(owner)) return null;
  const { file, images } = source;
  const path = owner.string('image', '');
  const key = keyed && colorOf(owner, 'transparentcolor', source);
  const base64 = path ? /^data:[^,]*;base64,(.*)/s.exec(path)?.[1] : owner.string('imagedata');
  const bytes = base64 === undefined ? undefined : await parseSliced(file, decodeBase64(base64, owner));
  const image = await (bytes ? images.embedded(file, `an image in ${file.name}`, bytes) : images.load(file, path));
  return image && key ? images.withColorKey(image, key) : image;
}
