import type { Vec2 } from '../../../../engine/math/vectors.js';
import { TILE_ID } from '../../data/grid.js';
import type { ImageData, ObjectData, TileData, TilesetData } from '../../data/map-data.js';
import type { Fields } from '../base/fields.js';
import { MAX_PIXELS, PLAIN_TILE, type Sheet, sheetTile, tileLookup } from '../base/tile-lookup.js';
import { hasImage, imageOf } from './image.js';
import { classOf, type ObjectReader } from './objects.js';
import { oldProperties, propertiesOf } from './properties.js';
import type { TiledFile } from './tiled-file.js';

/** A tileset, before a map has given it ids. */
export interface Tileset {
  readonly data: Omit<TilesetData, 'firstId'>;
  /** Every id below this is a tile. */
  readonly dense: number;
  /** No id from this one up is. */
  readonly span: number;
}

/** Row by row, after the default. */
const ALIGNMENTS = 'unspecified topleft top topright left center right bottomleft bottom bottomright';
/** How many tiles a sheet is taken to have if its image is missing and nothing gives its size. */
const UNKNOWN_COUNT = 2 ** 16;

/** Reads a tileset, and loads its images. */
export async function readTileset(fields: Fields, source: TiledFile, objects: ObjectReader): Promise<Tileset> {
  const { reading } = source;
  const entries = tileEntries(fields, source);
  const shapes = entries.map(([, tile]) => tile.optional('objectgroup')?.records('objects') ?? []);
  const [image, images] = await Promise.all([
    imageOf(fields, source),
    // Tiled ignores the colour key of a single tile's image.
    Promise.all(entries.map(([, tile]) => imageOf(tile, source, false))),
    objects.loadTemplates(shapes.flat(), source),
  ]);
  const sheet = hasImage(fields) ? sheetOf(fields, image) : undefined;
  const tiles = new Map<number, TileData>();
  const tile = tileLookup(tiles, sheet);
  entries.forEach(([id, entry], i) => {
    tiles.set(id, {
      ...(sheet && !hasImage(entry) ? sheetTile(sheet, id) : collectionTile(entry, images[i])),
      class: classOf(entry),
      properties: propertiesOf(entry, source),
      shapes: shapes[i].map((shape): ObjectData => objects.read(shape, source)),
    });
  });
  for (const [id, entry] of entries) {
    const animation = animationOf(entry, tile, source);
    if (animation.length > 0) tiles.set(id, { ...(tile(id) as TileData), animation });
  }
  // Before Tiled 1.2, JSON kept tiles' properties apart.
  const old = fields.optional('tileproperties');
  for (const key of old?.keys() ?? []) {
    const types = fields.optional('tilepropertytypes')?.optional(key);
    const properties = oldProperties((old as Fields).record(key), types, source);
    const plain = tile(Number(key));
    if (plain) tiles.set(Number(key), { ...plain, properties });
  }

  const tileSize: Vec2 = [sheet?.width ?? 0, sheet?.height ?? 0];
  let span = sheet?.count ?? 0;
  for (const [id, { rect }] of tiles) {
    tileSize[0] = Math.max(tileSize[0], rect.width);
    tileSize[1] = Math.max(tileSize[1], rect.height);
    span = Math.max(span, id + 1);
  }
  const offset = fields.optional('tileoffset');
  const alignments = ALIGNMENTS.split(' ');
  const alignment = alignments.indexOf(reading.choice(fields, 'objectalignment', alignments)) - 1;
  const data: Tileset['data'] = {
    name: fields.string('name', ''),
    tileSize,
    offset: [offset?.number('x', 0) ?? 0, offset?.number('y', 0) ?? 0],
    objectAnchor: alignment < 0 ? undefined : [(alignment % 3) / 2, Math.floor(alignment / 3) / 2],
    renderSize: reading.choice(fields, 'tilerendersize', ['tile', 'grid']),
    fillMode: reading.choice(fields, 'fillmode', ['stretch', 'preserve-aspect-fit']),
    properties: propertiesOf(fields, source),
    tile,
  };
  return { data, dense: sheet?.count ?? 0, span };
}

/** The tiles that a tileset describes, with their ids. Before Tiled 1.2, JSON had them in a record. */
function tileEntries(tileset: Fields, { reading }: TiledFile): [number, Fields][] {
  const tiles = tileset.optional('tiles');
  if (!tiles) return [];
  return tiles.keys().map((key) => {
    const tile = tiles.record(key);
    reading.countNode(tile);
    if (!tiles.isList && !/^\d{1,8}$/.test(key)) throw tile.error("its key must be a tile's id.");
    return [tiles.isList ? tile.integer('id', 0, TILE_ID) : Number(key), tile];
  });
}

/** Like Tiled, this goes by the real image, since the attributes are stale once that has been resized. */
function sheetOf(fields: Fields, image: ImageData | null): Sheet {
  const [width, height] = ['tilewidth', 'tileheight'].map((key) => fields.integer(key, 1, MAX_PIXELS));
  const [margin, spacing] = ['margin', 'spacing'].map((key) => fields.integer(key, 0, MAX_PIXELS, 0));
  const fit = (length: number, tile: number): number =>
    Math.max(0, Math.floor((length - margin + spacing) / (tile + spacing)));
  const [imageWidth, imageHeight] = imageSize(fields, image);
  const columns = fit(imageWidth, width);
  const count = Math.min(TILE_ID, columns * fit(imageHeight, height));
  return {
    image,
    width,
    height,
    margin,
    spacing,
    columns: Math.max(1, columns),
    count: image ? count : count || fields.integer('tilecount', 0, TILE_ID, UNKNOWN_COUNT),
  };
}

/** A tile with an image of its own, or a part of one. */
function collectionTile(tile: Fields, image: ImageData | null): TileData {
  const [imageWidth, imageHeight] = imageSize(tile, image);
  const [x, y, width, height] = ['x', 'y', 'width', 'height'].map((key) => tile.integer(key, 0, MAX_PIXELS, 0));
  const within = (length: number, room: number): number => Math.max(0, image ? Math.min(length, room) : length);
  const rect = {
    x,
    y,
    width: within(width || imageWidth, imageWidth - x),
    height: within(height || imageHeight, imageHeight - y),
  };
  return { ...PLAIN_TILE, image: rect.width * rect.height > 0 ? image : null, rect };
}

function imageSize(owner: Fields, image: ImageData | null): Vec2 {
  if (image) return [image.pixels.width, image.pixels.height];
  return [owner.integer('imagewidth', -1, MAX_PIXELS, 0), owner.integer('imageheight', -1, MAX_PIXELS, 0)];
}

function animationOf(entry: Fields, tile: TilesetData['tile'], { reading }: TiledFile): TileData['animation'] {
  return entry.records('animation').flatMap((frame) => {
    const id = frame.integer('tileid', 0, TILE_ID);
    if (tile(id)) return { id, duration: Math.max(0, frame.number('duration', 0)) / 1000 };
    reading.warn('frame', frame, `an animation uses tile ${id}, which its tileset lacks. That frame is left out.`);
    return [];
  });
}
