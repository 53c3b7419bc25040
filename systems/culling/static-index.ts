import { Sprite } from '../../components/sprite.js';
import { defineResource, type Resource, type World } from '../../engine/ecs/world.js';
import { AFFINE } from '../../engine/math/affine.js';
import { BOX, Bvh } from '../../engine/math/bvh.js';
import type { View } from '../camera/view.js';
import { GROUP, MESH } from '../drawables/codes.js';
import { type DrawableList, Drawables } from '../drawables/list.js';
import { Poses, type PoseTable } from '../transform/poses.js';

/** With fewer still objects than this, testing each costs no more than a tree. */
const WORTHWHILE = 1024;

/** Views that must pass with no change before the tree is built again, unless half of the still objects are outside it. */
const CALM = 30;

/** Some items, in spawn order. */
export interface Items {
  readonly items: Uint32Array;
  readonly count: number;
}

/**
 * Narrows what a view must test. What stands still is in a tree. An item that changes just leaves it, and is tested one by one
 * with those that move, until enough have gathered to be worth a new tree.
 */
export class StaticIndex {
  private readonly world: World;
  private readonly drawables: DrawableList;
  private readonly poses: PoseTable;
  private readonly tree = new Bvh();
  /** The tree's items in spawn order; a bit for each that it still answers for; and one for each that the view reaches. */
  private indexed = new Uint32Array(0);
  private current = new Int32Array(0);
  private reached = new Int32Array(0);
  /** All others; and how many of those could be in the tree. */
  private loose = new Uint32Array(0);
  private looseCount = 0;
  private waiting = 0;
  private readonly found = { items: new Uint32Array(0), count: 0 };
  /** Six planes: a normal that points out of the view, and how far along that from the origin it lies. */
  private readonly planes = new Float64Array(24);
  /** The hierarchy's and the looks' versions when the tree was built; and the sum of all three at the last sorting out. */
  private built = { hierarchy: 0, looks: 0 };
  private version = -1;
  private calm = 0;

  constructor(world: World) {
    this.world = world;
    this.drawables = world.resource(Drawables);
    this.poses = world.resource(Poses);
  }

  /** Takes in changes, and builds the tree if that is due. */
  refresh(): void {
    const { drawables, indexed } = this;
    if (drawables.count < WORTHWHILE && indexed.length === 0) return;
    const version = drawables.version + drawables.looks.version + this.poses.hierarchy.version;
    this.calm = version === this.version ? this.calm + 1 : 0;
    if (version !== this.version) this.sortOut();
    this.version = version;
    const due = this.waiting > indexed.length || (this.calm > CALM && this.waiting > indexed.length / 64);
    if (due && this.waiting >= WORTHWHILE) this.build();
  }

  /** All that a view may see, and some that it may not. It holds until the next call. */
  near(view: View, far: number): Items {
    this.refresh();
    const { indexed, current, reached, loose, looseCount, found } = this;
    const { listedFor, count: total } = this.drawables;
    if (indexed.length === 0) return this.drawables;
    if (found.items.length < total) found.items = new Uint32Array(loose.length);
    this.aim(view, far);
    this.tree.search(this.enters, this.reach);
    const { items } = found;
    let [count, next] = [0, 0];
    for (let word = 0; word < reached.length; word++) {
      for (let bits = reached[word] & current[word]; bits !== 0; bits &= bits - 1) {
        const item = indexed[word * 32 + 31 - Math.clz32(bits & -bits)];
        while (next < looseCount && (listedFor[loose[next]] - listedFor[item] || loose[next] - item) < 0)
          items[count++] = loose[next++];
        items[count++] = item;
      }
    }
    while (next < looseCount) items[count++] = loose[next++];
    reached.fill(0);
    found.count = count;
    return found;
  }

  private readonly reach = (index: number): void => {
    this.reached[index >> 5] |= 1 << index;
  };

  private readonly enters = (boxes: Float32Array, at: number): boolean => {
    const { planes } = this;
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
    const { changedIn } = this.poses.hierarchy;
    const { built, indexed, current } = this;
    if (this.loose.length < count) this.loose = new Uint32Array(2 * count);
    this.looseCount = this.waiting = 0;
    for (let i = 0; i < count; i++) {
      const item = items[i];
      if (settled[item] && changedIn[item >> 2] <= built.hierarchy && looks.changedIn[lookIds[item]] <= built.looks)
        continue;
      settled[item] = 0;
      this.loose[this.looseCount++] = item;
      if (this.isStill(item)) this.waiting++;
    }
    current.fill(0);
    for (let i = 0; i < indexed.length; i++) current[i >> 5] |= settled[indexed[i]] << i;
  }

  /** Text changes its own box, and points and some shaders have none. */
  private isStill(item: number): boolean {
    const { lookIds, looks } = this.drawables;
    return (item & 3) !== GROUP && !this.poses.hierarchy.moves(item >> 2) && looks.boxes[lookIds[item] * 6 + 3] < 1e20;
  }

  private build(): void {
    const { items, count, settled, looks } = this.drawables;
    const still = items.subarray(0, count).filter((item) => this.isStill(item));
    const boxes = new Float32Array(still.length * BOX);
    for (let i = 0; i < still.length; i++) {
      this.writeBox(still[i], boxes, i * BOX);
      settled[still[i]] = 1;
    }
    this.tree.build(boxes, still.length);
    this.indexed = still;
    this.current = new Int32Array(Math.ceil(still.length / 32));
    this.reached = this.current.slice();
    this.built = { hierarchy: this.poses.hierarchy.version, looks: looks.version };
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
