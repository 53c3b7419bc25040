import { OnScreen } from '../../components/graphics/on-screen.js';
import { Hidden } from '../../components/tags/hidden.js';
import { Layers } from '../../components/tags/layers.js';
import { Static } from '../../components/tags/static.js';
import { Transform } from '../../components/transform.js';
import { LinkedLists } from '../../engine/collections/linked-lists.js';
import { EntitySet } from '../../engine/ecs/entity-set.js';
import type { ComponentType } from '../../engine/ecs/schema/component.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import { defineResource, type Resource, type World } from '../../engine/world/world.js';

// The components that an entity has. HIDDEN and ON_SCREEN are inherited under the same bits.
const TRANSFORM = 1;
const STATIC = 2;
const HIDDEN = 4;
const LAYERS = 8;
const ON_SCREEN = 16;
/** It is waiting for a flush. */
const DIRTY = 32;
/** It may be drawn away from its Transform. `PoseShifts` keeps this bit. */
export const SHIFTED = 64;

/** The layer of what is OnScreen. No Layers mask can hold it. */
export const SCREEN_LAYER = 1 << 31;

/**
 * Called with each entity whose parent, tags or layers may have changed, or which is Static and was moved; parents
 * first.
 */
export type HierarchyListener = (entity: Entity) => void;

/**
 * The tree of Transform parents, and what entities inherit through it. A change marks its entity dirty, and a flush
 * visits only the dirty subtrees. It observes changes made through the world's methods; `syncRawWrites` finds the
 * others.
 */
export class Hierarchy {
  /** Each entity's parent, as last checked. */
  readonly parents: Uint32Array;
  /** For each entity, the layers that it is shown on; 0 if it or an ancestor is Hidden. */
  readonly layers: Int32Array;
  /** For each entity with Layers, the mask that those were worked out from. */
  readonly masks: Float64Array;
  /** The entities that may move with no `set`: those with a Transform that are SHIFTED or not Static, those OnScreen, and their descendants. */
  readonly moving: EntitySet;
  /** The entities that became Static with a raw write to their parent not yet applied. `syncRawWrites` empties it. */
  readonly untaken: Entity[] = [];
  readonly children: LinkedLists;
  /** For each entity, the bits above. */
  readonly own: Uint8Array;
  private readonly inherited: Uint8Array;
  private readonly dirty: Entity[] = [];
  private readonly listeners: HierarchyListener[] = [];
  private readonly storedParents: Uint32Array;
  private readonly storedMasks: Float64Array;

  constructor(world: World) {
    const slots = world.capacity + 1;
    const own = new Uint8Array(slots);
    this.children = new LinkedLists(slots);
    this.parents = this.children.listOf;
    this.layers = new Int32Array(slots).fill(1);
    this.masks = new Float64Array(slots);
    this.moving = new EntitySet(slots);
    this.own = own;
    this.inherited = new Uint8Array(slots);
    this.storedParents = world.store(Transform).parent;
    this.storedMasks = world.store(Layers).mask;
    const tracked: [ComponentType, number][] = [
      [Transform, TRANSFORM],
      [Static, STATIC],
      [Hidden, HIDDEN],
      [Layers, LAYERS],
      [OnScreen, ON_SCREEN],
    ];
    for (const [component, bit] of tracked) {
      const update = (entity: Entity, has: boolean): void => {
        own[entity] = has ? own[entity] | bit : own[entity] & ~bit;
        if (bit === TRANSFORM) this.link(entity, has ? this.storedParents[entity] : 0);
        if (bit === STATIC && has && this.hasTransform(entity) && this.storedParents[entity] !== this.parents[entity])
          this.untaken.push(entity);
        this.mark(entity);
      };
      world.observe(component, {
        values: false,
        add: (entity) => update(entity, true),
        remove: (entity) => update(entity, false),
      });
    }
    world.observe(Layers, { values: false, set: (entity) => this.mark(entity) });
    world.observe(Transform, { values: false, set: (entity) => own[entity] & STATIC && this.mark(entity) });
    world.observe(Transform, {
      values: false,
      fields: ['parent'],
      set: (entity) => this.link(entity, this.storedParents[entity]),
    });
  }

  hasTransform(entity: Entity): boolean {
    return (this.own[entity] & TRANSFORM) !== 0;
  }

  /**
   * Whether an entity is Static and has no ancestor that may move, as of the last flush. If so, listeners are notified
   * when it moves.
   */
  isStatic(entity: Entity): boolean {
    return (this.own[entity] & STATIC) !== 0 && !this.moving.has(entity);
  }

  /** Adds a listener. It may be called with a despawned entity, and must not change the world. */
  watch(listener: HierarchyListener): void {
    this.listeners.push(listener);
  }

  /** Marks an entity dirty, so that the next flush visits it and its descendants. */
  mark(entity: Entity): void {
    if (this.own[entity] & DIRTY) return;
    this.own[entity] |= DIRTY;
    this.dirty.push(entity);
  }

  /** Applies the changes since the last flush, and notifies the listeners. With none, it costs nothing. */
  flush(): void {
    const { own, parents, children, dirty } = this;
    for (let i = 0; i < dirty.length; i++) {
      let top = dirty[i];
      if (!(own[top] & DIRTY)) continue;
      for (let ancestor = parents[top]; ancestor !== 0; ancestor = parents[ancestor])
        if (own[ancestor] & DIRTY) top = ancestor;
      // Depth first with no recursion, so that a chain of any length fits the stack.
      for (let entity = top, next = top; next !== 0; ) {
        entity = next;
        this.inherit(entity);
        next = children.first(entity);
        for (; next === 0 && entity !== top; entity = parents[entity]) next = children.next[entity];
      }
    }
    if (dirty.length > 0) dirty.length = 0;
  }

  private link(entity: Entity, parent: Entity): void {
    const { parents, children } = this;
    if (parents[entity] === parent) return;
    // The world refuses cycles by what the store says. A link here that a raw write has outdated could still close one.
    let outdated = 0;
    let ancestor = children.first(entity) === 0 ? 0 : parent;
    for (; ancestor !== 0 && ancestor !== entity; ancestor = parents[ancestor])
      if (parents[ancestor] !== this.storedParents[ancestor]) outdated = ancestor;
    if (ancestor === entity) this.link(outdated, 0);
    children.move(entity, parent);
    this.mark(entity);
  }

  private inherit(entity: Entity): void {
    const { own, inherited, layers, moving, listeners } = this;
    const parent = this.parents[entity];
    const bits = own[entity];
    const state = inherited[parent] | (bits & (HIDDEN | ON_SCREEN));
    own[entity] = bits & ~DIRTY;
    inherited[entity] = state;
    if (bits & LAYERS) this.masks[entity] = this.storedMasks[entity];
    if (state !== 0) layers[entity] = state & HIDDEN ? 0 : SCREEN_LAYER;
    else layers[entity] = bits & LAYERS ? this.masks[entity] & ~SCREEN_LAYER : layers[parent];
    // What is on the screen moves when the canvas is resized, Static or not.
    const moves =
      bits & ON_SCREEN || (bits & TRANSFORM && (bits & (STATIC | SHIFTED)) !== STATIC) || moving.has(parent);
    if (moves) moving.add(entity);
    else if (moving.has(entity)) moving.delete(entity);
    for (let i = 0; i < listeners.length; i++) listeners[i](entity);
  }
}

/** A world's hierarchy. */
export const SceneGraph: Resource<Hierarchy> = defineResource('SceneGraph', (world) => new Hierarchy(world));
