import { checkString } from '../base/checks.js';
import { invalid } from '../base/errors.js';
import type { EventBus } from '../base/event-bus.js';
import { listen, type Observer } from '../ecs/observers.js';
import type { Registry } from '../ecs/registry.js';
import type { ComponentType, Schema, Store } from '../ecs/schema/component.js';
import type { Entity } from '../ecs/schema/field.js';
import { parseColor } from '../math/color.js';
import type { EntityRef, Resource, World } from './world.js';

/** The members of a world that depend on the engine that runs it. */
type EngineMembers =
  'load' | 'signal' | 'time' | 'input' | 'random' | 'data' | 'settings' | 'viewport' | 'storage' | 'wakeAt';

/** What a world is made from. */
export interface WorldParts {
  readonly registry: Registry;
  readonly systems: { add: World['addSystem'] };
  readonly events: EventBus;
  /** Those that are ready made. The others are added at first use. */
  readonly resources: Map<Resource<unknown>, unknown>;
  readonly background: string;
  readonly members: Pick<World, EngineMembers>;
  invalidate(): void;
  warn(message: string): void;
}

/** Makes the object that scenes and systems see: the registry's bitecs world, with our members on it. */
export function createWorld(parts: WorldParts): World {
  const { registry, systems, events, resources, invalidate } = parts;
  const { entities, tables } = registry;
  const warned = new Set<string>();
  let { background } = parts;
  const spawnOrder = (entity: Entity): number => {
    entities.require(entity, 'refer to');
    return entities.serials[entity];
  };
  const members: World = {
    ...parts.members,
    ...registry.methods,
    alive: (entity) => entities.alive.has(entity),
    has: (entity, component) => tables.of(component).members.has(entity),
    store: <S extends Schema>(component: ComponentType<S>) => tables.of(component).store as Store<S>,
    ref(entity: Entity): EntityRef {
      const serial = spawnOrder(entity);
      const alive = (): boolean => entities.alive.has(entity) && entities.serials[entity] === serial;
      return {
        get entity(): Entity {
          return alive() ? entity : 0;
        },
        get alive(): boolean {
          return alive();
        },
      };
    },
    spawnOrder,
    capacity: entities.capacity,
    get extent(): number {
      return entities.extent;
    },
    get turn(): number {
      return registry.turn();
    },
    addSystem: (phase, system, order) => {
      const remove = systems.add(phase, system, order);
      invalidate();
      return () => {
        remove();
        invalidate();
      };
    },
    observe: (component, observer) => listen(tables.of(component).listeners, component.layout, observer as Observer),
    provide: (component, name) => {
      const table = tables.of(component);
      if (name === undefined) table.plugin = undefined;
      else table.fieldPlugins = table.fieldPlugins.filter(({ plugin }) => plugin !== name);
    },
    resource: <T>(resource: Resource<T>): T => {
      const known = resources.get(resource);
      if (known !== undefined || resources.has(resource)) return known as T;
      if (typeof resource?.create !== 'function') throw invalid('The resource', 'one made by defineResource', resource);
      const value = resource.create(world);
      resources.set(resource, value);
      return value;
    },
    on: (event, listener) => events.on(event, listener),
    emit: (event, ...[payload]) => void events.emit(checkString('The event name', event), payload),
    warn(message: string): void {
      if (warned.has(message)) return;
      warned.add(message);
      parts.warn(message);
    },
    get background(): string {
      return background;
    },
    set background(color: string) {
      parseColor('world.background', color);
      if (color !== background) invalidate();
      background = color;
    },
    invalidate,
    keepAwake: invalidate,
  };
  const world = Object.defineProperties(entities.bitecs, Object.getOwnPropertyDescriptors(members)) as World;
  return world;
}
