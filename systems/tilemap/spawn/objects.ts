import { DrawOrder } from '../../../components/drawing/draw-order.js';
import { Sprite } from '../../../components/graphics/sprite.js';
import { Text } from '../../../components/graphics/text.js';
import type { MapObject, TileCollision } from '../../../components/graphics/tile-map.js';
import { Hidden } from '../../../components/tags/hidden.js';
import { Name } from '../../../components/tags/name.js';
import { Static } from '../../../components/tags/static.js';
import { Transform } from '../../../components/transform.js';
import type { WindhoverError } from '../../../engine/base/errors.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import { formatColor, parseColor } from '../../../engine/math/color.js';
import type { Vec2 } from '../../../engine/math/vectors.js';
import type { EntityRef } from '../../../engine/world/world.js';
import { colliderOf, type Figure, rotate } from '../collision/figures.js';
import { blocksPaths, objectCollision, tileCollision } from '../collision/rule.js';
import { spawnCollider } from '../collision/spawn-collider.js';
import type { ObjectData, ObjectLayerData, TextData } from '../data/map-data.js';
import type { MapInstance } from '../instance.js';
import type { Tint } from '../source/catalog.js';
import { resolveProperties } from '../source/map-source.js';
import { geometryOf, type ObjectGeometry } from './object-geometry.js';

/** An object layer that has been given its entity. */
export interface ObjectLayer {
  readonly data: ObjectLayerData;
  readonly entity: Entity;
  readonly tint: Tint;
  /** From the map's origin, with its groups'. */
  readonly offset: Vec2;
}

interface Spawned {
  readonly object: ObjectData;
  readonly ref: EntityRef;
  readonly layer: ObjectLayer;
  readonly geometry: ObjectGeometry;
}

/** Gives each object an entity. Returns the function that calls the handlers, by when every reference has its entity. */
export function spawnObjects(map: MapInstance, layers: readonly ObjectLayer[]): () => void {
  const { world } = map;
  const spawned = new Map<ObjectData, Spawned>();
  for (const layer of layers) {
    const { objects, drawOrder } = layer.data;
    if (drawOrder === 'topdown') world.add(layer.entity, DrawOrder({ ySort: true, group: false }));
    for (const object of drawOrder === 'topdown' ? [...objects].sort((a, b) => a.y - b.y) : objects)
      spawned.set(object, spawnObject(map, layer, object));
  }
  return () =>
    callHandlers(
      map,
      layers.flatMap(({ data }) => data.objects.map((object) => spawned.get(object) as Spawned)),
    );
}

function callHandlers(map: MapInstance, spawned: readonly Spawned[]): void {
  const { world, source } = map;
  const refs = new Map(spawned.map(({ object, ref }) => [object.id, ref]));
  for (const { object, ref, layer, geometry } of spawned) {
    if (!ref.alive || world.dying(ref.entity)) continue;
    map.handlerOf(object.class)?.(ref.entity, {
      id: object.id,
      name: object.name,
      class: object.class,
      layer: layer.data.name,
      map: map.entity,
      shape: geometry.shape,
      size: [object.width, object.height],
      points: geometry.outline.map(([x, y]): Vec2 => [x + 0, 0 - y]),
      colliders: geometry.figures.map((figure) => colliderOf(figure)),
      tile: object.tile === 0 ? null : source.describe(object.tile, layer.data.name),
      properties: resolveProperties(
        object.properties,
        ({ id, level }) => refs.get(id)?.entity ?? (level ? { level, id } : 0),
      ),
    } satisfies MapObject);
  }
}

function spawnObject(map: MapInstance, layer: ObjectLayer, object: ObjectData): Spawned {
  const { world, source } = map;
  const geometry = geometryOf(source, object);
  const { position, sprite } = geometry;
  // One that has a handler is the game's: it may move, and the game gives it its collider.
  const scenery = map.handlerOf(object.class) === undefined;
  const entity = world.spawn(
    Transform({ parent: layer.entity, position: [position[0], 0 - position[1], 0], rotation: 0 - object.rotation }),
    Name({ value: object.name }),
    ...(scenery ? [Static] : []),
    ...(object.visible ? [] : [Hidden]),
  );
  const frames = sprite && source.catalog.frames(object.tile, layer.tint);
  if (frames) {
    world.add(entity, Sprite({ ...sprite, texture: frames.at(world.time.elapsed), opacity: object.opacity }));
    if (frames.textures.length > 1) map.animated.set(world.ref(entity), frames);
  }
  if (object.text) addText(map, entity, object, object.text);
  const collision = scenery && collisionOf(map, layer, object, geometry);
  if (collision) {
    if (map.collides) for (const figure of geometry.figures) spawnCollider(world, entity, figure, collision);
    const inMap = ({ points }: Figure): Vec2[] =>
      points
        .map((point) => rotate(point, object.rotation))
        .map(([x, y]) => [x + position[0] + layer.offset[0], y + position[1] + layer.offset[1]]);
    const parts = geometry.figures.filter(({ oneWay }) => !oneWay).map(inMap);
    if (blocksPaths(collision)) map.obstacles.push({ ref: world.ref(entity), parts });
  }
  return { object, ref: world.ref(entity), layer, geometry };
}

function collisionOf(
  { source, solid }: MapInstance,
  { data }: ObjectLayer,
  object: ObjectData,
  { hasShapes }: ObjectGeometry,
): TileCollision | null {
  if (object.tile === 0 || typeof solid !== 'function') return objectCollision(solid, object, data, hasShapes);
  const tile = source.describe(object.tile, data.name);
  return tileCollision(
    solid,
    { ...tile, class: object.class, properties: resolveProperties(object.properties) },
    data,
    hasShapes,
  );
}

function addText({ world }: MapInstance, entity: Entity, object: ObjectData, text: TextData): void {
  const [red, green, blue, alpha] = parseColor("A text object's colour", text.color);
  const across = { left: 0, center: 0.5, right: 1 }[text.align];
  const down = { top: 0, center: 0.5, bottom: 1 }[text.verticalAlign];
  const label = Text({
    text: text.text,
    font: text.font || null,
    size: text.size,
    weight: text.bold ? 700 : 400,
    italic: text.italic,
    color: formatColor([red, green, blue]),
    opacity: alpha * object.opacity,
    align: text.align,
    anchor: [across, down],
    maxWidth: text.wrap ? object.width : 0,
  });
  try {
    world.add(entity, label);
  } catch (error) {
    if ((error as WindhoverError).code !== 'missing-plugin') throw error;
    world.warn("A tile map's text objects are not drawn without the text() plugin: add it to the scene's plugins.");
  }
}
