import type { Vec2 } from '../../../../engine/math/vectors.js';
import type { ObjectData, PropertiesData, TextData, TileData } from '../../data/map-data.js';
import type { Fields } from '../base/fields.js';
import { cached } from '../base/map-reading.js';
import { resolvePath } from '../base/paths.js';
import { parseSideDocument } from './document.js';
import { colorOf, NO_PROPERTIES, propertiesOf } from './properties.js';
import type { TiledFile } from './tiled-file.js';

/** A template's file. Its object's GID counts from its own tileset, and not from the map's. */
export interface Template {
  readonly source: TiledFile;
  readonly fields: Fields;
  readonly object: ObjectData;
  readonly tileset: Fields | undefined;
}

/** What tile objects need of a map's tilesets. */
export interface ObjectTiles {
  /** The tile of a GID in the map or in a template, and its GID in the map. Warns if there is none. */
  resolve(gid: number, where: Fields, template?: Template): { gid: number; tile: TileData } | undefined;
}

type Geometry = Pick<ObjectData, 'shape' | 'points' | 'text'>;

/** What an object with no template starts from. */
const BLANK: ObjectData = {
  id: 0,
  name: '',
  class: '',
  shape: 'rectangle',
  x: 0,
  y: 0,
  width: 0,
  height: 0,
  anchor: undefined,
  rotation: 0,
  visible: true,
  opacity: 1,
  points: [],
  tile: 0,
  text: undefined,
  properties: NO_PROPERTIES,
};

/** The class of an object or a tile. Tiled 1.9 wrote `class`; the versions before and after write `type`. */
export function classOf(fields: Fields): string {
  return fields.string('type', '') || fields.string('class', '');
}

/** Reads objects, and the templates that they use. */
export class ObjectReader {
  private readonly files = new Map<string, Promise<Template>>();
  /** By the file that names it, and the path written there. */
  private readonly templates = new Map<TiledFile, Map<string, Template>>();

  /** Loads the templates of some objects, which must be done before they are read. */
  async loadTemplates(objects: readonly Fields[], source: TiledFile): Promise<Template[]> {
    const users = new Map<string, Fields>();
    for (const object of objects) cached(users, object.string('template', ''), () => object);
    users.delete('');
    const templates = cached(this.templates, source, () => new Map<string, Template>());
    return Promise.all(
      Array.from(users, async ([path, user]) => {
        const template = await cached(this.files, resolvePath(source.file.name, path), () => load(path, user, source));
        templates.set(path, template);
        return template;
      }),
    );
  }

  /** An object with its template applied. With no `tiles`, as in a tile's collision shapes, it cannot be a tile. */
  read(fields: Fields, source: TiledFile, tiles?: ObjectTiles): ObjectData {
    source.reading.countNode(fields);
    const template = this.templates.get(source)?.get(fields.string('template', ''));
    const object = applied(fields, template?.object ?? BLANK, source);
    if (object.tile === 0) return object;
    const from = gidOf(fields) === 0 ? template : undefined;
    const found = tiles?.resolve(object.tile, from?.fields ?? fields, from);
    // It stays a tile object, since that decides which corner its position gives.
    if (!found) return { ...object, shape: tiles ? 'tile' : 'rectangle', tile: 0 };
    const { gid, tile } = found;
    return {
      ...object,
      class: object.class || tile.class,
      shape: 'tile',
      width: object.width || tile.rect.width,
      height: object.height || tile.rect.height,
      tile: gid,
      properties: inherit(tile.properties, object.properties, fields, source),
    };
  }
}

async function load(path: string, user: Fields, from: TiledFile): Promise<Template> {
  const source = { ...from, file: await from.reading.openRequired(from.file, path, user, 'template') };
  const root = parseSideDocument(source.file, 'template');
  const fields = root.record('object');
  return { source, fields, object: applied(fields, BLANK, source), tileset: root.optional('tileset') };
}

/** What an object's record says, over `base`. */
function applied(fields: Fields, base: ObjectData, source: TiledFile): ObjectData {
  const { shape, points, text } = geometryOf(fields, source) ?? base;
  return {
    id: fields.integer('id', 0, 2 ** 32, 0),
    name: fields.string('name', '') || base.name,
    class: classOf(fields) || base.class,
    shape,
    x: fields.number('x', 0),
    y: fields.number('y', 0),
    width: fields.number('width', 0) || base.width,
    height: fields.number('height', 0) || base.height,
    anchor: undefined,
    rotation: fields.number('rotation', base.rotation),
    visible: fields.boolean('visible', base.visible),
    opacity: fields.opacity('opacity', base.opacity),
    points,
    tile: gidOf(fields) || base.tile,
    text,
    properties: inherit(base.properties, propertiesOf(fields, source), fields, source),
  };
}

function gidOf(object: Fields): number {
  return object.integer('gid', 0, 2 ** 32 - 1, 0);
}

function inherit(base: PropertiesData, own: PropertiesData, where: Fields, { reading }: TiledFile): PropertiesData {
  if (own === NO_PROPERTIES) return base;
  if (base === NO_PROPERTIES) return own;
  const merged = { ...base, ...own };
  reading.countInherited(where, Object.keys(merged).length);
  return merged;
}

/** Undefined if the record names no shape. */
function geometryOf(object: Fields, source: TiledFile): Geometry | undefined {
  if (object.has('text')) return { shape: 'text', points: [], text: textOf(object.record('text'), source) };
  const line = (['polygon', 'polyline'] as const).find((key) => object.has(key));
  const shape = line ?? (['ellipse', 'capsule', 'point'] as const).find((key) => object.boolean(key, false));
  const points = line ? object.records(line).map((point): Vec2 => [point.number('x'), point.number('y')]) : [];
  return shape && { shape, points, text: undefined };
}

function textOf(text: Fields, source: TiledFile): TextData {
  const { reading } = source;
  for (const style of ['underline', 'strikeout'])
    if (text.boolean(style, false)) reading.warn(style, text, `${style} is not supported. The text is drawn without.`);
  return {
    text: text.string('text', ''),
    font: text.string('fontfamily', 'sans-serif'),
    size: text.integer('pixelsize', 1, 2 ** 16, 16),
    color: colorOf(text, 'color', source) ?? '#000000',
    bold: text.boolean('bold', false),
    italic: text.boolean('italic', false),
    wrap: text.boolean('wrap', false),
    align: reading.choice(text, 'halign', ['left', 'center', 'right']),
    verticalAlign: reading.choice(text, 'valign', ['top', 'center', 'bottom']),
  };
}
