import { Collider } from '../../components/gameplay/collider.js';
import { Sprite } from '../../components/graphics/sprite.js';
import { TileMap } from '../../components/graphics/tile-map.js';
import { Transform } from '../../components/transform.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import type { Plugin, World } from '../../engine/world/world.js';
import { Collisions } from '../collision/settings.js';
import { parallax } from '../gameplay/parallax/plugin.js';
import { spriteDetails } from '../graphics/sprite/details.js';
import { sorting } from '../graphics/sprite/sorting.js';
import { tinting } from '../graphics/sprite/tinting.js';
import { Rendering } from '../render/renderer.js';
import { subtree } from '../transform/world-space.js';
import { tileDrawing } from './drawing/feature.js';
import { MapInstance, Maps, TileCells } from './instance.js';
import { spawnLayers } from './spawn/layers.js';
import { warnOfMistakes } from './spawn/mistakes.js';
import { spawnObjects } from './spawn/objects.js';

/** Draws each TileMap, and spawns its layers, its objects and, with `collisions()`, its colliders. */
export function tileMaps(): Plugin {
  return (world) => {
    const registry = world.resource(Maps);
    if (registry.enabled) return;
    registry.enabled = true;
    const { maps, layers } = registry;
    const { source } = world.store(TileMap);
    world.provide(TileMap);
    world.resource(Collisions).seamless = true;
    for (const plugin of [parallax, sorting, spriteDetails, tinting]) plugin()(world);

    /** The level that is there stays until the new one has its entities, so a full world or a bad rule does not lose it. */
    function expand(entity: Entity): void {
      const old = maps.get(entity);
      const map = source[entity] ? new MapInstance(world, entity) : undefined;
      for (const warning of map?.source.warnings ?? []) world.warn(warning);
      let callHandlers: (() => void) | undefined;
      try {
        callHandlers = map && spawnObjects(map, spawnLayers(map));
        collapse(entity);
        if (!map) return;
        maps.set(entity, map);
        warnOfMistakes(map);
        callHandlers?.();
      } catch (error) {
        if (map) despawnMap(world, map);
        if (maps.get(entity) === map) maps.delete(entity);
        restore(entity, callHandlers ? undefined : old);
        throw error;
      }
    }

    /** Makes the component say what is shown. A `set` would spawn it again, and need room for that. */
    function restore(entity: Entity, shown: MapInstance | undefined): void {
      if (!world.has(entity, TileMap) || maps.get(entity) !== shown) return;
      for (const [key, column] of Object.entries(world.store(TileMap)))
        (column as unknown[])[entity] = shown?.fields[key as keyof MapInstance['fields']] ?? null;
    }

    function collapse(entity: Entity): void {
      const map = maps.get(entity);
      maps.delete(entity);
      if (map && !world.dying(entity)) despawnMap(world, map);
    }

    world.observe(TileMap, {
      values: false,
      add: expand,
      set: expand,
      remove: collapse,
    });
    world.observe(TileCells, {
      remove(entity) {
        const { map, layer } = layers.get(entity) ?? {};
        if (layer) map?.layers.delete(layer);
        layers.delete(entity);
      },
    });
    world.addSystem('animate', function animateTileObjects() {
      for (const map of maps.values()) showFrames(world, map);
    });
    world.resource(Rendering)?.add('tileMaps', (renderer) => tileDrawing(world, renderer));
  };
}

/** A despawn waits until the system returns. By then the next level may be in play, so this one must not be found or hit. */
function despawnMap(world: World, { roots }: MapInstance): void {
  for (const { entity: root } of roots.splice(0).filter(({ alive }) => alive)) {
    if (world.has(root, Transform)) world.set(root, Transform, { parent: 0 });
    for (const member of subtree(world, root)) {
      world.remove(member, Collider);
      world.despawn(member);
    }
  }
}

/** An object is animated until its Sprite is given a texture of the game's own. */
function showFrames(world: World, { animated }: MapInstance): void {
  const { texture: shown } = world.store(Sprite);
  const { elapsed } = world.time;
  for (const [ref, frames] of animated) {
    const texture = frames.at(elapsed);
    const current = shown[ref.entity];
    if (!current || (current !== texture && !frames.textures.includes(current))) animated.delete(ref);
    else if (current !== texture) world.set(ref.entity, Sprite, { texture });
    world.wakeAt(frames.nextChange(elapsed));
  }
}
