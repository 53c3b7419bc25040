import { EntitySet, lowestBit } from '../../engine/ecs/entity-set.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import type { World } from '../../engine/world/world.js';

/** A set of entities that lists them in ascending order, which is the order of the stores. */
export class EntityList {
  private readonly world: World;
  private readonly members: EntitySet;
  private readonly list: Entity[] = [];
  private listed = true;

  constructor(world: World) {
    this.world = world;
    this.members = new EntitySet(world.capacity + 1);
  }

  /** Adds an entity or takes it out. */
  include(entity: Entity, included: boolean): void {
    if (this.members.has(entity) === included) return;
    if (included) this.members.add(entity);
    else this.members.delete(entity);
    this.listed = false;
  }

  /** The members. The array is refilled by the first call after a change. */
  entities(): readonly Entity[] {
    const { list } = this;
    if (this.listed) return list;
    const { words } = this.members;
    let count = 0;
    for (let word = 0, end = (this.world.extent + 31) >> 5; word < end; word++)
      for (let bits = words[word]; bits !== 0; bits &= bits - 1) list[count++] = word * 32 + lowestBit(bits);
    list.length = count;
    this.listed = true;
    return list;
  }
}
