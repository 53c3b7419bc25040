import { Material } from '../../components/material.js';
import { Sprite } from '../../components/sprite.js';
import { defineResource, type Resource, type World } from '../../engine/ecs/world.js';
import { AFFINE } from '../../engine/math/affine.js';
import { BOX, Bvh } from '../../engine/math/bvh.js';
import { RadixSort } from '../../engine/math/radix-sort.js';
import type { View } from '../camera/view.js';
import { GROUP, MESH, ROW, ROW_LAYERS } from '../drawables/codes.js';
import { type DrawableList, Drawables } from '../drawables/list.js';
import { Poses, type PoseTable } from '../transform/poses.js';
import { StillRows } from './still-rows.js';

/** With fewer still objects than this, testing each costs no more than a tree. */
const WORTHWHILE = 1024;

/** A view that reaches more than this share of the tree is faster for testing everything in order. */
const MOST_REACHED = 1 / 6;

/** Views that must pass with no change before the tree is built again, unless half of the still objects are outside it. */
const CALM = 30;

/** Some items, in spawn order. */
export interface Items {
  readonly items: Uint32Array;
  /** For each, its row among the still, or 0. */
  readonly rows?: Uint32Array;
  readonly count: number;
}

/**
 * Narrows what a view must test. What stands still is in a tree. An item that changes just leaves it, and is tested one by one
 * with those that move, until enough have gathered to be worth a new tree.
 */
export class StaticIndex {
  /** The tree's items, by their places in it. */
  still: StillRows;
  private readonly world: World;
  private readonly drawables: DrawableList;
  private readonly poses: PoseTable;
  private readonly tree = new Bvh();
  /** The rows that a view reaches, and their ranks. */
  private reached = { rows: new Uint32Array(0), ranks: new Float32Array(0), count: 0, layers: 0 };
  private readonly sorter = new RadixSort();
  /** All other items, with the rank that each comes before; and how many of them could be in the tree. */
  private loose = new Uint32Array(0);
  private looseRanks = new Uint32Array(0);
  private looseCount = 0;
  private waiting = 0;
  private found = { items: new Uint32Array(0), rows: new Uint32Array(0), count: 0 };
  /** Six planes: a normal that points out of the view, and how far along that from the origin it lies. */
  private readonly planes = new Float64Array(24);
  /** The hierarchy's and the looks' versions when the tree was built; and the sum of all three at the last sorting out. */
  private built = { looks: 0 };
  private version = -1;
  private calm = 0;

  constructor(world: World) {
    this.world = world;
    this.drawables = world.resource(Drawables);
    this.poses = world.resource(Poses);
    this.still = new StillRows(world, 0);
    this.poses.hierarchy.watch((entity) => {
      this.drawables.settled.fill(0, entity * 4, entity * 4 + 4);
      this.drawables.version++;
    });
    world.observe(Material, {
      set: (entity) => {
        const item = entity * 4 + MESH;
        if (this.drawables.settled[item]) this.still.copyMaterial(entity, this.still.rowOf[item]);
      },
    });
  }

  /** Takes in changes, and builds the tree if that is due. */
  refresh(): void {
    const { drawables } = this;
    const indexed = this.still.count;
    if (drawables.count < WORTHWHILE && indexed === 0) return;
    const version = drawables.version + drawables.looks.version;
    this.calm = version === this.version ? this.calm + 1 : 0;
    if (version !== this.version) this.sortOut();
    this.version = version;
    const due = this.waiting > indexed || (this.calm > CALM && this.waiting > indexed / 64);
    if (due && this.waiting >= WORTHWHILE) this.build();
  }

  /** All that a view may see, and some that it may not. It holds until the next call. */
  near(view: View, far: number): Items {
    this.refresh();
    const { still, reached, loose, looseRanks, looseCount, found } = this;
    if (still.count === 0) return this.drawables;
    reached.count = 0;
    reached.layers = view.layers;
    this.aim(view, far);
    this.tree.search(this.enters, this.reach);
    if (this.reachesTooMany) return this.drawables;
    this.sorter.sort(reached.ranks, reached.rows, reached.count);
    const { items, rows } = found;
    found.count = reached.count + looseCount;
    for (let i = 0, next = 0; i + next < found.count; ) {
      const row = reached.rows[i];
      const isLoose = next < looseCount && (i === reached.count || looseRanks[next] <= still.ranks[row]);
      items[i + next] = isLoose ? loose[next] : still.items[row];
      rows[i + next] = isLoose ? 0 : row;
      if (isLoose) next++;
      else i++;
    }
    return found;
  }

  private get reachesTooMany(): boolean {
    return this.reached.count > MOST_REACHED * this.still.count;
  }

  private readonly reach = (rank: number, place: number): void => {
    const { reached } = this;
    if ((this.still.words[(place + 1) * ROW + ROW_LAYERS] & reached.layers) === 0) return;
    reached.ranks[reached.count] = rank;
    reached.rows[reached.count++] = place + 1;
  };

  private readonly enters = (boxes: Float32Array, at: number): boolean => {
    const { planes } = this;
    if (this.reachesTooMany) return false;
    for (let i = 0; i < 24; i += 4) {
      // The corner that is farthest inside.
      const x = planes[i] * boxes[planes[i] > 0 ? at : at + 3];
      const y = planes[i + 1] * boxes[planes[i + 1] > 0 ? at + 1 : at + 4];
      const z = planes[i + 2] * boxes[planes[i + 2] > 0 ? at + 2 : at + 5];
      if (x + y + z > planes[i + 3]) return false;
    }
    return true;
  };

  private aim({ eye, right, up, forward, half, slope, aspect, near }: View, far: number): void {
    const { planes } = this;
    const plane = (index: number, r: number, u: number, f: number, distance: number): void => {
      planes[index * 4 + 3] = distance;
      for (let axis = 0; axis < 3; axis++) {
        planes[index * 4 + axis] = r * right[axis] + u * up[axis] + f * forward[axis];
        planes[index * 4 + 3] += planes[index * 4 + axis] * eye[axis];
      }
    };
    plane(0, 1, 0, -slope * aspect, half * aspect);
    plane(1, -1, 0, -slope * aspect, half * aspect);
    plane(2, 0, 1, -slope, half);
    plane(3, 0, -1, -slope, half);
    plane(4, 0, 0, -1, -near);
    plane(5, 0, 0, 1, far);
  }

  /** Lists the items that the tree no longer answers for, or never did. */
  private sortOut(): void {
    const { items, count, settled, lookIds, looks } = this.drawables;
    const { built, still } = this;
    if (this.loose.length < count) {
      this.loose = new Uint32Array(2 * count);
      this.looseRanks = new Uint32Array(2 * count);
      this.found = { items: new Uint32Array(2 * count), rows: new Uint32Array(2 * count), count: 0 };
    }
    this.looseCount = this.waiting = 0;
    for (let i = 0, rank = 0; i < count; i++) {
      const item = items[i];
      if (settled[item] && looks.changedIn[lookIds[item]] <= built.looks) {
        rank = still.ranks[still.rowOf[item]] + 1;
        continue;
      }
      settled[item] = 0;
      this.looseRanks[this.looseCount] = rank;
      this.loose[this.looseCount++] = item;
      if (this.isStill(item)) this.waiting++;
    }
    // What has left the tree is on no layer there.
    for (let row = 1; row <= still.count; row++)
      if (!settled[still.items[row]]) still.words[row * ROW + ROW_LAYERS] = 0;
  }

  /** Text changes its own box, and points and some shaders have none. */
  private isStill(item: number): boolean {
    const { lookIds, looks } = this.drawables;
    return (
      (item & 3) !== GROUP && this.poses.hierarchy.isStatic(item >> 2) && looks.boxes[lookIds[item] * 6 + 3] < 1e20
    );
  }

  private build(): void {
    const { items, count, settled, looks } = this.drawables;
    const chosen = items.subarray(0, count).filter((item) => this.isStill(item));
    const { length } = chosen;
    const boxes = new Float32Array(length * BOX);
    for (let i = 0; i < length; i++) {
      this.writeBox(chosen[i], boxes, i * BOX);
      settled[chosen[i]] = 1;
    }
    this.tree.build(boxes, length);
    this.still = new StillRows(this.world, length);
    this.tree.search(
      () => true,
      (rank, place) => this.still.copy(chosen[rank], rank, place + 1),
    );
    this.reached = { rows: new Uint32Array(length), ranks: new Float32Array(length), count: 0, layers: 0 };
    this.built = { looks: looks.version };
    this.sortOut();
  }

  /** The box around an item's own, as its matrix turns that, with more slack than the exact test has. */
  private writeBox(item: number, out: Float32Array, at: number): void {
    const { lookIds, looks } = this.drawables;
    const { size, anchor } = this.world.store(Sprite);
    const { matrices: m } = this.poses;
    const entity = item >> 2;
    const [width, height] = [size[entity * 2], size[entity * 2 + 1]];
    const [cx, cy, cz, hx, hy, hz] =
      (item & 3) === MESH
        ? looks.boxes.subarray(lookIds[item] * 6)
        : [(0.5 - anchor[entity * 2]) * width, (anchor[entity * 2 + 1] - 0.5) * height, 0, width / 2, height / 2, 0];
    for (let axis = 0, row = entity * AFFINE; axis < 3; axis++, row += 4) {
      const centre = m[row] * cx + m[row + 1] * cy + m[row + 2] * cz + m[row + 3];
      const half = Math.abs(m[row] * hx) + Math.abs(m[row + 1] * hy) + Math.abs(m[row + 2] * hz);
      const reach = 1.002 * half + 1e-6 * Math.abs(centre) + 1e-4;
      // A NaN would spoil the boxes above it. This one is always reached, and the exact test then reports it.
      out[at + axis] = Number.isFinite(reach) ? centre - reach : -1e30;
      out[at + 3 + axis] = Number.isFinite(reach) ? centre + reach : 1e30;
    }
  }
}

/** A world's index of what stands still. */
export const Statics: Resource<StaticIndex> = defineResource('Statics', (world) => new StaticIndex(world));
