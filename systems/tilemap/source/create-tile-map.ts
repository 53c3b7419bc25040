import { samplingOf, type Texture } from '../../../engine/assets/textures/texture.js';
import { isTexture } from '../../../engine/assets/textures/texture-field.js';
import type { MapProperties, TileMapSource } from '../../../engine/assets/tile-map.js';
import { checkChoice, checkKeys, checkNumber, checkString, checkVector } from '../../../engine/base/checks.js';
import { invalid, isList } from '../../../engine/base/errors.js';
import type { Vec2 } from '../../../engine/math/vectors.js';
import { Grid, MAX_CELL } from '../data/grid.js';
import type { TileData, TileLayerData } from '../data/map-data.js';
import { MapSource } from './map-source.js';

/** A kind of tile, for `createTileMap`. With no `texture` or `frames` it is invisible. */
export interface TileOptions {
  readonly texture?: Texture;
  /** Shown in a loop, at `fps`: 12 by default. */
  readonly frames?: readonly Texture[];
  readonly fps?: number;
  readonly class?: string;
  readonly properties?: MapProperties;
}

/** A map made in code. */
export interface CreateTileMapOptions {
  /** A list, such as a sheet's `frames`; or by the character that stands for each. Their ids count from 1. */
  readonly tiles: readonly (Texture | TileOptions)[] | Readonly<Record<string, Texture | TileOptions>>;
  /** By name, from the bottom up: rows of ids, or of characters. 0, a space and a dot are empty cells. */
  readonly layers: Readonly<Record<string, readonly (string | ArrayLike<number>)[]>>;
  /** By default, the size of the first texture. */
  readonly cellSize?: Readonly<Vec2>;
  /** By default, those of the largest layer. */
  readonly columns?: number;
  readonly rows?: number;
  /** 'orthogonal' by default. The odd rows of a staggered or hexagonal map are shifted, and hexagons have a point at the top. */
  readonly orientation?: TileMapSource['orientation'];
}

const LAYER = {
  kind: 'tiles',
  class: '',
  visible: true,
  opacity: 1,
  tint: '#ffffff',
  offset: [0, 0],
  parallax: [1, 1],
  properties: {},
  loose: [],
  values: undefined,
} satisfies Partial<TileLayerData>;

/** Makes a tile map from textures and rows of cells. */
export function createTileMap(options: CreateTileMapOptions): TileMapSource {
  checkKeys('createTileMap', options, ['tiles', 'layers', 'cellSize', 'columns', 'rows', 'orientation']);
  const { tiles, layers, orientation = 'orthogonal' } = options;
  checkChoice("A map's orientation", orientation, ['orthogonal', 'isometric', 'staggered', 'hexagonal']);
  if (typeof tiles !== 'object' || !tiles || isTexture(tiles))
    throw invalid("A map's tiles", 'a list of textures, or an object with one for each character', tiles);
  checkKeys('createTileMap', layers, Object.keys(layers ?? {}), 'layer');
  for (const [name, rows] of Object.entries(layers))
    if (!Array.isArray(rows) || !rows.every((row) => typeof row === 'string' || isList(row)))
      throw invalid(`The layer "${name}"`, 'a list of rows, each a string or a list of ids', rows);

  const kinds = Object.entries(tiles).map(([key, tile]) => checkTile(key, tile));
  const first = kinds.find(({ texture }) => texture)?.texture;
  const cellSize = checkVector(
    "A map's cellSize",
    options.cellSize ?? (first && [first.width, first.height]),
    2,
  ) as Vec2;
  for (const side of cellSize) checkNumber("Each side of a map's cells", side, { above: 0 });
  const cells = Object.values(layers).map((rows) => rows.map((row) => (typeof row === 'string' ? [...row] : row)));
  const longest = (lists: readonly ArrayLike<unknown>[]): number =>
    lists.reduce((most, { length }) => Math.max(most, length), 0);
  const [columns, rows] = (['columns', 'rows'] as const).map((side) => {
    const least = longest(side === 'rows' ? cells : cells.flat());
    const range = { min: Math.max(1, least), max: MAX_CELL, integer: true };
    return checkNumber(`A map's ${side}`, options[side] ?? least, range);
  });

  const ids = new Map<unknown, number>([0, ' ', '.'].map((empty) => [empty, 0]));
  for (const [i, key] of Object.keys(tiles).entries()) {
    ids.set(i + 1, i + 1);
    if (!Array.isArray(tiles)) ids.set(key, i + 1);
  }
  const bounds = { x: 0, y: 0, width: columns, height: rows };
  const tileData = tileDataOf(kinds, cellSize);
  const tileset = {
    name: '',
    firstId: 1,
    tileSize: cellSize,
    offset: [0, 0] as Vec2,
    objectAnchor: undefined,
    renderSize: 'tile',
    fillMode: 'stretch',
    properties: {},
    tile: (id: number) => tileData[id],
  } as const;
  return new MapSource(
    {
      orientation,
      renderOrder: 'right-down',
      staggerAxis: 'y',
      staggerIndex: 'odd',
      hexSide: Math.round(cellSize[1] / 2),
      columns,
      rows,
      cellSize,
      size: undefined,
      infinite: false,
      background: null,
      parallaxOrigin: [0, 0],
      class: '',
      properties: {},
      tilesets: [tileset],
      layers: Object.keys(layers).map((name, i) => ({
        ...LAYER,
        name,
        bounds,
        cellSize,
        tiles: gridOf(name, cells[i], ids, kinds.length),
        valueNames: new Map(),
      })),
      level: '',
      levels: [],
      characters: ids,
      incomplete: false,
      warnings: [],
    },
    samplingOf({}),
  );
}

function checkTile(key: string, tile: Texture | TileOptions): TileOptions {
  if (isTexture(tile)) return { texture: tile };
  const label = `The tile "${key}"`;
  checkKeys(label, tile, ['texture', 'frames', 'fps', 'class', 'properties']);
  const { frames = [], fps = 12, properties = {} } = tile;
  if (!Array.isArray(frames) || !frames.every(isTexture))
    throw invalid(`${label}'s frames`, 'a list of textures', frames);
  const { texture = frames[0] } = tile;
  if (texture !== undefined && !isTexture(texture)) throw invalid(`${label}'s texture`, 'a texture', texture);
  checkNumber(`${label}'s fps`, fps, { above: 0 });
  checkString(`${label}'s class`, tile.class ?? '');
  checkKeys(label, properties, Object.keys(properties ?? {}), 'property value');
  return { ...tile, texture, fps };
}

/** The frames of animations are further tiles, after those that were given. */
function tileDataOf(kinds: readonly TileOptions[], [width, height]: Vec2): TileData[] {
  const frames: TileData[] = [];
  const dataOf = ({ texture, properties = {}, ...kind }: TileOptions): TileData => ({
    image: texture ? { name: '', pixels: texture } : null,
    rect: { x: 0, y: 0, width: texture?.width ?? width, height: texture?.height ?? height },
    class: kind.class ?? '',
    properties: structuredClone(properties),
    shapes: [],
    animation: (kind.frames ?? []).map((frame) => ({
      id: kinds.length + frames.push(dataOf({ texture: frame })) - 1,
      duration: 1 / (kind.fps as number),
    })),
  });
  return [...kinds.map(dataOf), ...frames];
}

function gridOf(
  name: string,
  rows: readonly ArrayLike<string | number>[],
  ids: ReadonlyMap<unknown, number>,
  count: number,
): Grid {
  const grid = new Grid();
  for (const [y, row] of rows.entries())
    for (let x = 0; x < row.length; x++) {
      const id = ids.get(row[x]);
      if (id === undefined) {
        const expected = typeof row[x] === 'string' ? "one of the tiles' characters" : `an id from 0 to ${count}`;
        throw invalid(`Cell [${x}, ${y}] of the layer "${name}"`, expected, row[x]);
      }
      grid.set(x, y, id);
    }
  return grid;
}
