import type { ComponentType } from '../../../engine/ecs/schema/component.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import { defineResource, type World } from '../../../engine/world/world.js';

const Holders = /* @__PURE__ */ defineResource('Holders', () => new Map<ComponentType, Float64Array>());

/** An entity's generation: a number above 0 that distinguishes it from all others that have had its id. */
export function generationOf(world: World, entity: Entity): number {
  return world.spawnOrder(entity) + 1;
}

/** By id, the generation of the entity that has a component, or 0. For a hot loop, that is `has` and a `ref` in one read. */
export function generationsWith(world: World, component: ComponentType): Float64Array {
  const all = world.resource(Holders);
  const cached = all.get(component);
  if (cached) return cached;
  const generations = new Float64Array(world.capacity + 1);
  const add = (entity: Entity): void => {
    // An earlier observer may have removed the component again.
    if (world.has(entity, component)) generations[entity] = generationOf(world, entity);
  };
  const remove = (entity: Entity): void => {
    generations[entity] = 0;
  };
  for (const entity of world.query(component)) add(entity);
  world.observe(component, { values: false, add, remove });
  all.set(component, generations);
  return generations;
}
