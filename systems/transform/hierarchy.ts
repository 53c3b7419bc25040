import { Hidden } from '../../components/hidden.js';
import { Layers } from '../../components/layers.js';
import { OnScreen } from '../../components/on-screen.js';
import { Static } from '../../components/static.js';
import { Transform } from '../../components/transform.js';
import type { ComponentType } from '../../engine/ecs/component.js';
import type { Entity } from '../../engine/ecs/field.js';
import { Not } from '../../engine/ecs/query.js';
import type { World } from '../../engine/ecs/world.js';
import { messageOf, WindhoverError } from '../../engine/errors.js';

// What an entity has of its own.
const PLACED = 1;
const STATIC = 2;
const HIDDEN = 4;
const LAYERED = 64;
const ON_SCREEN = 128;
/** Its Transform was added, set or removed since the last refresh. */
const EDITED = 8;

// What follows from its ancestors too. HIDDEN, ON_SCREEN and EDITED are inherited under the same bits.
const MOVING = 16;
const VISITED = 32;

const NOT_STATIC = /* @__PURE__ */ Not(Static);

/** The layer of what is OnScreen. No Layers mask can hold it. */
export const SCREEN_LAYER = 1 << 31;

/** Works out from parents and tags which entities need a new world matrix, in what order, and which layers they are on. */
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
  /** For each entity, the layers that it is shown on; 0 if it or an ancestor is Hidden. */
  readonly layers: Int32Array;
  /** Grows with each rebuild. For each entity: the last rebuild at which it was moving, or had been moved. */
  version = 0;
  readonly changedIn: Uint32Array;
  private readonly world: World;
  private readonly own: Uint8Array;
  private readonly inherited: Uint8Array;
  /** Each entity's own Layers mask at the last rebuild. */
  private readonly masks: Float64Array;
  private readonly chain: Entity[] = [];
  private stale = false;

  constructor(world: World, onReparent: (entity: Entity) => void) {
    const slots = world.capacity + 1;
    this.world = world;
    this.moving = new Uint32Array(slots);
    this.movingChildren = new Uint32Array(slots);
    this.parents = new Uint32Array(slots);
    this.layers = new Int32Array(slots).fill(1);
    this.changedIn = new Uint32Array(slots);
    this.masks = new Float64Array(slots);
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
    track(Layers, LAYERED);
    track(OnScreen, ON_SCREEN);
    world.observe(Layers, { set: (entity) => this.edit(entity, this.own[entity]) });
    world.observe(Transform, {
      add: (entity) => {
        this.parents[entity] = parent[entity];
      },
      set: (entity, given) => {
        const reparented = given.parent !== undefined && this.parents[entity] !== parent[entity];
        if (reparented) {
          this.parents[entity] = parent[entity];
          onReparent(entity);
        }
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

  /** Whether an entity is Static and has no ancestor that may move, as of the last refresh. */
  isStill(entity: Entity): boolean {
    return (this.own[entity] & STATIC) !== 0 && (this.inherited[entity] & MOVING) === 0;
  }

  /** Brings the lists up to date. It costs nothing in a frame where no parent, tag or Static entity changed. */
  refresh(): void {
    const { mask } = this.world.store(Layers);
    for (const entity of this.world.query(Layers, NOT_STATIC))
      if (mask[entity] !== this.masks[entity]) this.edit(entity, this.own[entity]);
    this.edited.length = 0;
    if (this.stale) this.rebuild();
    this.takeRawParents();
    if (this.stale) this.rebuild();
  }

  private edit(entity: Entity, own: number): void {
    this.own[entity] = own | EDITED;
    this.stale = true;
  }

  private takeRawParents(): void {
    const { parent } = this.world.store(Transform);
    const { moving, movingCount, parents } = this;
    let i = 0;
    while (i < movingCount && parent[moving[i]] === parents[moving[i]]) i++;
    if (i < movingCount) this.reparent(moving.subarray(i, movingCount));
  }

  /** Sends raw writes to `parent` through `set`, so that a dead parent or a cycle gets the same error. */
  private reparent(candidates: Uint32Array): void {
    const { world, parents } = this;
    const { parent } = world.store(Transform);
    const written = [...candidates].filter((entity) => parent[entity] !== parents[entity]);
    const wanted = written.map((entity) => parent[entity]);
    const former = written.map((entity) => parents[entity]);
    const assign = (values: readonly Entity[]): void => {
      // All are cleared first: a parent and child that swap places are a cycle only until both writes are in.
      for (const entity of written) world.set(entity, Transform, { parent: 0 });
      for (const [k, entity] of written.entries()) world.set(entity, Transform, { parent: values[k] });
    };
    try {
      assign(wanted);
    } catch (error) {
      assign(former.map((entity) => (world.alive(entity) ? entity : 0)));
      throw new WindhoverError(
        (error as WindhoverError).code,
        `A raw write to Transform.parent was undone. ${messageOf(error)}`,
      );
    }
  }

  private rebuild(): void {
    const { own, inherited, parents, chain, layers } = this;
    const { mask } = this.world.store(Layers);
    const { extent } = this.world;
    this.stale = false;
    this.version++;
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
        // What is on the screen moves when the canvas is resized, Static or not.
        const moves = (own[entity] & (PLACED | STATIC)) === PLACED || own[entity] & ON_SCREEN ? MOVING : 0;
        const state = inherited[parents[entity]] | (own[entity] & (HIDDEN | EDITED | ON_SCREEN)) | moves;
        inherited[entity] = state;
        own[entity] &= ~EDITED;
        if (own[entity] & LAYERED) this.masks[entity] = mask[entity];
        if (state & (HIDDEN | ON_SCREEN)) layers[entity] = state & HIDDEN ? 0 : SCREEN_LAYER;
        else layers[entity] = own[entity] & LAYERED ? mask[entity] & ~SCREEN_LAYER : layers[parents[entity]];
        if (state & (MOVING | EDITED)) this.changedIn[entity] = this.version;
        if (state & MOVING) this.moving[this.movingCount++] = entity;
        else if (state & EDITED) this.edited.push(entity);
        if (state & MOVING && parents[entity] !== 0) this.movingChildren[this.movingChildCount++] = entity;
      }
    }
  }
}
