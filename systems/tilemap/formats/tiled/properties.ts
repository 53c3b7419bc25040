import { describe } from '../../../../engine/base/errors.js';
import { ObjectRef, type PropertiesData, type PropertyData } from '../../data/map-data.js';
import type { Fields } from '../base/fields.js';
import { resolvePath } from '../base/paths.js';
import { PLAIN_TILE } from '../base/tile-lookup.js';
import type { TiledFile } from './tiled-file.js';

/** What everything with no properties shares. */
export const NO_PROPERTIES: PropertiesData = PLAIN_TILE.properties;

/** The custom properties of anything. */
export function propertiesOf(owner: Fields, source: TiledFile): PropertiesData {
  const properties = owner.optional('properties');
  if (!properties) return NO_PROPERTIES;
  if (!properties.isList) return oldProperties(properties, owner.optional('propertytypes'), source);
  // Unlike an assignment, fromEntries takes __proto__ as a name like any other.
  return Object.fromEntries(owner.records('properties').map((one) => [one.string('name', ''), typed(one, source)]));
}

/** Properties as JSON had them before Tiled 1.2: a record of values, and another of their types. */
export function oldProperties(values: Fields, types: Fields | undefined, source: TiledFile): PropertiesData {
  return Object.fromEntries(values.keys().map((key) => [key, read(values, key, types?.string(key, '') ?? '', source)]));
}

/** One of Tiled's colours, #AARRGGBB or #RRGGBB, as CSS. Null if it is not set. */
export function colorOf(fields: Fields, key: string, { reading }: TiledFile): string | null {
  const text = fields.string(key, '');
  const [, alpha = 'ff', rgb, short] = /^#?(?:([\da-f]{2})?([\da-f]{6})|([\da-f]{3}))$/.exec(text.toLowerCase()) ?? [];
  if (rgb || short) return `#${rgb ?? short.replace(/./g, '$&$&')}${alpha === 'ff' ? '' : alpha}`;
  if (text) reading.warn('color', fields, `${describe(text)} is not a colour, #RRGGBB or #AARRGGBB, and is ignored.`);
  return null;
}

/** The value of a property or of a list's item. */
function typed(property: Fields, source: TiledFile): PropertyData {
  const type = property.string('type', '');
  // XML gives the members of a class as properties, and JSON as bare values.
  if (type === 'class' && !property.has('value')) return propertiesOf(property, source);
  return read(property, 'value', type, source);
}

function read(fields: Fields, key: string, type: string, source: TiledFile): PropertyData {
  switch (type) {
    case 'string':
      return fields.string(key, '');
    case 'int':
    case 'float':
      return fields.number(key, 0, Infinity);
    case 'bool':
      return fields.boolean(key, false);
    case 'color':
      return colorOf(fields, key, source);
    case 'file':
      return resolvePath(source.file.name, fields.string(key, ''));
    case 'object': {
      const id = fields.integer(key, 0, 2 ** 32, 0);
      return id === 0 ? null : new ObjectRef(id);
    }
    case 'list':
      return fields.records(key).map((item) => typed(item, source));
    case 'class':
    case '':
      return untyped(fields, key, source);
    default:
      source.reading.warn('type', fields, `the property type ${describe(type)} is not known. Its value is as written.`);
      return untyped(fields, key, source);
  }
}

function untyped(fields: Fields, key: string, source: TiledFile): PropertyData {
  const value = fields.raw(key);
  if (typeof value === 'number' || typeof value === 'boolean') return value;
  if (typeof value !== 'object') return fields.string(key, '');
  const members = fields.record(key);
  if (!members.isList) return oldProperties(members, undefined, source);
  return members.keys().map((index) => {
    const item = typeof members.raw(index) === 'object' ? members.record(index) : undefined;
    return item?.has('type') && item.has('value') ? typed(item, source) : untyped(members, index, source);
  });
}
