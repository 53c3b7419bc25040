import { TILE_ID } from '../../data/grid.js';
import type { ImageData, PropertyData, TileData } from '../../data/map-data.js';
import type { Fields } from '../base/fields.js';
import { rgbOf } from '../base/images.js';
import { cached, type MapReading } from '../base/map-reading.js';
import { MAX_PIXELS, type Sheet, sheetTile } from '../base/tile-lookup.js';

/** The tiles of a tileset's definition. `cell` is their size if it gives none. */
export function sheetOf(definition: Fields, image: ImageData | null, cell: number, reading: MapReading): Sheet {
  const size = definition.integer('tileGridSize', 1, MAX_PIXELS, cell);
  const [margin, spacing] = ['padding', 'spacing'].map((key) => definition.integer(key, 0, MAX_PIXELS, 0));
  // LDtk counts a tile that the image's edge cuts off.
  const [columns, rows] = [
    image?.pixels.width ?? definition.integer('pxWid', 0, MAX_PIXELS, 0),
    image?.pixels.height ?? definition.integer('pxHei', 0, MAX_PIXELS, 0),
  ].map((length) => Math.max(1, Math.ceil((length - 2 * margin) / (size + spacing))));
  const [width, height] = [columns, rows].map((count) => margin + count * (size + spacing) - spacing);
  const whole = image && enlarged(image, width, height, reading);
  return { image: whole, width: size, height: size, margin, spacing, columns, count: columns * rows };
}

/** The id of the tile whose top left corner is at a point of a sheet, or -1. */
export function tileAt({ width, margin, spacing, columns, count }: Sheet, x: number, y: number): number {
  const [column, row] = [(x - margin) / (width + spacing), (y - margin) / (width + spacing)];
  const id = row * columns + column;
  return column === column >>> 0 && row === row >>> 0 && column < columns && id < count ? id : -1;
}

/** The tiles that have properties: each enum tag is one that is true, and `customData` is their text. */
export function taggedTiles(definition: Fields, sheet: Sheet): Map<number, TileData> {
  const entries = new Map<number, [string, PropertyData][]>();
  // Ids count the columns that the image had when the project was saved.
  const columns = definition.integer('__cWid', 0, MAX_PIXELS, 0) || sheet.columns;
  const add = (saved: number, name: string, value: PropertyData): void => {
    const id = Math.floor(saved / columns) * sheet.columns + (saved % columns);
    if (saved % columns < sheet.columns && id < sheet.count) cached(entries, id, () => []).push([name, value]);
  };
  for (const tag of definition.records('enumTags')) {
    const [name, ids] = [tag.string('enumValueId'), tag.record('tileIds')];
    for (const i of ids.keys()) add(ids.integer(i, 0, TILE_ID), name, true);
  }
  for (const data of definition.records('customData'))
    add(data.integer('tileId', 0, TILE_ID), 'customData', data.string('data', ''));
  return new Map(
    Array.from(entries, ([id, list]) => [id, { ...sheetTile(sheet, id), properties: Object.fromEntries(list) }]),
  );
}

/** A sheet of squares of solid colours. */
export function colorSheet(name: string, colors: readonly string[], size: number, reading: MapReading): Sheet {
  const columns = Math.ceil(Math.sqrt(colors.length));
  const [width, height] = [columns * size, Math.ceil(colors.length / columns) * size];
  reading.countTexels(name, width * height);
  const texels = new Uint32Array(width * height);
  const image = { name, pixels: { width, height, data: new Uint8ClampedArray(texels.buffer) } };
  const sheet = { image, width: size, height: size, margin: 0, spacing: 0, columns, count: colors.length };
  colors.forEach((color, id) => {
    const [texel] = new Uint32Array(Uint8Array.of(...rgbOf(color), 255).buffer);
    const { x, y } = sheetTile(sheet, id).rect;
    for (let row = y; row < y + size; row++) texels.fill(texel, row * width + x, row * width + x + size);
  });
  return sheet;
}

/** An image with clear texels added to its right and below, if it is smaller than this. */
function enlarged(image: ImageData, minWidth: number, minHeight: number, reading: MapReading): ImageData {
  const { name, pixels } = image;
  const [width, height] = [Math.max(minWidth, pixels.width), Math.max(minHeight, pixels.height)];
  if (width === pixels.width && height === pixels.height) return image;
  reading.countTexels(name, width * height);
  const data = new Uint8ClampedArray(width * height * 4);
  const stride = pixels.width * 4;
  for (let y = 0; y < pixels.height; y++) data.set(pixels.data.subarray(y * stride, (y + 1) * stride), y * width * 4);
  return { name, pixels: { width, height, data } };
}
