import { Material } from '../../components/material.js';
import { Sprite } from '../../components/sprite.js';
import type { World } from '../../engine/ecs/world.js';
import { RadixSort } from '../../engine/math/radix-sort.js';
import type { VisibleList } from '../culling/visible.js';
import { BLENDED, isOrdered, MESH, QUAD, ROW, ROW_CUTOFF, ROW_OPACITY, SPRITE } from '../drawables/codes.js';
import { Drawables } from '../drawables/list.js';
import type { Batch } from '../drawables/looks.js';
import { Poses } from '../transform/poses.js';

/** One draw call: a run of neighbours in the drawing order. */
export interface Draw {
  batch: Batch;
  pass: number;
  mirrored: boolean;
  first: number;
  count: number;
}

/** Puts the visible items in drawing order: the opaque by batch, then the blended from far to near. */
export class DrawPlan {
  /** Places in the visible list. */
  order = new Uint32Array(0);
  count = 0;
  /** Valid up to `drawCount`. The objects are reused from frame to frame. */
  readonly draws: Draw[] = [];
  drawCount = 0;
  /** For each of the visible guests, once those are in order: the draw that it comes before. */
  readonly guestTurns: number[] = [];
  private readonly world: World;
  private readonly visible: VisibleList;
  private readonly merging: boolean;
  /** For each visible item, its batch's id, its pass and whether it is mirrored: items with equal keys can share a draw. */
  private keys = new Uint32Array(0);
  /** The places of the blended items, and their keys for sorting. */
  private blended = new Uint32Array(0);
  private nearness = new Float32Array(0);
  private readonly sorter = new RadixSort();
  private starts = new Uint32Array(0);

  constructor(world: World, visible: VisibleList, merging: boolean) {
    this.world = world;
    this.visible = visible;
    this.merging = merging;
  }

  build(): void {
    const { length } = this.visible.items;
    if (this.order.length < length) {
      this.order = new Uint32Array(length);
      this.keys = new Uint32Array(length);
      this.blended = new Uint32Array(length);
      this.nearness = new Float32Array(length);
    }
    const buckets = this.world.resource(Drawables).looks.batches.values.length * 8;
    if (this.starts.length < buckets) this.starts = new Uint32Array(buckets * 2);
    this.starts.fill(0);
    this.count = this.drawCount = 0;
    const blended = this.classify();
    this.orderOpaque(buckets);
    this.orderBlended(blended);
  }

  /** Gives each item its key, counts the opaque ones by key, lists the others, and returns how many those are. */
  private classify(): number {
    const { world, keys, starts, blended, nearness } = this;
    const { items, looks: lookIds, depths, rows, copies, quads, count, override } = this.visible;
    const { hasMaterial, looks } = world.resource(Drawables);
    const { batchIds, passes, maskedPasses } = looks;
    const { mirrored } = world.resource(Poses);
    const { opacity: meshOpacity, alphaCutoff } = world.store(Material);
    const spriteOpacity = world.store(Sprite).opacity;
    let blendedCount = 0;
    for (let i = 0; i < count; i++) {
      const item = items[i];
      const entity = item >> 2;
      const look = lookIds[i];
      let opacity = 1;
      let masked = false;
      // A sprite has no back and no normals, so a flipped one stays in its neighbours' draw.
      let bucket = batchIds[look] * 2;
      if ((item & 3) === MESH) {
        if (rows[i] !== 0 && !override) {
          opacity = copies[rows[i] * ROW + ROW_OPACITY];
          masked = copies[rows[i] * ROW + ROW_CUTOFF] > 0;
        } else if (override || hasMaterial[entity]) {
          opacity = meshOpacity[override || entity];
          masked = alphaCutoff[override || entity] > 0;
        }
        bucket += mirrored[entity];
      } else opacity = (item & 3) === SPRITE ? spriteOpacity[entity] : quads[item >> 2].color[3];
      const pass = masked ? maskedPasses[look] : opacity >= 1 ? passes[look] : BLENDED;
      keys[i] = bucket * 4 + pass;
      if (!isOrdered(pass)) starts[keys[i]]++;
      else if (opacity > 0) {
        blended[blendedCount] = i;
        nearness[blendedCount++] = -depths[i];
      }
    }
    return blendedCount;
  }

  /**
   * A counting sort. Keys go in their own order, so what is culled never reorders what is not. What only hides others goes
   * first, and what hides nothing goes last.
   */
  private orderOpaque(buckets: number): void {
    const { keys, starts, order } = this;
    const { count } = this.visible;
    const batches = this.world.resource(Drawables).looks.batches.values;
    for (let turn = 0; turn < 3; turn++) {
      for (let key = 0; key < buckets; key++) {
        const style = batches[key >> 3]?.style;
        if (!style || turn !== (style.colorMask === '' ? 0 : style.depthWrite === false ? 2 : 1)) continue;
        const size = starts[key];
        starts[key] = this.count;
        if (this.merging && size > 0) this.addDraw(key, size);
        else for (let i = 0; i < size; i++) this.addDraw(key, 1);
      }
    }
    if (this.count > 0) for (let i = 0; i < count; i++) if (!isOrdered(keys[i] & 3)) order[starts[keys[i]]++] = i;
  }

  /** The sort is stable, so equal depths stay in spawn order. */
  private orderBlended(count: number): void {
    const { world, guestTurns } = this;
    const { guests, depths, items, quads } = this.visible;
    this.sorter.sort(this.nearness, this.blended, count);
    guests.sort((a, b) => b.depth - a.depth || world.spawnOrder(a.entity) - world.spawnOrder(b.entity));
    let first = 0;
    for (const [turn, { depth, entity }] of guests.entries()) {
      const precedes = (place: number): boolean => {
        const item = items[place];
        const other = (item & 3) === QUAD ? quads[item >> 2].entity : item >> 2;
        return (depths[place] - Math.fround(depth) || world.spawnOrder(entity) - world.spawnOrder(other)) >= 0;
      };
      let end = first;
      while (end < count && precedes(this.blended[end])) end++;
      this.mergeBlended(first, end);
      guestTurns[turn] = this.drawCount;
      first = end;
    }
    this.mergeBlended(first, count);
  }

  private mergeBlended(start: number, end: number): void {
    const { keys, blended, order, merging } = this;
    for (let i = start, at = this.count; i < end; ) {
      const key = keys[blended[i]];
      const first = i;
      do order[at++] = blended[i++];
      while (merging && i < end && keys[blended[i]] === key);
      this.addDraw(key, i - first);
    }
  }

  private addDraw(key: number, count: number): void {
    const batch = this.world.resource(Drawables).looks.batches.values[key >> 3] as Batch;
    this.draws[this.drawCount] ??= { batch, pass: 0, mirrored: false, first: 0, count: 0 };
    const draw = this.draws[this.drawCount++];
    draw.batch = batch;
    draw.pass = key & 3;
    draw.mirrored = (key & 4) !== 0;
    draw.first = this.count;
    draw.count = count;
    this.count += count;
  }
}
