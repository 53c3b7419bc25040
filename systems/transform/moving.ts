import { lowestBit } from '../../engine/ecs/entity-set.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import type { World } from '../../engine/world/world.js';
import { type Hierarchy, SceneGraph } from './hierarchy.js';

/** The entities that may move in any frame, in the order to work out their matrices: parents first, and otherwise as they lie in the stores. */
export class MovingOrder {
  readonly entities: Uint32Array;
  /** Those with no parent come first. */
  roots = 0;
  count = 0;
  private readonly world: World;
  private readonly hierarchy: Hierarchy;
  private readonly children: Uint32Array;
  /** For each entity, 1 while it has been listed early, for a child with a lower id. */
  private readonly early: Uint8Array;
  private readonly chain: Entity[] = [];
  private version = -1;

  constructor(world: World) {
    this.world = world;
    this.hierarchy = world.resource(SceneGraph);
    this.entities = new Uint32Array(world.capacity);
    this.children = new Uint32Array(world.capacity);
    this.early = new Uint8Array(world.capacity + 1);
  }

  /**
   * Syncs with the hierarchy. After a change that takes one pass over the moving entities, which is less than a frame
   * spends on them anyway.
   */
  refresh(): void {
    const { entities, children, early, chain, hierarchy } = this;
    const { moving, parents } = hierarchy;
    hierarchy.flush();
    if (this.version === moving.version) return;
    this.version = moving.version;
    const { words } = moving;
    let roots = 0;
    let childCount = 0;
    for (let word = 0, end = (this.world.extent + 31) >> 5; word < end; word++) {
      for (let bits = words[word]; bits !== 0; bits &= bits - 1) {
        const entity = word * 32 + lowestBit(bits);
        let ancestor = parents[entity];
        if (ancestor === 0) entities[roots++] = entity;
        else if (early[entity]) early[entity] = 0;
        else {
          for (
            ;
            ancestor > entity && !early[ancestor] && parents[ancestor] !== 0 && moving.has(ancestor);
            ancestor = parents[ancestor]
          ) {
            early[ancestor] = 1;
            chain.push(ancestor);
          }
          while (chain.length > 0) children[childCount++] = chain.pop() as Entity;
          children[childCount++] = entity;
        }
      }
    }
    if (childCount > 0) entities.set(children.subarray(0, childCount), roots);
    this.roots = roots;
    this.count = roots + childCount;
  }
}
