import { parseSliced } from '../../../../engine/assets/loading/files.js';
import type { Vec2 } from '../../../../engine/math/vectors.js';
import { MAX_CELL } from '../../data/grid.js';
import type { MapData } from '../../data/map-data.js';
import type { Fields } from '../base/fields.js';
import { MapImages } from '../base/images.js';
import type { MapReading } from '../base/map-reading.js';
import { MAX_PIXELS } from '../base/tile-lookup.js';
import { imageOf } from './image.js';
import { type LayerNode, layerTree, readLayers } from './layers.js';
import { MapTilesets } from './map-tilesets.js';
import { ObjectReader } from './objects.js';
import { colorOf, propertiesOf } from './properties.js';
import type { TiledFile } from './tiled-file.js';

/** Reads a Tiled map, in either syntax, with its tilesets, templates and images. */
export async function readTiledMap(map: Fields, reading: MapReading): Promise<MapData> {
  const source: TiledFile = { file: reading.file, reading, images: new MapImages(reading) };
  const orientation = reading.choice(map, 'orientation', ['orthogonal', 'isometric', 'staggered', 'hexagonal']);
  const infinite = map.boolean('infinite', false);
  const [columns, rows] = ['width', 'height'].map((key) => map.integer(key, 0, 2 ** 31, infinite ? 0 : undefined));
  if (!infinite) reading.require(map, 'tiles', columns * rows);
  for (const key of ['width', 'height']) map.integer(key, 0, MAX_CELL, 0);
  const cellSize: Vec2 = [map.integer('tilewidth', 1, MAX_PIXELS), map.integer('tileheight', 1, MAX_PIXELS)];

  const nodes: LayerNode[] = [];
  const tree = layerTree(map, source, nodes);
  const objects = new ObjectReader();
  const tilesets = new MapTilesets(source, objects);
  const imageLayers = nodes.filter(({ type }) => type === 'imagelayer');
  const references = map.records('tilesets');
  const placed = nodes.flatMap((node) => node.objects);
  const loadTemplates = async (): Promise<unknown> =>
    Promise.all((await objects.loadTemplates(placed, source)).map((template) => tilesets.loadFor(template)));
  const [loaded] = await Promise.all([
    Promise.all(imageLayers.map(async (node) => [node, await imageOf(node.fields, source)] as const)),
    tilesets.loadListed(references),
    loadTemplates(),
  ]);
  const context = { source, columns, rows, cellSize, infinite, tilesets, objects, images: new Map(loaded) };
  const layers = await parseSliced(source.file, readLayers(tree, context));
  return {
    orientation,
    renderOrder: reading.choice(map, 'renderorder', ['right-down', 'right-up', 'left-down', 'left-up']),
    staggerAxis: reading.choice(map, 'staggeraxis', ['y', 'x']),
    staggerIndex: reading.choice(map, 'staggerindex', ['odd', 'even']),
    hexSide: orientation === 'hexagonal' ? map.integer('hexsidelength', 0, MAX_PIXELS, 0) : 0,
    columns,
    rows,
    cellSize,
    size: undefined,
    infinite,
    background: colorOf(map, 'backgroundcolor', source),
    parallaxOrigin: [map.number('parallaxoriginx', 0), map.number('parallaxoriginy', 0)],
    class: map.string('class', ''),
    properties: propertiesOf(map, source),
    tilesets: tilesets.data,
    layers,
    level: '',
    levels: [],
    incomplete: reading.incomplete,
  };
}
