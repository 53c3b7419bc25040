import { describe } from '../../../../engine/base/errors.js';
import type { Sliced } from '../../../../engine/base/tasks.js';
import type { Vec2 } from '../../../../engine/math/vectors.js';
import type { ImageData, ImageLayerData, LayerData, ObjectData } from '../../data/map-data.js';
import type { Fields } from '../base/fields.js';
import { readEntity } from './entities.js';
import type { LevelContext } from './level-context.js';
import { readTiles } from './tiles.js';

/** What LDtk's layers have no setting for. */
const PLAIN = { class: '', tint: '#ffffff', properties: {} };

/** Reads layers, in the order given. */
export function* readLayers(records: readonly Fields[], level: LevelContext): Sliced<LayerData[]> {
  const { project, reading } = level;
  const layers: LayerData[] = [];
  for (const fields of records) {
    reading.countNode(fields);
    const definition = project.definition('layers', fields.raw('layerDefUid'));
    const base = {
      ...PLAIN,
      name: fields.string('__identifier'),
      visible: fields.boolean('visible', true),
      opacity: fields.opacity('__opacity'),
      offset: ['X', 'Y'].map((axis) =>
        fields.number(`__pxTotalOffset${axis}`, fields.number(`pxOffset${axis}`, 0)),
      ) as Vec2,
      // LDtk gives how far a layer follows the camera, and Tiled how far it scrolls.
      parallax: ['X', 'Y'].map((axis) => 1 - definition.number(`parallaxFactor${axis}`, 0)) as Vec2,
    };
    if (base.parallax[0] !== 1 && definition.boolean('parallaxScaling', true))
      reading.warn(
        'scaling',
        definition,
        'parallax scaling is not supported. Such layers scroll, but keep their size.',
      );
    const type = fields.string('__type');
    if (type === 'Entities') {
      const objects: ObjectData[] = [];
      for (const entity of fields.records('entityInstances'))
        if (objects.push(readEntity(entity, level)) % 256 === 0) yield;
      layers.push({ ...base, kind: 'objects', drawOrder: 'index', objects });
    } else if (type === 'Tiles' || type === 'AutoLayer' || type === 'IntGrid')
      layers.push({ ...base, ...(yield* readTiles(fields, definition, level)) });
    else reading.warn('layer', fields, `a layer of the unknown type ${describe(type)} is left out.`);
    yield;
  }
  return layers;
}

/** A level's background image, as a layer. */
export function backgroundLayer(
  level: Fields,
  image: ImageData | null,
  [levelWidth, levelHeight]: Vec2,
): ImageLayerData {
  const { width = 0, height = 0 } = image?.pixels ?? {};
  const repeats = level.raw('bgPos') === 'Repeat';
  const whole: ImageLayerData = {
    ...PLAIN,
    kind: 'image',
    name: 'Background',
    visible: true,
    opacity: 1,
    offset: [
      level.number('bgPivotX', 0) * (levelWidth - width) + 0,
      level.number('bgPivotY', 0) * (levelHeight - height) + 0,
    ],
    parallax: [1, 1],
    image,
    rect: { x: 0, y: 0, width, height },
    size: [width, height],
    repeat: [repeats, repeats],
  };
  const placed = level.optional('__bgPos');
  if (repeats || !placed || !image) return whole;
  const crop = placed.record('cropRect');
  const clamped = (key: string, max: number): number => Math.min(max, Math.max(0, crop.number(key)));
  const [x, y] = [clamped('0', width), clamped('1', height)];
  const rect = { x, y, width: clamped('2', width - x), height: clamped('3', height - y) };
  const [scaleX, scaleY] = placed.pair('scale');
  return { ...whole, offset: placed.pair('topLeftPx'), rect, size: [rect.width * scaleX, rect.height * scaleY] };
}
