import { vec3 } from 'gl-matrix';
import type { Vec3 } from '../../../engine/math/vectors.js';
import type { ColliderSet } from '../colliders.js';
import { footOf } from '../shapes/features.js';
import { Shape } from '../shapes/shape.js';
import { type Impact, type MoveHit, Sweep } from './sweep.js';

/** Where a step up ended: on what, and after what fraction of its run. */
export interface Climb {
  readonly ground: MoveHit | undefined;
  readonly fraction: number;
}

const point = Object.assign(new Shape(), { isSphere: true });

/** Walks a mover up ledges, and lets a round one stand on their edges. */
export class Steps {
  /** The height at which the mover last touched the ground; NaN if it is in the air. */
  private floor = Number.NaN;
  private readonly sweep: Sweep;
  private readonly probe: Sweep;
  private readonly height: number;
  private readonly minGroundNormalY: number;

  constructor(colliders: ColliderSet, sweep: Sweep, height: number, minGroundNormalY: number) {
    this.sweep = sweep;
    this.probe = new Sweep(colliders, point, sweep.blocks, true);
    this.probe.skin = sweep.skin;
    this.height = height;
    this.minGroundNormalY = minGroundNormalY;
  }

  /** The ground that a hit along `motion` is, if any. For the edge of a ledge, its normal is that of the ledge's top. */
  groundAt(hit: Impact, motion: Readonly<Vec3>): MoveHit | undefined {
    const { mover, skin } = this.sweep;
    const { entity, normal, fraction } = hit;
    if (normal[1] >= this.minGroundNormalY) return hit;
    if (hit.stuck || normal[1] <= 0 || mover.radius === 0) return undefined;
    const contact = footOf(mover, normal);
    if (contact[1] - this.feet() > this.height + 2 * skin) return undefined;
    // Look down on the spot just past the contact.
    const reach = (8 * skin) / this.minGroundNormalY;
    vec3.scaleAndAdd(point.centre, contact, motion, fraction);
    vec3.scaleAndAdd(point.centre, point.centre, level(normal), -4 * skin);
    point.centre[1] += reach;
    point.is2d = mover.is2d;
    const top = this.probe.first([0, -2 * reach, 0]);
    return top && top.fraction > 0 && top.normal[1] >= this.minGroundNormalY
      ? { entity, normal: top.normal }
      : undefined;
  }

  /** Notes that the mover would stand on what it hits along `motion`, which is where ledges are then measured from. */
  standOn({ normal, fraction }: Impact, motion: Readonly<Vec3>): void {
    this.floor = footOf(this.sweep.mover, normal)[1] + motion[1] * fraction;
  }

  /** From touching a wall, goes up, along `motion` and down. If there is no ledge to end on, it stays where it was. */
  climb(wall: MoveHit, motion: Readonly<Vec3>): Climb | undefined {
    const { centre } = this.sweep.mover;
    const away = level(wall.normal);
    if (Number.isNaN(this.floor) || vec3.dot(motion, away) >= 0) return undefined;
    const start: Vec3 = [...centre];
    const climb = this.goOver(start, away, [motion[0], 0, motion[2]]);
    if (!climb) vec3.copy(centre, start);
    return climb;
  }

  private goOver(start: Vec3, away: Vec3, run: Vec3): Climb | undefined {
    const { sweep } = this;
    const { mover, skin } = sweep;
    const highest = this.floor + this.height + 2 * skin;
    this.go([0, Math.max(0, highest - this.feet()), 0]);
    // A round mover takes stairs in short strides, or it would land on the edge after the next.
    const share = Math.min(1, (mover.radius / 2 || Infinity) / vec3.length(run));
    vec3.scale(run, run, share);
    // However slow it is, it must get far enough over the edge to rest on it.
    vec3.scaleAndAdd(run, run, away, -Math.max(0, 2 * skin + vec3.dot(run, away)));
    const fraction = share * this.go(run);
    if (vec3.dot(start, away) - vec3.dot(mover.centre, away) < skin) return undefined;
    const down: Vec3 = [0, start[1] - mover.centre[1] - 2 * skin, 0];
    const below = sweep.first(down);
    if (!below) {
      mover.centre[1] = start[1];
      return { ground: undefined, fraction };
    }
    const ground = this.groundAt(below, down);
    if (!ground || footOf(mover, below.normal)[1] + down[1] * below.fraction > highest) return undefined;
    this.standOn(below, down);
    mover.centre[1] += down[1] * below.fraction;
    liftOff(sweep, below);
    return { ground, fraction };
  }

  /** Goes along a motion until a skin short of a hit, and returns the fraction that it went. */
  private go(motion: Vec3): number {
    const { mover, skin } = this.sweep;
    const hit = this.sweep.first(motion);
    const fraction = hit ? Math.max(0, hit.fraction + skin / vec3.dot(motion, hit.normal)) : 1;
    vec3.scaleAndAdd(mover.centre, mover.centre, motion, fraction);
    return fraction;
  }

  private feet(): number {
    const { mover } = this.sweep;
    return mover.centre[1] - mover.reach(0, -1, 0);
  }
}

/** Lifts a mover straight up, by at most ten skins, to leave one between it and the edge of a ledge. */
export function liftOff(sweep: Sweep, { normal }: MoveHit): void {
  sweep.backOff(normal, [0, sweep.skin / Math.max(0.1, normal[1]), 0]);
}

/** The horizontal direction of a normal; zero for a vertical one. */
export function level(normal: Readonly<Vec3>): Vec3 {
  return vec3.normalize([0, 0, 0], [normal[0], 0, normal[2]]) as Vec3;
}
