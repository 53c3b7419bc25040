import type { Sampling } from '../../../engine/assets/textures/texture.js';
import type {
  MapLayer,
  MapLevel,
  MapProperties,
  MapProperty,
  Tile,
  TileMapSource,
} from '../../../engine/assets/tile-map.js';
import type { Bounds, Vec2 } from '../../../engine/math/vectors.js';
import { FLIP_DIAGONAL, FLIP_X, FLIP_Y, type Rect, TILE_ID, union } from '../data/grid.js';
import { type Layout, layoutOf } from '../data/layout.js';
import {
  type LayerData,
  type MapData,
  ObjectRef,
  type PropertiesData,
  type PropertyData,
  type TileLayerData,
} from '../data/map-data.js';
import { Catalog } from './catalog.js';

/** What is worked out once for a tile layer. */
export interface LayerSurvey {
  /** Each different cell that it holds, flips and all. */
  readonly cells: ReadonlySet<number>;
  /** The cells that it covers. */
  readonly bounds: Rect;
}

type Warned = Pick<TileMapSource, 'warnings'>;

/** Tiled sizes an infinite map by the blocks of this many cells a side that hold a tile. */
const BLOCK = 16;

/** A map and what is derived from it. It has only getters, so `hashWorld` reads nothing of it, however it changes. */
export class MapSource implements TileMapSource {
  readonly #data: MapData & Warned;
  readonly #catalog: Catalog;
  readonly #layout: Layout;
  readonly #layers: readonly LayerData[];
  readonly #surveys = new Map<TileLayerData, LayerSurvey>();

  constructor(data: MapData & Warned, sampling: Sampling) {
    const flatten = (layer: LayerData): LayerData[] => [
      layer,
      ...(layer.kind === 'group' ? layer.layers.flatMap(flatten) : []),
    ];
    this.#data = data;
    this.#catalog = new Catalog(data.tilesets, sampling);
    this.#layout = layoutOf(data);
    this.#layers = data.layers.flatMap(flatten);
    for (const layer of this.#layers)
      if (layer.kind === 'tiles') this.#surveys.set(layer, survey(layer, data.infinite));
  }

  get data(): MapData {
    return this.#data;
  }

  get catalog(): Catalog {
    return this.#catalog;
  }

  get layout(): Layout {
    return this.#layout;
  }

  /** Each group comes before its members. */
  get allLayers(): readonly LayerData[] {
    return this.#layers;
  }

  get orientation(): TileMapSource['orientation'] {
    return this.#data.orientation;
  }

  get columns(): number {
    return this.cells.width;
  }

  get rows(): number {
    return this.cells.height;
  }

  /** The cells that it covers. */
  get cells(): Rect {
    const { infinite, columns, rows } = this.#data;
    if (!infinite) return { x: 0, y: 0, width: columns, height: rows };
    const used = [...this.#surveys.values()].map(({ bounds }) => bounds).filter(({ width }) => width > 0);
    return used.length > 0 ? used.reduce(union) : { x: 0, y: 0, width: 1, height: 1 };
  }

  get cellSize(): Vec2 {
    return [...this.#data.cellSize];
  }

  /** The box around its cells, in the editor's pixels. */
  get box(): Rect {
    const { size } = this.#data;
    return size ? { x: 0, y: 0, width: size[0], height: size[1] } : this.#layout.boxOf(this.cells);
  }

  get bounds(): Bounds {
    const { x, y, width, height } = this.box;
    return { min: [x, 0 - y - height, 0], max: [x + width, 0 - y, 0] };
  }

  get background(): string | null {
    return this.#data.background;
  }

  get properties(): MapProperties {
    return resolveProperties(this.#data.properties);
  }

  get layers(): MapLayer[] {
    return this.#layers.map((layer) => ({
      name: layer.name,
      kind: layer.kind,
      class: layer.class,
      properties: resolveProperties(layer.properties),
    }));
  }

  get level(): string {
    return this.#data.level;
  }

  get levels(): MapLevel[] {
    return this.#data.levels.map(({ name, world, x, y, width, height, neighbors }) => ({
      name,
      world,
      position: [x, 0 - y],
      size: [width, height],
      neighbors: [...neighbors],
    }));
  }

  get warnings(): readonly string[] {
    return this.#data.warnings;
  }

  /** One that lacks an image is not cached. */
  get incomplete(): boolean {
    return this.#data.incomplete;
  }

  get entities(): number {
    return this.#layers.reduce((sum, layer) => sum + 1 + (layer.kind === 'objects' ? layer.objects.length : 0), 0);
  }

  get assetKind(): 'tile map' {
    return 'tile map';
  }

  surveyOf(layer: TileLayerData): LayerSurvey {
    return this.#surveys.get(layer) as LayerSurvey;
  }

  /** A cell and its IntGrid value as users see them. */
  describe(cell: number, layer: string, value = 0, valueName = ''): Tile {
    const catalog = this.#catalog;
    const data = catalog.find(cell)?.data;
    return Object.freeze({
      id: cell & TILE_ID,
      flipX: (cell & FLIP_X) !== 0,
      flipY: (cell & FLIP_Y) !== 0,
      flipDiagonal: (cell & FLIP_DIAGONAL) !== 0,
      value,
      class: valueName || (data?.class ?? ''),
      properties: resolveProperties(data?.properties ?? {}),
      layer,
      get texture() {
        return catalog.texture(cell);
      },
    });
  }
}

function survey({ tiles, loose, bounds }: TileLayerData, infinite: boolean): LayerSurvey {
  const cells = new Set(loose.map(({ tile }) => tile));
  let [left, top, right, bottom, last] = [Infinity, Infinity, -Infinity, -Infinity, 0];
  tiles.each((cell, x, y) => {
    if (cell !== last) cells.add(cell);
    last = cell;
    if (x < left) left = x;
    if (x > right) right = x;
    if (y < top) top = y;
    if (y > bottom) bottom = y;
  });
  if (!infinite) return { cells, bounds };
  if (left > right) return { cells, bounds: { x: 0, y: 0, width: 0, height: 0 } };
  const [x, y] = [left & -BLOCK, top & -BLOCK];
  return { cells, bounds: { x, y, width: (right & -BLOCK) + BLOCK - x, height: (bottom & -BLOCK) + BLOCK - y } };
}

/** A frozen copy of some properties, in which each reference is what `resolve` makes of it: by default, the object's id. */
export function resolveProperties(
  properties: PropertiesData,
  resolve: (reference: ObjectRef) => MapProperty = ({ id }) => id,
): MapProperties {
  const copy = (value: PropertyData): MapProperty => {
    if (value instanceof ObjectRef) return resolve(value);
    if (typeof value !== 'object' || value === null) return value;
    return Array.isArray(value) ? Object.freeze(value.map(copy)) : resolveProperties(value as PropertiesData, resolve);
  };
  return Object.freeze(Object.fromEntries(Object.entries(properties).map(([name, value]) => [name, copy(value)])));
}
