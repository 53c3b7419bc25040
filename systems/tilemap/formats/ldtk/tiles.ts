import { SLICE, type Sliced } from '../../../../engine/base/tasks.js';
import { FLIP_X, FLIP_Y, Grid, MAX_CELL, type Rect } from '../../data/grid.js';
import type { LooseTile, TileLayerData } from '../../data/map-data.js';
import type { Fields } from '../base/fields.js';
import { MAX_PIXELS } from '../base/tile-lookup.js';
import { tileAt } from './atlas.js';
import { colorOf } from './field-values.js';
import type { LevelContext } from './level-context.js';
import type { Atlas } from './tilesets.js';

/** The colour of an IntGrid's value that has no definition. */
const GREY = '#808080';
const MAX_VALUE = 2 ** 31 - 1;

/** A layer's record and definition, and its cells. */
interface Layer {
  readonly fields: Fields;
  readonly definition: Fields;
  readonly bounds: Rect;
  readonly cell: number;
}

/** The cells of a tile, auto or IntGrid layer. */
export function* readTiles(
  fields: Fields,
  definition: Fields,
  level: LevelContext,
): Sliced<Pick<TileLayerData, 'kind' | 'bounds' | 'cellSize' | 'tiles' | 'loose' | 'values' | 'valueNames'>> {
  const [width, height] = ['__cWid', '__cHei'].map((key) => fields.integer(key, 0, 2 ** 31));
  const [bounds, cell] = [{ x: 0, y: 0, width, height }, fields.integer('__gridSize', 1, MAX_PIXELS)];
  const layer = { fields, definition, bounds, cell };
  const tiles = new Grid();
  level.reading.countCells(fields, tiles, bounds);
  const values = fields.raw('__type') === 'IntGrid' ? yield* readValues(layer, level) : undefined;
  // Before LDtk 0.8, values went by their order.
  const kinds = new Map(
    definition.records('intGridValues').map((one, i) => [one.integer('value', 0, MAX_VALUE, i + 1), one]),
  );
  for (const kind of kinds.values()) level.reading.countNode(kind);
  const named = [...kinds].filter(([, kind]) => kind.has('identifier'));
  const valueNames = new Map(named.map(([value, kind]) => [value, kind.string('identifier')]));
  const atlas = level.tilesets.atlas(level.tilesets.uidOf(fields));
  const loose = atlas ? yield* placeTiles(layer, atlas, tiles, level) : [];
  if (values && !atlas) paintValues(layer, values, kinds, tiles, level);
  return { kind: 'tiles', bounds, cellSize: [cell, cell], tiles, loose, values, valueNames };
}

function* readValues({ fields, bounds }: Layer, { reading }: LevelContext): Sliced<Grid> {
  const { width, height } = bounds;
  const values = new Grid();
  reading.countCells(fields, values, bounds);
  if (!fields.has('intGridCsv')) {
    // Before LDtk 0.8, a list of the cells that have a value, which counted from 0.
    for (const cell of fields.records('intGrid')) {
      const at = cell.integer('coordId', 0, width * height - 1);
      values.set(at % width, Math.floor(at / width), cell.integer('v', -1, MAX_VALUE - 1) + 1);
    }
    return values;
  }
  const list = fields.list('intGridCsv');
  if (list.length !== width * height)
    throw fields.error(
      `at ${width}x${height} it should have ${width * height} cells, but intGridCsv has ${list.length}.`,
    );
  for (let y = 0; y < height; y++) {
    const row = list.slice(y * width, (y + 1) * width);
    const bad = row.findIndex((value) => typeof value !== 'number' || value !== (value & MAX_VALUE));
    if (bad >= 0) throw fields.record('intGridCsv').invalid(String(y * width + bad), 'a whole number from 0 up');
    values.setRect({ x: 0, y, width, height: 1 }, row as number[]);
    if (y % 32 === 31) yield;
  }
  return values;
}

/** Gives each value a tile of its colour, which is how LDtk draws an IntGrid that has no tileset. */
function paintValues(layer: Layer, values: Grid, kinds: Map<number, Fields>, tiles: Grid, level: LevelContext): void {
  const ids = new Map([...kinds.keys()].map((value, id) => [value, id]));
  const colors = [...[...kinds.values()].map((kind) => colorOf(kind, 'color') ?? GREY), GREY];
  const firstId = level.tilesets.addColors(layer.fields.string('__identifier'), colors, layer.cell);
  values.each((value, x, y) => tiles.set(x, y, firstId + (ids.get(value) ?? ids.size)));
}

/** Puts a tile in the grid if it fills a cell that no earlier tile touches, and returns the rest, to be drawn after. */
function* placeTiles(layer: Layer, atlas: Atlas, tiles: Grid, level: LevelContext): Sliced<LooseTile[]> {
  const { fields, definition, bounds, cell } = layer;
  const isAuto = fields.raw('__type') !== 'Tiles';
  const key = isAuto ? 'autoLayerTiles' : 'gridTiles';
  const count = fields.list(key).length;
  const list = fields.optional(key) as Fields;
  const size = atlas.sheet.width;
  const pivot = ['tilePivotX', 'tilePivotY'].map((name) => (isAuto ? 0 : definition.number(name, 0, 1)));
  const touched = new Set<number>();
  const loose: LooseTile[] = [];
  for (let i = 0; i < count; i++) {
    if (i % SLICE === 0) yield;
    const record = list.record(String(i));
    const [srcX, srcY] = record.pair('src');
    const id = tileAt(atlas.sheet, srcX, srcY);
    const rect = { x: srcX, y: srcY, width: size, height: size };
    const plain = id < 0 ? level.tilesets.part(atlas, rect, 'stretch', record) : atlas.firstId + id;
    const flips = record.integer('f', 0, 3, 0);
    const tile = plain + (flips & 1 ? FLIP_X : 0) + (flips & 2 ? FLIP_Y : 0);
    const opacity = record.opacity('a');
    const [left, top] = record.pair('px');
    const [column, row] = [left / cell, top / cell];
    const [x, y] = [Math.round(column) + 0, Math.round(row) + 0];
    if (Math.max(Math.abs(x), Math.abs(y)) >= MAX_CELL) throw record.invalid('px', 'within the level');
    const inside = x >= 0 && y >= 0 && x < bounds.width && y < bounds.height;
    const fills = size === cell && x === column && y === row && opacity === 1;
    if (fills && inside && tiles.get(x, y) === 0 && !touched.has(y * bounds.width + x)) {
      tiles.set(x, y, tile);
      continue;
    }
    level.reading.countNode(record);
    for (const nearY of [Math.floor(row), Math.ceil(row)])
      for (const nearX of [Math.floor(column), Math.ceil(column)])
        if (nearX >= 0 && nearX < bounds.width) touched.add(nearY * bounds.width + nearX);
    // A tile of another size than its cell is placed by the pivot, where a map's tiles stand on the bottom left corner.
    const [alignX, alignY] = pivot.map((fraction, axis) => (flips & (1 << axis) ? 1 - fraction : fraction));
    const spare = cell - size;
    loose.push({
      x,
      y,
      offset: [left - x * cell + alignX * spare, top - y * cell + (alignY - 1) * spare],
      tile,
      opacity,
    });
  }
  return loose;
}
