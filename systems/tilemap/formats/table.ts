import type { LoadedFile } from '../../../engine/assets/loading/files.js';
import { describe, WindhoverError } from '../../../engine/base/errors.js';
import type { MapData } from '../data/map-data.js';
import type { Fields } from './base/fields.js';
import { MapReading } from './base/map-reading.js';
import { readLdtk } from './ldtk/map.js';
import { isLdtk } from './ldtk/project.js';
import { parseDocument } from './tiled/document.js';
import { readTiledMap } from './tiled/map.js';

/** The extensions that only maps have. A file's format is told from its content, whatever its name. */
export const TILE_MAP_EXTENSIONS: readonly string[] = ['tmx', 'tmj', 'ldtk', 'ldtkl'];

/** Reads a Tiled map or a level of an LDtk project, with the files that it names. */
export async function readTileMap(
  file: LoadedFile,
  { level }: { readonly level?: string | number } = {},
): Promise<MapData & { readonly warnings: readonly string[] }> {
  const root = parseDocument(file, 'a tile map');
  const reading = new MapReading(file);
  const map = await read(root, reading, level);
  return { ...map, warnings: reading.warnings };
}

function read(root: Fields, reading: MapReading, level: string | number | undefined): Promise<MapData> {
  const { name } = reading.file;
  if (isLdtk(root)) return readLdtk(root, reading, level);
  // Before Tiled 1.0, JSON had no type.
  const type = root.string(
    'type',
    root.has('layers') ? 'map' : root.has('maps') || root.has('patterns') ? 'world' : '',
  );
  if (type !== 'map') throw new WindhoverError('asset-format', `${name} is ${notMap(type)}.`);
  if (level !== undefined)
    throw new WindhoverError('invalid-value', `${name} is a Tiled map, which has no level ${describe(level)} to pick.`);
  return readTiledMap(root, reading);
}

function notMap(type: string): string {
  if (type === 'world') return 'a Tiled world, which is not supported. Load each of its maps';
  if (type === 'tileset' || type === 'template') return `a Tiled ${type}, not a map. Load a map that uses it`;
  return 'neither a Tiled map nor an LDtk project';
}
