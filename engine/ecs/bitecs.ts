// Operations that bitecs has no API for. The first two rely on its internals, so package.json pins its version, and
// test/engine/ecs/bitecs.test.ts states each assumption.
import {
  addEntity,
  type createEntityIndex,
  createWorld,
  getWorldComponents,
  registerComponent,
  registerQuery,
} from 'bitecs';
import type { Entity } from './schema/field.js';

export type EntityIndex = ReturnType<typeof createEntityIndex>;

/**
 * Adds an entity with a freed id of our choice, or else a new id. bitecs would reuse an id at once, in the step that freed it.
 * It takes whatever follows the living ids in its index, so that is where the choice is put.
 */
export function addEntityAs(world: object, index: EntityIndex, freed: Entity | undefined): Entity {
  while (index.dense.length > index.aliveCount) index.dense.pop();
  if (freed) index.dense.push(freed);
  return addEntity(world);
}

/** Calls back once a component may have an `onSet` observer. Until then `setComponent`, which makes garbage, can be left out. */
export function whenSetIsObserved(world: object, component: object, callback: () => void): void {
  if (getWorldComponents(world).includes(component)) callback();
  else {
    const { setObservable } = registerComponent(world, component);
    const { subscribe } = setObservable;
    setObservable.subscribe = (observer) => {
      callback();
      return subscribe(observer);
    };
  }
}

/** The components of a term from bitecs's own `Not`, or undefined for any other value. */
export function operandsOfNot(term: object | null): readonly unknown[] | undefined {
  try {
    const { allComponents, notComponents } = registerQuery(createWorld(), [term]);
    return allComponents.length === notComponents.length ? notComponents : undefined;
  } catch {
    return undefined;
  }
}
