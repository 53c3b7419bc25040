import { RadixSort } from '../../engine/collections/radix-sort.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import type { World } from '../../engine/world/world.js';
import type { VisibleList } from '../culling/visible.js';
import type { Batch } from '../drawables/batches.js';
import { ENTITY, isOrdered, MIRRORED, PASS, SORT_KEY, STATE, UNSEEN } from '../drawables/layout.js';
import { type DrawableList, Drawables } from '../drawables/list.js';

/** Consecutive objects in the draw order that have one sort key, and so are instances of one geometry. */
export interface Run {
  batch: Batch;
  pass: number;
  mirrored: boolean;
  first: number;
  count: number;
  /** Set at submission: whether it was merged into the previous run's draw call. */
  joined: boolean;
}

/**
 * Up to this many batches are drawn in order of creation, which decides between coplanar opaque objects. More are
 * grouped by batch set first, so that they can share draw calls.
 */
const MAX_UNGROUPED_BATCHES = 256;

/** Sorts the visible objects into draw order: opaque ones by batch, then blended ones back to front. */
export class DrawPlan {
  /** Slots. */
  order = new Uint32Array(0);
  count = 0;
  /** Valid up to `runCount`. The objects are reused from frame to frame. */
  readonly runs: Run[] = [];
  runCount = 0;
  /** For each of the visible custom draws, once those are in order: the run that it comes before. */
  readonly customDrawRuns: number[] = [];
  /** Positive if `a` is drawn after `b` at equal depths. A visible list is in this order already. */
  compare: (a: Entity, b: Entity) => number;
  private readonly drawables: DrawableList;
  private readonly batching: boolean;
  private readonly sorter = new RadixSort();
  /** For each visible object, its sort key. */
  private keys = new Int32Array(0);
  /** The indices of the blended objects in the visible list. */
  private blended = new Uint32Array(0);
  private blendedCount = 0;
  /** The values being sorted: first the negated depths of blended objects, and then the ranks of the opaque keys. */
  private ranks = new Float32Array(0);
  /**
   * The distinct opaque keys; and by key, its object count. The counts are all 0 between plans, so unseen batches cost
   * nothing.
   */
  private opaqueKeys = new Uint32Array(0);
  private opaqueKeyCount = 0;
  private sizes = new Uint32Array(0);

  constructor(world: World, batching: boolean) {
    this.compare = (a, b) => world.spawnOrder(a) - world.spawnOrder(b);
    this.drawables = world.resource(Drawables);
    this.batching = batching;
  }

  /** With `depthOnly`, blended objects are sorted by batch too, since depth is the same in any order. */
  build(visible: VisibleList, depthOnly: boolean): void {
    const { length } = visible.slots;
    if (this.order.length < length) {
      this.order = new Uint32Array(length);
      this.keys = new Int32Array(length);
      this.blended = new Uint32Array(length);
      this.ranks = new Float32Array(length);
    }
    const keyLimit = this.drawables.materials.batches.pool.values.length * 8;
    if (this.sizes.length < keyLimit) {
      this.sizes = new Uint32Array(2 * keyLimit);
      this.opaqueKeys = new Uint32Array(2 * keyLimit);
    }
    this.count = this.runCount = 0;
    if (this.batching && this.isOneRun(visible)) {
      this.order.set(visible.slots.subarray(0, visible.count));
      this.addRun(this.drawables.table.states[visible.slots[0] * STATE + SORT_KEY], visible.count);
      return;
    }
    this.classify(visible, depthOnly);
    this.sorter.sort(this.ranks, this.blended, this.blendedCount);
    if (this.opaqueKeyCount > 0) this.orderOpaque(visible);
    this.orderBlended(visible);
  }

  /** Whether all objects have one key and are sorted already, as in a flat 2D scene. Any other view exits early. */
  private isOneRun({ slots, depths, count, customDraws }: VisibleList): boolean {
    const { states } = this.drawables.table;
    const key = count > 0 && customDraws.length === 0 ? states[slots[0] * STATE + SORT_KEY] : UNSEEN;
    if (key === UNSEEN) return false;
    const ordered = isOrdered(key);
    let i = 1;
    while (i < count && states[slots[i] * STATE + SORT_KEY] === key && !(ordered && depths[i] > depths[i - 1])) i++;
    return i === count;
  }

  /** Counts the opaque objects by key, and lists the blended ones. */
  private classify({ slots, depths, count }: VisibleList, depthOnly: boolean): void {
    const { keys, sizes, opaqueKeys, blended, ranks } = this;
    const { states } = this.drawables.table;
    let blendedCount = 0;
    let opaqueKeyCount = 0;
    for (let i = 0; i < count; i++) {
      const key = states[slots[i] * STATE + SORT_KEY];
      keys[i] = key;
      if (key === UNSEEN) continue;
      if (isOrdered(key) && !depthOnly) {
        blended[blendedCount] = i;
        ranks[blendedCount++] = -depths[i];
      } else if (sizes[key]++ === 0) opaqueKeys[opaqueKeyCount++] = key;
    }
    this.blendedCount = blendedCount;
    this.opaqueKeyCount = opaqueKeyCount;
  }

  /** A counting sort. The order of keys is fixed, so culling never reorders the objects that remain. */
  private orderOpaque({ slots, count }: VisibleList): void {
    const { keys, sizes, order, opaqueKeys, opaqueKeyCount } = this;
    this.sortOpaqueKeys();
    for (let k = 0; k < opaqueKeyCount; k++) {
      const key = opaqueKeys[k];
      const size = sizes[key];
      // From here it holds the key's next index, plus 1.
      sizes[key] = this.count + 1;
      if (this.batching) this.addRun(key, size);
      else for (let i = 0; i < size; i++) this.addRun(key, 1);
    }
    for (let i = 0; i < count; i++)
      if (keys[i] !== UNSEEN && sizes[keys[i]] !== 0) order[sizes[keys[i]]++ - 1] = slots[i];
    for (let k = 0; k < opaqueKeyCount; k++) sizes[opaqueKeys[k]] = 0;
  }

  /**
   * Two stable sorts, the secondary key first. Batches that write only depth go first, and those that write none go
   * last.
   */
  private sortOpaqueKeys(): void {
    const { ranks, opaqueKeys, opaqueKeyCount: count } = this;
    const batches = this.drawables.materials.batches.pool.values;
    for (let k = 0; k < count; k++) ranks[k] = opaqueKeys[k];
    this.sorter.sort(ranks, opaqueKeys, count);
    for (let k = 0; k < count; k++) {
      const { style, set, atlased } = batches[opaqueKeys[k] >> 3] as Batch;
      const priority = style.colorMask === '' ? 0 : style.depthWrite === false ? 2 : 1;
      const group = (set.id & 0x3ffff) * 16 + (atlased > 0 ? 8 : 0) + (opaqueKeys[k] & 7);
      ranks[k] = (priority << 22) + (batches.length > MAX_UNGROUPED_BATCHES ? group : 0);
    }
    this.sorter.sort(ranks, opaqueKeys, count);
  }

  /** Their sort was stable, so equal depths stay in the visible list's order. */
  private orderBlended(visible: VisibleList): void {
    const { compare, customDrawRuns, blended, blendedCount } = this;
    const { customDraws, depths, slots } = visible;
    const { states } = this.drawables.table;
    if (customDraws.length > 1) customDraws.sort((a, b) => b.depth - a.depth || compare(a.entity, b.entity));
    let end = 0;
    for (let custom = 0; custom < customDraws.length; custom++) {
      const { depth, entity } = customDraws[custom];
      const start = end;
      for (; end < blendedCount; end++) {
        const other = states[slots[blended[end]] * STATE + ENTITY];
        if (!((depths[blended[end]] - Math.fround(depth) || compare(entity, other)) >= 0)) break;
      }
      this.addBlended(slots, start, end);
      customDrawRuns[custom] = this.runCount;
    }
    this.addBlended(slots, end, blendedCount);
  }

  private addBlended(slots: Uint32Array, start: number, end: number): void {
    const { keys, blended, order, batching } = this;
    for (let i = start, at = this.count; i < end; ) {
      const key = keys[blended[i]];
      const first = i;
      do order[at++] = slots[blended[i++]];
      while (batching && i < end && keys[blended[i]] === key);
      this.addRun(key, i - first);
    }
  }

  private addRun(key: number, count: number): void {
    const batch = this.drawables.materials.batches.pool.values[key >> 3] as Batch;
    this.runs[this.runCount] ??= { batch, pass: 0, mirrored: false, first: 0, count: 0, joined: false };
    const run = this.runs[this.runCount++];
    run.batch = batch;
    run.pass = key & PASS;
    run.mirrored = (key & MIRRORED) !== 0;
    run.first = this.count;
    run.count = count;
    this.count += count;
  }
}
