import { Collider } from '../../components/gameplay/collider.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import type { Vec3 } from '../../engine/math/vectors.js';
import type { World } from '../../engine/world/world.js';
import { pairKey } from './pair-list.js';
import { nearestGap, trimmedBox } from './shapes/masks.js';
import { Shape, skinOf } from './shapes/shape.js';
import type { ShapeReader } from './shapes/shape-reader.js';

/** A hit that a move reported. The two do not overlap, since a mover stops a skin short. */
export interface Touch {
  readonly key: number;
  readonly mover: Entity;
  readonly other: Entity;
  /** From the lower id to the higher. */
  readonly normal: Vec3;
  /** The sum of their spawn orders, which tells if either id has been reused. */
  readonly spawns: number;
  /** Whether it was hit since the last step's events. */
  isFresh: boolean;
}

/** Two still touch while they are within this many of the mover's skins. */
const SKINS = 4;

const [whole, trimmed, obstacle] = [new Shape(), new Shape(), new Shape()];
const unused: Vec3 = [0, 0, 0];

/** The contacts that moves have made. One lasts until the two part, so standing or leaning needs no new hit to keep it. */
export class Touches {
  private readonly world: World;
  private readonly shapes: ShapeReader;
  private readonly byKey = new Map<number, Touch>();

  constructor(world: World, shapes: ShapeReader) {
    this.world = world;
    this.shapes = shapes;
  }

  get isEmpty(): boolean {
    return this.byKey.size === 0;
  }

  /** Notes a hit, whose normal points out of `other`. */
  add(mover: Entity, other: Entity, [x, y, z]: Readonly<Vec3>): void {
    const key = pairKey(Math.min(mover, other), Math.max(mover, other));
    const normal: Vec3 = other < mover ? [x, y, z] : [0 - x, 0 - y, 0 - z];
    // A step's first hit is the one that tells how they met.
    const earlier = this.byKey.get(key);
    if (earlier?.isFresh && this.exists(earlier)) return;
    this.byKey.set(key, { key, mover, other, normal, spawns: this.spawnsOf(mover, other), isFresh: true });
  }

  /** Forgets those that have parted, and returns the rest in descending order. Call it once in each step. */
  take(): Touch[] {
    const touches: Touch[] = [];
    for (const touch of this.byKey.values()) {
      if (this.exists(touch) && (touch.isFresh || this.isClose(touch))) touches.push(touch);
      else this.byKey.delete(touch.key);
      touch.isFresh = false;
    }
    return touches.sort((a, b) => b.key - a.key);
  }

  private exists({ mover, other, spawns }: Touch): boolean {
    const { has } = this.world;
    return has(mover, Collider) && has(other, Collider) && this.spawnsOf(mover, other) === spawns;
  }

  private spawnsOf(a: Entity, b: Entity): number {
    return this.world.spawnOrder(a) + this.world.spawnOrder(b);
  }

  private isClose({ mover, other }: Touch): boolean {
    const shape = trimmedBox(this.shapes.read(mover, whole), trimmed);
    const margin = SKINS * skinOf(shape);
    return !whole.isEmpty && nearestGap(this.shapes.read(other, obstacle), shape, margin, unused) <= margin;
  }
}
