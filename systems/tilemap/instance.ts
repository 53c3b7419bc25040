import { type MapObjectHandlers, type SolidRule, TileMap } from '../../components/graphics/tile-map.js';
import { defineComponent, type Values } from '../../engine/ecs/schema/component.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import type { Vec2 } from '../../engine/math/vectors.js';
import { defineResource, type EntityRef, type Resource, type World } from '../../engine/world/world.js';
import { Collisions } from '../collision/settings.js';
import type { Solids } from './collision/solids.js';
import type { Rect } from './data/grid.js';
import type { TileLayer } from './layer.js';
import type { TileFrames } from './source/catalog.js';
import type { MapSource } from './source/map-source.js';

/** Marks a tile layer's entity. `edits` is a checksum of how it differs from its source, so that the world's hash sees that. */
export const TileCells = /* @__PURE__ */ defineComponent('TileCells', { edits: 0 });

/** A solid object, as the convex shapes that it had when it was spawned, in its map's pixels. */
export interface Obstacle {
  readonly ref: EntityRef;
  readonly parts: readonly (readonly Vec2[])[];
}

/** What one TileMap has spawned. */
export class MapInstance {
  readonly world: World;
  readonly entity: Entity;
  /** Its component's values when it was spawned. */
  readonly fields: Values<typeof TileMap.schema>;
  readonly source: MapSource;
  /** The box around its source's cells. */
  readonly box: Rect;
  readonly solid: SolidRule | null;
  /** Whether the world has the collisions() plugin. Without it, solids only block paths. */
  readonly collides: boolean;
  /** The entities of its outermost layers. */
  readonly roots: EntityRef[] = [];
  /** Its tile layers, from the bottom up. */
  readonly layers = new Map<TileLayer, Solids>();
  readonly obstacles: Obstacle[] = [];
  /** The tile objects that are animated. */
  readonly animated = new Map<EntityRef, TileFrames>();
  readonly handlers: MapObjectHandlers;

  constructor(world: World, entity: Entity) {
    this.fields = world.get(entity, TileMap);
    const { source, objects, solid } = this.fields;
    this.world = world;
    this.entity = entity;
    this.source = source as MapSource;
    this.box = this.source.box;
    this.solid = solid;
    this.collides = world.resource(Collisions).enabled;
    this.handlers = objects ?? {};
  }

  handlerOf(name: string): MapObjectHandlers[string] | undefined {
    return Object.hasOwn(this.handlers, name) ? this.handlers[name] : undefined;
  }
}

/** A world's maps, and their tile layers, by entity. */
export interface MapRegistry {
  enabled: boolean;
  readonly maps: Map<Entity, MapInstance>;
  readonly layers: Map<Entity, { readonly layer: TileLayer; readonly map: MapInstance }>;
}

export const Maps: Resource<MapRegistry> = defineResource('Maps', () => ({
  enabled: false,
  maps: new Map(),
  layers: new Map(),
}));
