import { Sprite } from '../../components/graphics/sprite.js';
import { Material } from '../../components/material.js';
import { Mesh } from '../../components/mesh.js';
import { Static } from '../../components/tags/static.js';
import { GrowableArray } from '../../engine/collections/growable.js';
import { LinkedLists } from '../../engine/collections/linked-lists.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import { Gpu } from '../../engine/gpu/display.js';
import { defineResource, type Resource, type World } from '../../engine/world/world.js';
import { Poses, type PoseTable } from '../transform/poses.js';
import {
  CUTOFF,
  ENTITY,
  FLAGS,
  GROUP,
  HIDDEN,
  KIND,
  LAYERS,
  MATERIAL,
  MESH,
  NO_MATERIAL,
  POINTS,
  SPRITE,
  STALE,
  STATE,
  STATIC,
  UNBOUNDED,
} from './layout.js';
import { type MaterialKey, MaterialKeys } from './material-keys.js';
import { MaterialResolver } from './material-resolver.js';
import { ObjectTable } from './object-table.js';
import { QuadGroups } from './quad-groups.js';
import { createRecordWriter, type RecordWriter } from './record-writer.js';
import type { Slots } from './slot-list.js';

/** With fewer Static entities than this, treating each as moving costs no more than an index. */
const MIN_INDEXED_STATICS = 1024;

/** A spatial index of the static objects. */
export interface SpatialIndex {
  /** These slots are new, or have been written again. */
  put(slots: Slots): void;
  remove(slot: number): void;
  clear(): void;
}

// An item's pending work: a new material key, and a slot that is filled afresh.
const RESTYLE = 1;
const ASSIGN_SLOT = 2;

/**
 * Keeps the object table in sync with a world. Observers queue the items that change, and a frame visits only those and
 * what may move.
 */
export class DrawableList {
  readonly table: ObjectTable;
  readonly materials: MaterialKeys;
  readonly resolver: MaterialResolver;
  /** Returns the record writer. Call it after adding slots, since a table that grows needs a new one. */
  readonly writer: () => RecordWriter;
  /** Without one, every object is treated as moving. */
  index: SpatialIndex | null = null;
  private readonly world: World;
  private readonly poses: PoseTable;
  /** By item: its slot, or 0; and its pending work. */
  private readonly slots: Uint32Array;
  private readonly pending: Uint8Array;
  /** For each material key, the items that have it. */
  private readonly users: LinkedLists;
  private readonly toRestyle = new GrowableArray(Uint32Array);
  private readonly toAssign = new GrowableArray(Uint32Array);
  /** The slots of the statics that have changed. */
  private readonly toIndex = new GrowableArray(Uint32Array);
  private indexing = false;

  constructor(world: World) {
    const items = (world.capacity + 1) * 4;
    this.world = world;
    this.poses = world.resource(Poses);
    this.slots = new Uint32Array(items);
    this.pending = new Uint8Array(items);
    this.users = new LinkedLists(items);
    this.materials = new MaterialKeys(world.resource(Gpu)?.debug.batching ?? true, world.invalidate);
    this.resolver = new MaterialResolver(world, this.materials);
    this.table = new ObjectTable(world.capacity);
    this.writer = this.table.bind(() => createRecordWriter(world, this.table, this.materials));
    const mesh = (entity: Entity): void => this.restyle(entity);
    const sprite = (entity: Entity): void => this.restyle(entity, SPRITE);
    world.observe(Mesh, { values: false, add: mesh, set: mesh, remove: mesh });
    world.observe(Material, { values: false, fields: this.resolver.fields, add: mesh, set: mesh, remove: mesh });
    world.observe(Sprite, { values: false, fields: ['texture', 'blending'], add: sprite, set: sprite, remove: sprite });
    // Its id may have a new owner, who comes later in the order.
    world.observe(Sprite, { remove: (entity) => this.queue(entity * 4 + SPRITE) });
    world.observe(Material, { values: false, set: (entity) => this.rewriteIfStatic(entity * 4 + MESH) });
    world.observe(Sprite, { values: false, set: (entity) => this.rewriteIfStatic(entity * 4 + SPRITE) });
    world.resource(QuadGroups).onChange = (entity) => this.queue(entity * 4 + GROUP);
    this.poses.hierarchy.watch((entity) => {
      for (let item = entity * 4; item < entity * 4 + KIND; item++) if (this.slots[item] !== 0) this.queue(item);
    });
    world.signal.addEventListener('abort', () => this.materials.dispose());
  }

  /** Queues an entity's mesh, or its sprite, to have its material key resolved again before the next frame. */
  restyle(entity: Entity, kind: number = MESH): void {
    const item = entity * 4 + kind;
    if (!(this.pending[item] & RESTYLE)) this.toRestyle.push(item);
    this.pending[item] |= RESTYLE;
  }

  /** Applies the changes since the last frame. The poses must be up to date. */
  refresh(): void {
    const { toRestyle, toAssign, toIndex, table } = this;
    this.materials.refresh(this.onAssetEdit);
    if (this.table.isSparse || (!this.indexing && this.isWorthIndexing)) this.repack();
    for (let i = 0; i < toRestyle.length; i++) this.resolveMaterial(toRestyle.data[i]);
    for (let i = 0; i < toAssign.length; i++) this.assignSlot(toAssign.data[i]);
    const writer = this.writer();
    writer.write(table.dynamics.settle());
    if (toIndex.length > 0) {
      const changed = { slots: toIndex.data, count: toIndex.length };
      writer.write(changed);
      this.index?.put(changed);
    }
    writer.catchUp();
    toRestyle.length = toAssign.length = toIndex.length = table.temporaryCount = 0;
    if (table.statics.dead * 4 > table.statics.count) table.statics.settle();
  }

  private get isWorthIndexing(): boolean {
    return this.index !== null && this.world.query(Static).length >= MIN_INDEXED_STATICS;
  }

  private queue(item: number): void {
    if (!(this.pending[item] & ASSIGN_SLOT)) this.toAssign.push(item);
    this.pending[item] |= ASSIGN_SLOT;
  }

  private rewriteIfStatic(item: number): void {
    const slot = this.slots[item];
    if (slot !== 0 && this.table.states[slot * STATE + FLAGS] & STATIC) this.queue(item);
  }

  private readonly onAssetEdit = ({ id }: MaterialKey, hasNewLayout: boolean): void => {
    for (let item = this.users.first(id); item !== 0; item = this.users.next[item]) {
      if (hasNewLayout) this.restyle(item >> 2, item & KIND);
      else this.rewriteIfStatic(item);
    }
  };

  /** Empties the table, and queues every object for a new slot. */
  private repack(): void {
    const { states, dynamics, statics } = this.table;
    for (const { slots, count } of [dynamics.settle(), statics.settle()]) {
      for (const slot of slots.subarray(0, count)) {
        const item = states[slot * STATE + ENTITY] * 4 + (states[slot * STATE + FLAGS] & KIND);
        this.slots[item] = 0;
        this.queue(item);
      }
    }
    this.table.clear();
    this.index?.clear();
    this.indexing = this.isWorthIndexing;
  }

  private resolveMaterial(item: number): void {
    const { materials, resolver, users } = this;
    const old = materials.pool.values[users.listOf[item]];
    const key = (item & KIND) === MESH ? resolver.acquireMesh(item >> 2) : resolver.acquireSprite(item >> 2);
    users.move(item, key ? key.id : 0);
    if (old) materials.release(old);
    const slot = this.slots[item];
    const { states } = this.table;
    // A sprite's record says nothing of its texture, so a flipbook's new frame is one number in its state.
    if (
      key &&
      (item & KIND) === SPRITE &&
      this.pending[item] === RESTYLE &&
      slot !== 0 &&
      !(states[slot * STATE + FLAGS] & STATIC)
    ) {
      states[slot * STATE + MATERIAL] = key.id;
      this.pending[item] = 0;
    } else this.queue(item);
  }

  /**
   * Allocates or frees an item's slot in the right list, and writes the part of its state that is not compared in each
   * frame.
   */
  private assignSlot(item: number): void {
    const { world, table, materials } = this;
    const { hierarchy } = this.poses;
    const entity = item >> 2;
    const kind = item & KIND;
    const material = this.users.listOf[item];
    const isDrawn = kind === GROUP ? world.resource(QuadGroups).groups.has(entity) : material !== 0;
    // A group changes its own box.
    const isStatic =
      this.indexing && kind !== GROUP && hierarchy.isStatic(entity) && !(materials.traits[material] & UNBOUNDED);
    const order = isDrawn ? world.spawnOrder(entity) * 4 + kind : 0;
    const list = isStatic ? table.statics : table.dynamics;
    let slot = this.slots[item];
    if (slot !== 0) {
      const former = table.states[slot * STATE + FLAGS] & STATIC ? table.statics : table.dynamics;
      if (former !== list || list.orderOf(slot) !== order) {
        former.remove(slot);
        this.index?.remove(slot);
        slot = 0;
      }
    }
    if (slot === 0 && isDrawn) slot = list.add(order);
    this.slots[item] = slot;
    this.pending[item] = 0;
    if (slot === 0) return;

    const { states } = table;
    const layers = hierarchy.layers[entity];
    let flags = kind | (isStatic ? STATIC : 0) | STALE | (layers === 0 ? HIDDEN : 0);
    if (kind === MESH) {
      if (!world.has(entity, Material)) flags |= NO_MATERIAL;
      if (materials.pool.values[material]?.geometry.mode === 'points') flags |= POINTS;
    }
    states[slot * STATE + ENTITY] = entity;
    states[slot * STATE + FLAGS] = flags;
    states[slot * STATE + MATERIAL] = material;
    states[slot * STATE + LAYERS] = layers;
    states[slot * STATE + CUTOFF] = 0;
    if (isStatic) this.toIndex.push(slot);
  }
}

/** A world's meshes, sprites and text. */
export const Drawables: Resource<DrawableList> = defineResource('Drawables', (world) => new DrawableList(world));
