import type { ComponentType } from '../../engine/ecs/schema/component.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import type { World } from '../../engine/world/world.js';
import { type Hierarchy, SceneGraph } from '../transform/hierarchy.js';

/**
 * Tracks a component that reaches its entity's descendants. It is as of the hierarchy's last flush, and costs nothing until
 * an entity has the component.
 */
export class Inheritance {
  /** By entity: 1 if it has the component itself. */
  readonly has: Uint8Array;
  /** By entity: the nearest of itself and its ancestors that passes something on; or 0. */
  readonly owners: Uint32Array;
  readonly hierarchy: Hierarchy;
  /** How many entities have the component. */
  count = 0;

  /** By default, the owners are those that have the component. */
  constructor(world: World, component: ComponentType, isOwner?: (entity: Entity) => boolean) {
    const has = new Uint8Array(world.capacity + 1);
    const owners = new Uint32Array(world.capacity + 1);
    const hierarchy = world.resource(SceneGraph);
    this.has = has;
    this.owners = owners;
    this.hierarchy = hierarchy;
    const update = (entity: Entity, present: number): void => {
      this.count += present - has[entity];
      has[entity] = present;
      hierarchy.mark(entity);
    };
    for (const entity of world.query(component)) update(entity, 1);
    world.observe(component, {
      values: false,
      add: (entity) => update(entity, 1),
      remove: (entity) => update(entity, 0),
    });
    onFirstUse(world, component, () =>
      hierarchy.watch((entity) => {
        owners[entity] = (isOwner ? isOwner(entity) : has[entity]) ? entity : owners[hierarchy.parents[entity]];
      }),
    );
  }
}

/** Calls `start` once, as soon as an entity has a component. */
export function onFirstUse(world: World, component: ComponentType, start: () => void): void {
  if (world.query(component).length > 0) {
    start();
    return;
  }
  const stop = world.observe(component, {
    values: false,
    add() {
      stop();
      start();
    },
  });
}
