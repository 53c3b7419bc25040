import { describe } from '../../../../engine/base/errors.js';
import type { ObjectData } from '../../data/map-data.js';
import type { Fields } from '../base/fields.js';
import { fieldValues, tileRect } from './field-values.js';
import type { LevelContext } from './level-context.js';

/** An entity, as an object. What older versions of LDtk leave out comes from its definition. */
export function readEntity(entity: Fields, level: LevelContext): ObjectData {
  const { project, reading } = level;
  reading.countNode(entity);
  level.entities++;
  const definition = project.definition('entities', entity.raw('defUid'));
  const name = entity.string('__identifier');
  const [x, y] = entity.pair('px');
  const [width, height] = ['width', 'height'].map((key) => entity.number(key, definition.number(key, 0)));
  const tile = tileOf(entity, definition, width, height, level);
  const list = entity.optional('__tags');
  const tags = list?.keys().map((i) => list.string(i)) ?? [];
  return {
    id: entity.string('iid', '') || level.entities,
    name,
    class: name,
    shape: tile ? 'tile' : definition.raw('renderMode') === 'Ellipse' ? 'ellipse' : 'rectangle',
    x,
    y,
    width,
    height,
    anchor: entity.has('__pivot')
      ? entity.pair('__pivot')
      : [definition.number('pivotX', 0), definition.number('pivotY', 0)],
    rotation: 0,
    visible: true,
    opacity: tile ? definition.opacity('tileOpacity') : 1,
    points: [],
    tile,
    text: undefined,
    properties: { ...(tags.length > 0 && { tags }), ...fieldValues(entity, project) },
  };
}

/** The GID of an entity's tile, or 0. */
function tileOf(entity: Fields, definition: Fields, width: number, height: number, level: LevelContext): number {
  const tile = entity.optional('__tile');
  const atlas = level.tilesets.atlas(tile?.raw('tilesetUid'));
  if (!tile || !atlas) return 0;
  const rect = tileRect(tile);
  const mode = definition.string('tileRenderMode', 'Stretch');
  const sameShape = width * rect.height === height * rect.width;
  const asStretched = mode === 'Stretch' || (sameShape && (/^(Cover|FitInside)$/.test(mode) || width === rect.width));
  if (!asStretched && mode !== 'FitInside')
    level.reading.warn(
      `mode ${mode}`,
      entity,
      `the tile render mode ${describe(mode)} is not supported. Such entities' tiles are stretched.`,
    );
  const fillMode = !asStretched && mode === 'FitInside' ? 'preserve-aspect-fit' : 'stretch';
  return level.tilesets.part(atlas, rect, fillMode, tile);
}
