import type { Sprite } from '../../../components/graphics/sprite.js';
import type { Inputs } from '../../../engine/ecs/schema/component.js';
import type { Vec2 } from '../../../engine/math/vectors.js';
import { type Figure, figuresOf, outlineOf, rotate, tileFigures } from '../collision/figures.js';
import { FLIP_X, FLIP_Y } from '../data/grid.js';
import { cornersOf } from '../data/layout.js';
import type { ObjectData } from '../data/map-data.js';
import { placeTile } from '../data/placement.js';
import type { CatalogEntry } from '../source/catalog.js';
import type { MapSource } from '../source/map-source.js';

/** Where an object's entity goes, and its shapes from there before its rotation: in the editor's pixels, with +y down. */
export interface ObjectGeometry {
  readonly position: Vec2;
  readonly shape: ObjectData['shape'];
  readonly outline: readonly Vec2[];
  readonly figures: readonly Figure[];
  /** Whether those are a tile's collision shapes, and not its outline. */
  readonly hasShapes: boolean;
  readonly sprite?: Inputs<typeof Sprite.schema>;
}

/**
 * The entity of a tile goes at the middle of its bottom edge, where it stands; that of a box or an ellipse at its centre;
 * and that of an LDtk entity at its pivot.
 */
export function geometryOf(source: MapSource, object: ObjectData): ObjectGeometry {
  const { layout, orientation, catalog } = source;
  const { shape, width, height, rotation, text, anchor } = object;
  const start = layout.project(object.x, object.y);
  const positionOf = (pivot: Vec2): Vec2 => rotate(pivot, rotation).map((v, axis) => v + start[axis]) as Vec2;
  const entry = catalog.find(object.tile);
  if (entry) {
    const given = anchor ?? entry.tileset.objectAnchor ?? [orientation === 'isometric' ? 0.5 : 0, 1];
    const [x, y] = anchor ?? [0.5, 1];
    return {
      position: positionOf([(x - given[0]) * width, (y - given[1]) * height]),
      ...tileGeometry(entry, object, [x, y]),
    };
  }
  const boxed = !anchor && !['point', 'polygon', 'polyline'].includes(shape);
  const centre: Vec2 = [boxed ? width / 2 : 0, boxed ? height / 2 : 0];
  if (text) {
    centre[0] *= ['left', 'center', 'right'].indexOf(text.align);
    centre[1] *= ['top', 'center', 'bottom'].indexOf(text.verticalAlign);
  }
  // Shapes lie on an isometric map's ground, while text stands upright.
  const flat = orientation === 'isometric' && !text;
  const [origin] = layout.project(0, 0);
  const onScreen = ([x, y]: Vec2): Vec2 =>
    flat ? [layout.project(x, y)[0] - origin, layout.project(x, y)[1]] : [x, y];
  const outline = outlineOf(object).map(([x, y]) => onScreen([x - centre[0], y - centre[1]]));
  return {
    position: positionOf(onScreen(centre)),
    shape,
    outline,
    figures: figuresOf(object, outline),
    hasShapes: false,
  };
}

function tileGeometry(
  { data, tileset }: CatalogEntry,
  object: ObjectData,
  [x, y]: Vec2,
): Omit<ObjectGeometry, 'position'> {
  const { width, height, tile } = object;
  const outline = cornersOf(width, height).map(([u, v]): Vec2 => [u - x * width, v - y * height]);
  if (!(width > 0 && height > 0)) return { shape: object.shape, outline, figures: [], hasShapes: false };
  const { origin, across, down } = placeTile(data, tileset, [width, height], tile & (FLIP_X | FLIP_Y), false);
  const corner: Vec2 = [origin[0] - x * width, origin[1] + (1 - y) * height];
  const shapes = tileFigures(data, { origin: corner, across, down });
  const sprite = {
    size: [Math.abs(across[0]), Math.abs(down[1])],
    anchor: [0 - corner[0] / across[0], 0 - corner[1] / down[1]],
    flipX: across[0] < 0,
    flipY: down[1] < 0,
  } as const;
  return {
    shape: object.shape,
    outline,
    figures: shapes.length > 0 ? shapes : figuresOf(object, outline),
    hasShapes: shapes.length > 0,
    sprite,
  };
}
