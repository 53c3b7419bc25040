import { Hidden } from '../../components/hidden.js';
import { Static } from '../../components/static.js';
import { Transform } from '../../components/transform.js';
import type { ComponentType } from '../../engine/ecs/component.js';
import type { Entity } from '../../engine/ecs/field.js';
import type { World } from '../../engine/ecs/world.js';

// What an entity has of its own.
const PLACED = 1;
const STATIC = 2;
const HIDDEN = 4;
/** Its Transform was added, set or removed since the last refresh. */
const EDITED = 8;

// What follows from its ancestors too. HIDDEN and EDITED are inherited under the same bits.
const MOVING = 16;
const VISITED = 32;

/** Works out from parents and tags which entities need a new world matrix, in what order, and which are hidden. */
export class Hierarchy {
  /** The entities that may move in any frame, parents first: those that are not Static, and their descendants. */
  readonly moving: Uint32Array;
  movingCount = 0;
  /** Those of them that have a parent. */
  readonly movingChildren: Uint32Array;
  movingChildCount = 0;
  /** The other entities whose matrix is out of date after a refresh, parents first. */
  readonly edited: Entity[] = [];
  /** Each entity's parent as last checked. */
  readonly parents: Uint32Array;
  /** For each entity, not 0 if it or an ancestor is Hidden. */
  readonly hidden: Uint8Array;
  private readonly world: World;
  private readonly own: Uint8Array;
  private readonly inherited: Uint8Array;
  private readonly chain: Entity[] = [];
  private stale = false;

  constructor(world: World) {
    const slots = world.capacity + 1;
    this.world = world;
    this.moving = new Uint32Array(slots);
    this.movingChildren = new Uint32Array(slots);
    this.parents = new Uint32Array(slots);
    this.hidden = new Uint8Array(slots);
    this.own = new Uint8Array(slots);
    this.inherited = new Uint8Array(slots);
    const { parent } = world.store(Transform);
    const track = (component: ComponentType, bit: number): void => {
      world.observe(component, {
        add: (entity) => this.edit(entity, this.own[entity] | bit),
        remove: (entity) => this.edit(entity, this.own[entity] & ~bit),
      });
    };
    track(Transform, PLACED);
    track(Static, STATIC);
    track(Hidden, HIDDEN);
    world.observe(Transform, {
      add: (entity) => {
        this.parents[entity] = parent[entity];
      },
      set: (entity, given) => {
        const reparented = given.parent !== undefined && this.parents[entity] !== parent[entity];
        if (reparented) this.parents[entity] = parent[entity];
        if (reparented || this.own[entity] & STATIC) this.edit(entity, this.own[entity]);
      },
      remove: (entity) => {
        this.parents[entity] = 0;
      },
    });
  }

  /** Whether an entity has a Transform. */
  placed(entity: Entity): boolean {
    return (this.own[entity] & PLACED) !== 0;
  }

  /** Brings the lists up to date. It costs nothing in a frame where no parent, tag or Static entity changed. */
  refresh(): void {
    this.edited.length = 0;
    if (this.stale) this.rebuild();
    this.takeRawParents();
    if (this.stale) this.rebuild();
  }

  private edit(entity: Entity, own: number): void {
    this.own[entity] = own | EDITED;
    this.stale = true;
  }

  /** Sends a raw write to `parent` through `set`, so that a dead parent or a cycle gets the same error. */
  private takeRawParents(): void {
    const { parent } = this.world.store(Transform);
    const { moving, movingCount, parents } = this;
    for (let i = 0; i < movingCount; i++) {
      if (parent[moving[i]] === parents[moving[i]]) continue;
      // All are put back first: a parent and child that swap places are a cycle only until both writes are in.
      const written = [...moving.subarray(i, movingCount)].filter((entity) => parent[entity] !== parents[entity]);
      const wanted = written.map((entity) => parent[entity]);
      for (const entity of written) this.world.set(entity, Transform, { parent: 0 });
      for (const [k, entity] of written.entries()) this.world.set(entity, Transform, { parent: wanted[k] });
      return;
    }
  }

  private rebuild(): void {
    const { own, inherited, parents, chain } = this;
    const { extent } = this.world;
    this.stale = false;
    this.movingCount = this.movingChildCount = 0;
    inherited.fill(0, 0, extent);
    inherited[0] = VISITED;
    for (let start = 1; start < extent; start++) {
      // A loop and not recursion, so that a chain of any depth fits the stack.
      for (let entity = start; inherited[entity] === 0; entity = parents[entity]) {
        inherited[entity] = VISITED;
        chain.push(entity);
      }
      while (chain.length > 0) {
        const entity = chain.pop() as Entity;
        const moves = (own[entity] & (PLACED | STATIC)) === PLACED ? MOVING : 0;
        const state = inherited[parents[entity]] | (own[entity] & (HIDDEN | EDITED)) | moves;
        inherited[entity] = state;
        own[entity] &= ~EDITED;
        this.hidden[entity] = state & HIDDEN;
        if (state & MOVING) this.moving[this.movingCount++] = entity;
        else if (state & EDITED) this.edited.push(entity);
        if (state & MOVING && parents[entity] !== 0) this.movingChildren[this.movingChildCount++] = entity;
      }
    }
  }
}
