import { isTileMapSource, type MapProperties, type Tile } from '../../engine/assets/tile-map.js';
import { type ComponentType, defineComponent, type Inputs } from '../../engine/ecs/schema/component.js';
import { type Entity, field } from '../../engine/ecs/schema/field.js';
import type { Vec2 } from '../../engine/math/vectors.js';
import type { Collider } from '../gameplay/collider.js';

/** A Tiled object or an LDtk entity. Its lengths are in its entity's space, with +Y up. */
export interface MapObject {
  /** Tiled's id, or LDtk's iid. */
  readonly id: number | string;
  readonly name: string;
  readonly class: string;
  /** The name of the layer that it is in. */
  readonly layer: string;
  /** The entity that has the TileMap. */
  readonly map: Entity;
  readonly shape: 'rectangle' | 'ellipse' | 'capsule' | 'point' | 'polygon' | 'polyline' | 'tile' | 'text';
  readonly size: Readonly<Vec2>;
  /** The corners of its outline. */
  readonly points: readonly Readonly<Vec2>[];
  /** Its shape, or its tile's shapes, as the fields of Colliders. A concave polygon or a polyline needs several. */
  readonly colliders: readonly Inputs<typeof Collider.schema>[];
  readonly tile: Tile | null;
  /** A reference to another object is that object's entity, or 0; or `{ level, id }` if it is in another LDtk level. */
  readonly properties: MapProperties;
}

/** By class, the function that makes an object's entity into what the game needs. */
export type MapObjectHandlers = Readonly<Record<string, (entity: Entity, object: MapObject) => void>>;

/** How a tile collides: the fields of its Collider, and a component to give that entity. */
export interface TileCollision extends Pick<Inputs<typeof Collider.schema>, 'layer' | 'mask' | 'oneWay' | 'sensor'> {
  readonly tag?: ComponentType;
  /** False gives each cell a collider of its own, whose position tells the cell. */
  readonly merge?: boolean;
}

/** Which tiles collide: the name of a property, a class or a layer; a list of IntGrid values; or a function of the tile and the default answer. */
export type SolidRule =
  string | readonly number[] | ((tile: Tile, usual: boolean) => boolean | TileCollision | undefined);

const isHandlers = (value: unknown): value is MapObjectHandlers =>
  typeof value === 'object' &&
  !Array.isArray(value) &&
  Object.values(value ?? {}).every((handler) => typeof handler === 'function');

const isSolidRule = (value: unknown): value is SolidRule =>
  ['string', 'function'].includes(typeof value) || (Array.isArray(value) && value.every(Number.isInteger));

/** Shows a tile map at one unit per pixel. Its layers and objects become descendants of this entity, with their Names. */
export const TileMap = /* @__PURE__ */ defineComponent(
  'TileMap',
  {
    source: field.object({ accepts: isTileMapSource, expected: 'a map from loadTileMap or createTileMap' }),
    /** Each is called once for each object of its class, when all the map's entities exist. */
    objects: field.object({ accepts: isHandlers, expected: 'an object with a function for each class' }),
    /** With none, what has collision shapes or the property `solid` collides. */
    solid: field.object({ accepts: isSolidRule, expected: 'a name, a list of IntGrid values or a function' }),
  },
  { plugin: 'tileMaps', spawns: ({ source }) => source?.entities ?? 0 },
);
