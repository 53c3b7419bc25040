import { assertNotHtml } from '../../../engine/assets/loading/files.js';
import {
  type AssetOptions,
  type AssetSource,
  loadAsset,
  sourceAmong,
} from '../../../engine/assets/loading/load-asset.js';
import { samplingAmong } from '../../../engine/assets/textures/load-texture.js';
import type { TextureOptions } from '../../../engine/assets/textures/texture.js';
import type { TileMapSource } from '../../../engine/assets/tile-map.js';
import { readTileMap, TILE_MAP_EXTENSIONS } from '../formats/table.js';
import { MapSource } from './map-source.js';

/** What `loadTileMap` takes. Its `filter` is 'nearest' by default. */
export interface TileMapOptions extends AssetOptions, Pick<TextureOptions, 'filter' | 'mipmaps'> {
  /** The name or index of an LDtk project's level; by default the first. */
  readonly level?: string | number;
}

/**
 * Loads a Tiled map (TMX or JSON) or a level of an LDtk project, with its tilesets, templates and images. A missing image
 * is not a failure: it is listed in the result's `warnings`.
 */
export async function loadTileMap(
  from: AssetSource | Iterable<File>,
  options: TileMapOptions = {},
): Promise<TileMapSource> {
  const sampling = samplingAmong({ ...options, filter: options?.filter ?? 'nearest' });
  const source = sourceAmong(projectFirst(from), 'tile map', [...TILE_MAP_EXTENSIONS, 'json']);
  return loadAsset('loadTileMap', source, options, ['level', 'filter', 'mipmaps'], async (file) => {
    assertNotHtml(file, 'a tile map');
    return new MapSource(await readTileMap(file, options), sampling);
  });
}

/** Among dropped files, a map goes before its JSON tilesets, and an LDtk project before its levels. */
function projectFirst(from: AssetSource | Iterable<File>): AssetSource | Iterable<File> {
  if (typeof from !== 'object' || !from || !(Symbol.iterator in from)) return from;
  const isPart = (file: File): number => Number(/\.(json|ldtkl)$/i.test(file?.name));
  return [...from].sort((a, b) => isPart(a) - isPart(b));
}
