import type { Rect } from '../../data/grid.js';
import { ObjectRef, type PropertiesData, type PropertyData } from '../../data/map-data.js';
import type { Fields } from '../base/fields.js';
import { MAX_PIXELS } from '../base/tile-lookup.js';
import type { Project } from './project.js';

/** The fields of an entity or a level. */
export function fieldValues(owner: Fields, project: Project): PropertiesData {
  return Object.fromEntries(
    owner
      .records('fieldInstances')
      .map((field) => [field.string('__identifier'), read(field, '__value', field.string('__type', ''), project)]),
  );
}

/** A part of a tileset's image. Before LDtk 1.0, it was a list. */
export function tileRect(tile: Fields): Rect {
  const old = tile.optional('srcRect');
  const [x, y, width, height] = ['x', 'y', 'w', 'h'].map((key, i) =>
    (old ?? tile).integer(old ? String(i) : key, 0, MAX_PIXELS),
  );
  return { x, y, width, height };
}

/** One of LDtk's colours, #rrggbb. */
export function colorOf(fields: Fields, key: string): string | null {
  const color = fields.string(key, '').toLowerCase();
  if (!/^(#[\da-f]{6})?$/.test(color)) throw fields.invalid(key, 'a colour, #rrggbb');
  return color || null;
}

function read(fields: Fields, key: string, type: string, project: Project): PropertyData {
  const value = fields.raw(key);
  if (value === undefined) return null;
  if (type === 'Color') return colorOf(fields, key);
  if (type === 'FilePath') return project.path(fields.string(key));
  if (typeof value !== 'object') return value as string | number | boolean;
  const record = fields.record(key);
  if (record.isList) return record.keys().map((i) => read(record, i, type.replace(/^Array<(.*)>$/, '$1'), project));
  if (type === 'Point') return [record.number('cx'), record.number('cy')];
  if (type === 'EntityRef')
    return new ObjectRef(record.string('entityIid'), record.string('levelIid', '') || undefined);
  if (type === 'Tile') {
    const tileset = project.definition('tilesets', record.raw('tilesetUid'));
    const image = project.path(tileset.string('relPath', '')) || null;
    return { tileset: tileset.string('identifier', ''), image, ...tileRect(record) };
  }
  return Object.fromEntries(record.keys().map((name) => [name, read(record, name, '', project)]));
}
