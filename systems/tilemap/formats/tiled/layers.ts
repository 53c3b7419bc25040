import { describe } from '../../../../engine/base/errors.js';
import type { Sliced } from '../../../../engine/base/tasks.js';
import type { Vec2 } from '../../../../engine/math/vectors.js';
import { Grid, type Rect, union } from '../../data/grid.js';
import type { ImageData, LayerData, ObjectData, TileLayerData } from '../../data/map-data.js';
import type { Fields } from '../base/fields.js';
import { readCells } from './cells/read-cells.js';
import type { MapTilesets } from './map-tilesets.js';
import type { ObjectReader } from './objects.js';
import { colorOf, propertiesOf } from './properties.js';
import type { TiledFile } from './tiled-file.js';

/** A layer's record, with the records of what it holds. */
export interface LayerNode {
  readonly fields: Fields;
  readonly type: string;
  readonly layers: readonly LayerNode[];
  readonly objects: readonly Fields[];
}

/** What layers need of their map, with all of its side files loaded. */
export interface LayerContext {
  readonly source: TiledFile;
  readonly columns: number;
  readonly rows: number;
  readonly cellSize: Vec2;
  readonly infinite: boolean;
  readonly tilesets: MapTilesets;
  readonly objects: ObjectReader;
  readonly images: ReadonlyMap<LayerNode, ImageData | null>;
}

/** Tiled's integers have 32 bits. */
const INT = 2 ** 31;

/** The layers of a map or a group. They and all that they hold are also added to `all`. */
export function layerTree(parent: Fields, source: TiledFile, all: LayerNode[]): LayerNode[] {
  return parent.records('layers').map((fields) => {
    source.reading.countNode(fields);
    const type = fields.string('type');
    const layers = type === 'group' ? layerTree(fields, source, all) : [];
    const node = { fields, type, layers, objects: type === 'objectgroup' ? fields.records('objects') : [] };
    all.push(node);
    return node;
  });
}

/** Reads layers, from the bottom up. */
export function* readLayers(nodes: readonly LayerNode[], map: LayerContext): Sliced<LayerData[]> {
  const { source } = map;
  const layers: LayerData[] = [];
  for (const node of nodes) {
    const { fields, type } = node;
    const base = {
      name: fields.string('name', ''),
      class: fields.string('class', ''),
      visible: fields.boolean('visible', true),
      opacity: fields.opacity('opacity'),
      tint: colorOf(fields, 'tintcolor', source) ?? '#ffffff',
      // Before Tiled 0.15, an image layer's offset was its x and y.
      offset: ['x', 'y'].map((axis) =>
        fields.number(`offset${axis}`, type === 'imagelayer' ? fields.number(axis, 0) : 0),
      ) as Vec2,
      parallax: [fields.number('parallaxx', 1), fields.number('parallaxy', 1)] as Vec2,
      properties: propertiesOf(fields, source),
    };
    const mode = fields.string('mode', 'normal');
    if (mode !== 'normal')
      source.reading.warn(
        `mode ${mode}`,
        fields,
        `the blend mode ${describe(mode)} is not supported. Such layers are blended normally.`,
      );
    if (type === 'tilelayer') layers.push({ ...base, ...(yield* readTiles(fields, map)) });
    else if (type === 'group') layers.push({ ...base, kind: 'group', layers: yield* readLayers(node.layers, map) });
    else if (type === 'objectgroup') {
      const drawOrder = source.reading.choice(fields, 'draworder', ['topdown', 'index']);
      layers.push({ ...base, kind: 'objects', drawOrder, objects: yield* readObjects(node.objects, map) });
    } else if (type === 'imagelayer') {
      const image = map.images.get(node) ?? null;
      const { width = 0, height = 0 } = image?.pixels ?? {};
      const repeat = [fields.boolean('repeatx', false), fields.boolean('repeaty', false)] as const;
      layers.push({
        ...base,
        kind: 'image',
        image,
        rect: { x: 0, y: 0, width, height },
        size: [width, height],
        repeat,
      });
    } else source.reading.warn('layer', fields, `a layer of the unknown type ${describe(type)} is left out.`);
    yield;
  }
  return layers;
}

function* readObjects(records: readonly Fields[], map: LayerContext): Sliced<ObjectData[]> {
  const objects: ObjectData[] = [];
  for (const fields of records) if (objects.push(map.objects.read(fields, map.source, map.tilesets)) % 256 === 0) yield;
  return objects;
}

function* readTiles(
  layer: Fields,
  map: LayerContext,
): Sliced<Pick<TileLayerData, 'kind' | 'bounds' | 'cellSize' | 'tiles' | 'loose' | 'values' | 'valueNames'>> {
  const tiles = new Grid();
  const [x, y] = ['x', 'y'].map((key) => layer.integer(key, -INT, INT, 0));
  const whole = layer.has('data') || !(map.infinite || layer.has('chunks'));
  let bounds: Rect | undefined;
  for (const part of whole ? [layer] : layer.records('chunks')) {
    const rect = {
      x: x + (whole ? 0 : part.integer('x', -INT, INT, 0)),
      y: y + (whole ? 0 : part.integer('y', -INT, INT, 0)),
      width: part.integer('width', 0, INT, whole ? map.columns : undefined),
      height: part.integer('height', 0, INT, whole ? map.rows : undefined),
    };
    map.source.reading.countCells(part, tiles, rect);
    yield* readCells(layer, part, rect, tiles, map.tilesets);
    bounds = bounds ? union(bounds, rect) : rect;
  }
  bounds ??= { x: 0, y: 0, width: 0, height: 0 };
  return { kind: 'tiles', bounds, cellSize: map.cellSize, tiles, loose: [], values: undefined, valueNames: new Map() };
}
