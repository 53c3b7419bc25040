import { Material } from '../../components/material.js';
import { Mesh } from '../../components/mesh.js';
import { Sprite } from '../../components/sprite.js';
import type { Texture } from '../../engine/assets/texture.js';
import type { ComponentType } from '../../engine/ecs/component.js';
import type { Entity } from '../../engine/ecs/field.js';
import { defineResource, type Resource, type World } from '../../engine/ecs/world.js';
import type { Geometry } from '../../engine/geometry/geometry.js';
import { plane } from '../../engine/geometry/primitives.js';
import { Gpu } from '../../engine/gpu/display.js';
import { type Appearance, appearanceOf, DEFAULT_STYLE } from './appearance.js';
import { GROUP, MESH, SPRITE } from './codes.js';
import { type Look, Looks } from './looks.js';
import { QuadGroups } from './quad-groups.js';

/** Everything that a world draws, in spawn order, with its look. Observers keep this current, so a frame reads only flat arrays. */
export class DrawableList {
  readonly items: Uint32Array;
  count = 0;
  /** For each item, the id of its look. */
  readonly lookIds: Uint32Array;
  /** For each entity, 1 if it has a Material. */
  readonly hasMaterial: Uint8Array;
  readonly looks: Looks;
  /** Each may add to the appearance that an entity's Material gives. */
  readonly stylists: ((entity: Entity, appearance: Appearance) => void)[] = [];
  /** For each item, the spawn order of the entity that it is listed for; 0 if it is not listed. */
  readonly listedFor: Float64Array;
  /** For each item: whoever remembers its box sets this to 1, and a change to its mesh or its sprite sets it back. */
  readonly settled: Uint8Array;
  /** Grows when the list changes, or an item is unsettled. */
  version = 0;
  private readonly world: World;
  private readonly hasLook: Uint8Array;
  private readonly isTouched: Uint8Array;
  private readonly touched: number[] = [];
  private readonly quad = plane();

  constructor(world: World) {
    const slots = (world.capacity + 1) * 4;
    this.world = world;
    this.items = new Uint32Array(slots);
    this.lookIds = new Uint32Array(slots);
    this.hasMaterial = new Uint8Array(slots / 4);
    this.listedFor = new Float64Array(slots);
    this.settled = new Uint8Array(slots);
    this.hasLook = new Uint8Array(slots);
    this.isTouched = new Uint8Array(slots);
    this.looks = new Looks(world.resource(Gpu)?.debug.batching ?? true, world.invalidate);
    const mesh = (entity: Entity): void => this.touch(entity * 4 + MESH);
    const sprite = (entity: Entity): void => this.touch(entity * 4 + SPRITE);
    world.observe(Mesh, { add: mesh, set: mesh, remove: mesh });
    const observed = Object.keys(Material.schema).filter((key) => !(Material as ComponentType).schema[key].array);
    world.observe(Material as ComponentType, {
      add: mesh,
      set: (entity, given) => observed.some((key) => given[key] !== undefined) && mesh(entity),
      remove: mesh,
    });
    world.observe(Sprite, {
      add: sprite,
      set: (entity, { texture, blending, size, anchor }) => {
        if (texture !== undefined || blending) sprite(entity);
        else if (size || anchor) this.unsettle(entity * 4 + SPRITE);
      },
      remove: sprite,
    });
    world.resource(QuadGroups).onChange = (entity) => this.touch(entity * 4 + GROUP);
    world.signal.addEventListener('abort', () => this.looks.dispose());
  }

  /** Takes in the changes since the last frame. */
  refresh(): void {
    const { listedFor, world } = this;
    const outdated = this.looks.refresh();
    for (const item of outdated.length > 0 ? this.items.subarray(0, this.count) : [])
      if (outdated.includes(this.lookIds[item])) this.touch(item);
    const arrivals: number[] = [];
    let departures = false;
    for (const item of this.touched) {
      const order = this.updateLook(item) ? world.spawnOrder(item >> 2) : 0;
      this.isTouched[item] = 0;
      if (order === listedFor[item]) continue;
      departures ||= listedFor[item] !== 0;
      listedFor[item] = 0;
      if (order !== 0) arrivals.push(item);
    }
    this.touched.length = 0;
    if (departures || arrivals.length > 0) this.version++;
    if (departures) this.compact();
    if (arrivals.length > 0) this.merge(arrivals);
  }

  /** How a sprite with this texture looks. */
  quadAppearance(texture: Texture | null, blending = DEFAULT_STYLE.blending): Appearance {
    const style = { ...DEFAULT_STYLE, lit: false, side: 'both', blending, translucent: true, casts: false } as const;
    return { geometry: this.quad, texture, maps: [], parts: [], reshapings: [], style };
  }

  /** How a geometry looks with an entity's Material. */
  meshAppearance(geometry: Geometry, entity: Entity): Appearance {
    const dressed = this.world.has(entity, Material);
    const appearance = appearanceOf(geometry, dressed ? this.world.store(Material) : null, entity);
    if (dressed) for (const stylist of this.stylists) stylist(entity, appearance);
    return appearance;
  }

  /** Has an entity's mesh styled again before the next frame. */
  restyle(entity: Entity): void {
    this.touch(entity * 4 + MESH);
  }

  private unsettle(item: number): void {
    this.version += this.settled[item];
    this.settled[item] = 0;
  }

  private touch(item: number): void {
    this.unsettle(item);
    if (this.isTouched[item]) return;
    this.isTouched[item] = 1;
    this.touched.push(item);
  }

  /** Returns whether the item is to be drawn. */
  private updateLook(item: number): boolean {
    if ((item & 3) === GROUP) return this.world.resource(QuadGroups).groups.has(item >> 2);
    const old = this.hasLook[item] ? (this.looks.pool.values[this.lookIds[item]] as Look) : null;
    const appearance = (item & 3) === SPRITE ? this.ofSprite(item >> 2) : this.ofMesh(item >> 2);
    if (appearance) this.lookIds[item] = this.looks.acquire(appearance).id;
    if (old) this.looks.release(old);
    this.hasLook[item] = appearance ? 1 : 0;
    return appearance !== null;
  }

  private ofMesh(entity: Entity): Appearance | null {
    const { world } = this;
    const geometry = world.has(entity, Mesh) ? world.store(Mesh).geometry[entity] : null;
    this.hasMaterial[entity] = Number(world.has(entity, Material));
    return geometry && this.meshAppearance(geometry, entity);
  }

  private ofSprite(entity: Entity): Appearance | null {
    const { texture, blending } = this.world.store(Sprite);
    return this.world.has(entity, Sprite) ? this.quadAppearance(texture[entity], blending[entity]) : null;
  }

  private compact(): void {
    const { items, listedFor } = this;
    let kept = 0;
    for (let i = 0; i < this.count; i++) if (listedFor[items[i]] !== 0) items[kept++] = items[i];
    this.count = kept;
  }

  /** Merges from the back, so that new entities, which belong at the end, move no others. */
  private merge(arrivals: number[]): void {
    const { items, listedFor } = this;
    for (const item of arrivals) listedFor[item] = this.world.spawnOrder(item >> 2);
    const compare = (a: number, b: number): number => listedFor[a] - listedFor[b] || a - b;
    arrivals.sort(compare);
    let from = this.count - 1;
    this.count += arrivals.length;
    for (let to = this.count - 1, next = arrivals.length - 1; next >= 0; to--) {
      items[to] = from >= 0 && compare(items[from], arrivals[next]) > 0 ? items[from--] : arrivals[next--];
    }
  }
}

/** A world's meshes and sprites. */
export const Drawables: Resource<DrawableList> = defineResource('Drawables', (world) => new DrawableList(world));
