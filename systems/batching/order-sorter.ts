import { RadixSort } from '../../engine/collections/radix-sort.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import type { World } from '../../engine/world/world.js';
import type { VisibleList } from '../culling/visible.js';
import { ENTITY, STATE } from '../drawables/layout.js';
import { DrawOrders, type HeightReader, type SortingGroups } from './draw-order.js';

/** Whole numbers below this are exact as 32-bit floats, which the radix sort takes. */
const EXACT = 2 ** 24;

/** Puts a visible list in the order of `SortingGroups.compare`, in linear time. The sort by depth is stable, and so keeps it. */
export class OrderSorter {
  private readonly world: World;
  private readonly groups: SortingGroups;
  private readonly heightOf: HeightReader;
  private readonly radix = new RadixSort();
  /** Indices into the list, as sorted so far. */
  private sorted = new Uint32Array(0);
  /** By index into the list: its entity, the member that stands for it in the group being sorted, and that one's two keys. */
  private entities = new Uint32Array(0);
  private members = new Uint32Array(0);
  private keys = new Float32Array(0);
  /** The range being sorted, and the keys of one pass over it. */
  private range = new Uint32Array(0);
  private ranks = new Float32Array(0);

  constructor(world: World, heightOf: HeightReader) {
    this.world = world;
    this.groups = world.resource(DrawOrders);
    this.heightOf = heightOf;
  }

  /** The list must be in spawn order. */
  sort({ slots, depths, count }: VisibleList, states: Int32Array): void {
    if (this.sorted.length < count) this.reserve(2 * count);
    const { sorted, entities, range, ranks } = this;
    for (let i = 0; i < count; i++) {
      sorted[i] = i;
      entities[i] = states[slots[i] * STATE + ENTITY];
    }
    this.sortGroup(0, 0, count);
    for (let i = 0; i < count; i++) {
      range[i] = slots[sorted[i]];
      ranks[i] = depths[sorted[i]];
    }
    slots.set(range.subarray(0, count));
    depths.set(ranks.subarray(0, count));
  }

  /** Stable sorts from the least key to the greatest; and then the same inside each member that is a group. */
  private sortGroup(group: Entity, start: number, end: number): void {
    const { groups, heightOf, sorted, entities, members, keys, range, ranks } = this;
    const count = end - start;
    let nested = false;
    for (let i = 0; i < count; i++) {
      const index = sorted[start + i];
      const member = groups.memberOf(entities[index], group);
      range[i] = index;
      members[index] = member;
      nested ||= member !== entities[index];
      groups.writeKeys(member, group, heightOf, keys, index * 2);
    }
    if (nested) this.sortBySpawnOrder(count);
    for (let key = 1; key >= 0; key--) {
      for (let i = 0; i < count; i++) ranks[i] = keys[range[i] * 2 + key];
      this.radix.sort(ranks, range, count);
    }
    for (let i = 0; i < count; i++) sorted[start + i] = range[i];
    for (let first = start, next = start; nested && first < end; first = next) {
      const member = members[sorted[first]];
      let isMixed = false;
      for (; next < end && members[sorted[next]] === member; next++)
        isMixed ||= entities[sorted[next]] !== entities[sorted[first]];
      if (isMixed) this.sortGroup(member, first, next);
    }
  }

  /** Brings each group's objects together, at its own place in the spawn order. */
  private sortBySpawnOrder(count: number): void {
    const { world, members, range, ranks } = this;
    for (let unit = 1, greatest = 1; unit <= greatest; unit *= EXACT) {
      for (let i = 0; i < count; i++) {
        const order = world.spawnOrder(members[range[i]]);
        if (order > greatest) greatest = order;
        ranks[i] = (order / unit) & (EXACT - 1);
      }
      this.radix.sort(ranks, range, count);
    }
  }

  private reserve(size: number): void {
    this.sorted = new Uint32Array(size);
    this.entities = new Uint32Array(size);
    this.members = new Uint32Array(size);
    this.keys = new Float32Array(2 * size);
    this.range = new Uint32Array(size);
    this.ranks = new Float32Array(size);
  }
}
