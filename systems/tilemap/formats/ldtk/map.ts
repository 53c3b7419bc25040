import { parseSliced } from '../../../../engine/assets/loading/files.js';
import type { Vec2 } from '../../../../engine/math/vectors.js';
import type { LayerData, MapData } from '../../data/map-data.js';
import type { Fields } from '../base/fields.js';
import type { MapReading } from '../base/map-reading.js';
import { MAX_PIXELS } from '../base/tile-lookup.js';
import { colorOf, fieldValues } from './field-values.js';
import { backgroundLayer, readLayers } from './layers.js';
import { type Level, Project, projectAround } from './project.js';
import { LevelTilesets } from './tilesets.js';

/** Reads a level of an LDtk project, or a level's own file. */
export async function readLdtk(
  root: Fields,
  reading: MapReading,
  wanted: string | number | undefined,
): Promise<MapData> {
  const isLevel = root.has('layerInstances');
  const project = isLevel ? await projectAround(root, reading) : new Project(root, reading.file);
  if (isLevel && wanted === undefined)
    return readLevel(root, new Project(root, reading.file).levels[0], project, reading);
  const level = project.pick(wanted ?? 0);
  return readLevel(await project.contentOf(level, reading), level, project, reading);
}

async function readLevel(fields: Fields, { data }: Level, project: Project, reading: MapReading): Promise<MapData> {
  if (!fields.has('layerInstances')) throw fields.invalid('layerInstances', 'a list');
  // LDtk lists them from the top down.
  const records = fields.records('layerInstances').reverse();
  const tilesets = new LevelTilesets(project, reading);
  const backdrop = fields.string('bgRelPath', '');
  const [image] = await Promise.all([tilesets.image(backdrop), tilesets.load(records)]);
  const layers = await parseSliced(reading.file, readLayers(records, { project, reading, tilesets, entities: 0 }));
  const size: Vec2 = [data.width, data.height];
  const cell = cellSizeOf(layers, project);
  const [columns, rows] = size.map((length) => Math.ceil(length / cell));
  reading.require(fields, 'tiles', columns * rows);
  return {
    orientation: 'orthogonal',
    renderOrder: 'right-down',
    staggerAxis: 'y',
    staggerIndex: 'odd',
    hexSide: 0,
    columns,
    rows,
    cellSize: [cell, cell],
    size,
    infinite: false,
    background: colorOf(fields, '__bgColor') ?? colorOf(project.root, 'bgColor'),
    parallaxOrigin: [data.width / 2, data.height / 2],
    class: '',
    properties: fieldValues(fields, project),
    tilesets: tilesets.data,
    layers: backdrop ? [backgroundLayer(fields, image, size), ...layers] : layers,
    level: data.name,
    levels: project.levels.map((level) => level.data),
    incomplete: reading.incomplete,
  };
}

/** The project's default, unless no tile layer has it: then the lowest one's. */
function cellSizeOf(layers: readonly LayerData[], { root }: Project): number {
  const sizes = layers.flatMap((layer) => (layer.kind === 'tiles' ? layer.cellSize[0] : []));
  const usual = root.integer('defaultGridSize', 1, MAX_PIXELS, sizes[0] ?? 16);
  return sizes.length === 0 || sizes.includes(usual) ? usual : sizes[0];
}
