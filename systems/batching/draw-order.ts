import { DrawOrder } from '../../components/drawing/draw-order.js';
import type { Store } from '../../engine/ecs/schema/component.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import { defineResource, type Resource, type World } from '../../engine/world/world.js';
import { Inheritance } from '../drawables/inheritance.js';

/** An entity's world Y. */
export type HeightReader = (entity: Entity) => number;

/**
 * The order of things at equal depths. Sorting groups nest: among the members of a group, or of the world, a group inside it
 * stands for all that it holds. Members go by their order, then from the greatest Y down, and then by spawn order.
 */
export class SortingGroups {
  readonly inheritance: Inheritance;
  private readonly world: World;
  private readonly store: Store<typeof DrawOrder.schema>;
  private readonly has: Uint8Array;
  private readonly owners: Uint32Array;
  private readonly parents: Uint32Array;
  /** The order and the Y key of each of two members. */
  private readonly keys = new Float32Array(4);

  constructor(world: World) {
    this.world = world;
    this.store = world.store(DrawOrder);
    this.inheritance = new Inheritance(world, DrawOrder, (entity) =>
      this.has[entity] ? this.store.group[entity] : this.isOpen(this.parents[entity]),
    );
    const { has, owners, hierarchy } = this.inheritance;
    this.has = has;
    this.owners = owners;
    this.parents = hierarchy.parents;
    world.observe(DrawOrder, { values: false, fields: ['group'], set: (entity) => hierarchy.mark(entity) });
  }

  /** What stands for an entity in a group that holds it, where 0 is the world. A group's own entity stands for itself. */
  memberOf(entity: Entity, group: Entity): Entity {
    let member = entity;
    if (entity !== group)
      for (let outer = this.outer(member); outer !== group; outer = this.outer(member)) member = outer;
    return member;
  }

  /**
   * Writes a member's two keys, which both ascend to the front: its order, and its negated Y. A group's own entity has
   * neither inside that group.
   */
  writeKeys(member: Entity, group: Entity, heightOf: HeightReader, out: Float32Array, at: number): void {
    const { has, parents } = this;
    const { order, ySort, yOffset } = this.store;
    let sum = 0;
    let offset = 0;
    let byY = 0;
    for (let from = member; from !== group; from = parents[from]) {
      if (has[from]) {
        sum += order[from];
        offset += yOffset[from];
        byY |= ySort[from];
      }
      if (!this.isOpen(parents[from])) break;
    }
    // A raw NaN counts as 0, since a sort needs keys that compare.
    out[at] = sum || 0;
    out[at + 1] = byY ? -(heightOf(member) + offset) || 0 : -Infinity;
  }

  /** Positive if `a` is drawn after `b`. */
  compare(a: Entity, b: Entity, heightOf: HeightReader): number {
    const { world, keys } = this;
    if (this.inheritance.count === 0 || a === b) return world.spawnOrder(a) - world.spawnOrder(b);
    let group = this.owners[a];
    while (group !== 0 && !this.holds(group, b)) group = this.outer(group);
    const first = this.memberOf(a, group);
    const second = this.memberOf(b, group);
    this.writeKeys(first, group, heightOf, keys, 0);
    this.writeKeys(second, group, heightOf, keys, 2);
    return keys[0] - keys[2] || keys[1] - keys[3] || world.spawnOrder(first) - world.spawnOrder(second);
  }

  /** The nearest group that is an ancestor of an entity. */
  private outer(entity: Entity): Entity {
    return this.owners[this.parents[entity]];
  }

  private holds(group: Entity, entity: Entity): boolean {
    let inner = this.owners[entity];
    while (inner !== 0 && inner !== group) inner = this.outer(inner);
    return inner === group;
  }

  /** Whether an entity passes its DrawOrder on to each of its children. */
  private isOpen(entity: Entity): boolean {
    return this.has[entity] !== 0 && !this.store.group[entity];
  }
}

/** A world's sorting groups. */
export const DrawOrders: Resource<SortingGroups> = defineResource('DrawOrders', (world) => new SortingGroups(world));
