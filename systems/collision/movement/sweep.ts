import { vec3 } from 'gl-matrix';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import type { Vec3 } from '../../../engine/math/vectors.js';
import type { World } from '../../../engine/world/world.js';
import type { ColliderSet } from '../colliders.js';
import { gapAlong } from '../shapes/hull-separation.js';
import { separation } from '../shapes/separation.js';
import { Shape, skinOf } from '../shapes/shape.js';
import { type Filter, ObstacleSearch } from './obstacles.js';
import { type Drop, isSolidSide, OneWays } from './one-way.js';
import { surfaceAt } from './seams.js';

/** A collider that the move hit. */
export interface MoveHit {
  readonly entity: Entity;
  /** The surface normal, pointing out of that collider. */
  readonly normal: Vec3;
}

/** A swept hit: the fraction of the motion before impact, and whether the two already overlapped. */
export interface Impact extends MoveHit {
  readonly fraction: number;
  readonly stuck: boolean;
}

/** An overlap, which moving by `depth` along the normal ends. */
export interface Penetration extends MoveHit {
  readonly depth: number;
}

const STILL: Readonly<Vec3> = [0, 0, 0];

const [ahead, beside] = [new ObstacleSearch(), new ObstacleSearch()];
/** Copies of the shapes around a hit. */
const copies: Shape[] = [];

/** Sweeps one convex shape through the colliders. */
export class Sweep {
  readonly mover: Shape;
  readonly blocks: Filter;
  /** The gap that it keeps from surfaces. Half of it is the most by which colliders that abut may be out of line. */
  skin: number;
  /** Whether it mends ghost collisions. Meeting a hull or a one-way collider turns this on. */
  seamless: boolean;
  drop: Drop | undefined;
  private readonly colliders: ColliderSet;
  private readonly normal: Vec3 = [0, 0, 0];

  constructor(colliders: ColliderSet, mover: Shape, blocks: Filter, seamless: boolean) {
    this.colliders = colliders;
    this.mover = mover;
    this.blocks = blocks;
    this.seamless = seamless || mover.isHull;
    this.skin = skinOf(mover);
  }

  /** The deepest penetration, if there is one. `motion` is what the mover is about to do. */
  deepest(motion: Readonly<Vec3>, world: World): Penetration | undefined {
    const { mover, normal } = this;
    let found: Penetration | undefined;
    this.each(STILL, (shape) => {
      let inside: Penetration | undefined;
      const depth = -separation(shape, mover, normal);
      if (this.isOneWay(shape)) {
        const travel = world.resource(OneWays).travel(shape.entity, mover.centre);
        if (depth > 0) inside = this.overtakenBy(shape, travel, motion);
      } else if (depth > 0) {
        const isShallow = this.seamless && depth < this.skin / 2;
        inside = { entity: shape.entity, normal: isShallow ? this.mended(shape, STILL) : [...normal], depth };
      }
      if (inside && inside.depth > (found?.depth ?? 0)) found = inside;
    });
    return found;
  }

  /** The first hit along a motion. With `escaping`, it passes what it is stuck in, if the motion ends clear of that. */
  first(motion: Readonly<Vec3>, escaping = false): Impact | undefined {
    let found: Impact | undefined;
    this.each(motion, (shape) => {
      const impact = this.impactOn(shape, motion, 1, found?.fraction ?? Infinity);
      if (impact && !(escaping && this.seamless && impact.stuck && this.gapAfter(shape, motion) > -this.skin))
        found = impact;
    });
    return found;
  }

  /** Moves the mover a skin off a surface, by `motion` or else along the normal. If it is seamless, it backs into nothing. */
  backOff(normal: Readonly<Vec3>, motion = vec3.scale([0, 0, 0], normal, this.skin) as Vec3): void {
    const { centre } = this.mover;
    let hit = this.seamless ? this.first(motion) : undefined;
    const openness = hit ? 1 + vec3.dot(normal, hit.normal) : 0;
    if (hit && openness > 0.002) {
      // In a sharp corner, this is a skin from both sides.
      vec3.scale(motion, vec3.add(motion, normal, hit.normal), this.skin / openness);
      hit = this.first(motion);
    }
    vec3.scaleAndAdd(centre, centre, motion, hit ? hit.fraction / 2 : 1);
  }

  /** Where it hits one shape, within `limit` times a motion and sooner than `best`. */
  impactOn(shape: Shape, motion: Readonly<Vec3>, limit: number, best: number): Impact | undefined {
    const { mover, normal, skin } = this;
    const { centre } = mover;
    const [x, y, z] = centre;
    // A ray must not pass between two colliders that rounding has parted.
    const isRay = mover.isSphere && mover.radius === 0;
    let found: Impact | undefined;
    // Conservative advancement: it can always move as far as the separating plane, so it never tunnels at any speed.
    for (let fraction = 0, tries = 32; fraction <= limit && fraction < best; tries--) {
      vec3.set(centre, x + motion[0] * fraction, y + motion[1] * fraction, z + motion[2] * fraction);
      const gap = separation(shape, mover, normal);
      const closing = -vec3.dot(normal, motion);
      const touches = gap < skin / (isRay ? 2 : 64) || tries === 0;
      // A mover with no thickness may seem to pass a joint on both sides, so only the whole surface can clear it.
      const mayPass = !(touches && this.seamless && gap > -skin / 2 && mover.extentAlong(...normal) < skin / 2);
      if (!(closing > 1e-12) && mayPass) break;
      if (touches) {
        const blocking = this.seamless ? this.blockingNormal(shape, gap, motion) : ([...normal] as Vec3);
        found = blocking && { entity: shape.entity, normal: blocking, fraction, stuck: gap < -skin };
        break;
      }
      fraction += gap / closing;
    }
    vec3.set(centre, x, y, z);
    return found;
  }

  isOneWay({ entity }: Shape): boolean {
    return this.colliders.store.oneWay[entity] !== 0;
  }

  private each(motion: Readonly<Vec3>, visit: (shape: Shape) => void): void {
    ahead.around(this.mover, motion, this.skin).each(this.colliders, this.blocks, (shape) => {
      this.seamless ||= shape.isHull || this.isOneWay(shape);
      visit(shape);
    });
  }

  /** The normal of a shape that the mover has reached; undefined if the motion only grazes it, or it is not solid there. */
  private blockingNormal(shape: Shape, gap: number, motion: Readonly<Vec3>): Vec3 | undefined {
    const { mover, skin } = this;
    const found: Vec3 = [...this.normal];
    const isOneWay = this.isOneWay(shape);
    if (gap <= -skin / 2) return isOneWay ? undefined : found;
    const { touching, entered } = this.surroundings(shape);
    const surface = surfaceAt(mover, touching, found, motion, skin / 2);
    const { normal } = surface;
    if (!(vec3.dot(normal, motion) < -1e-12)) return undefined;
    if (!isOneWay) return normal;
    // Half way through one piece of a platform, it must not catch on the end of the next.
    const isJoint = !surface.isFace && entered.some((other) => separation(other, shape, found) < skin);
    const passes = isJoint || !isSolidSide(shape, surface) || this.drop?.passes(shape.entity, mover, normal, skin);
    return passes ? undefined : normal;
  }

  private mended(shape: Shape, motion: Readonly<Vec3>): Vec3 {
    const found: Vec3 = [...this.normal];
    return surfaceAt(this.mover, this.surroundings(shape).touching, found, motion, this.skin / 2).normal;
  }

  /** The shapes that the mover touches, starting with one that is known to; and the one-way shapes that it is inside. */
  private surroundings(known: Shape): { touching: Shape[]; entered: Shape[] } {
    const { mover, skin } = this;
    const touching = [known];
    const entered: Shape[] = [];
    beside.around(mover, STILL, skin).each(this.colliders, this.blocks, (shape) => {
      if (shape.entity === known.entity && vec3.exactEquals(shape.centre, known.centre)) return;
      const gap = separation(shape, mover, this.normal);
      if (gap >= skin) return;
      const index = touching.length - 1 + entered.length;
      copies[index] ??= new Shape();
      (gap <= -skin / 2 && this.isOneWay(shape) ? entered : touching).push(copies[index].copy(shape));
    });
    return { touching, entered };
  }

  /** The way back out of a one-way shape, if the mover is inside only because that moved up by `travel`, or by rounding. */
  private overtakenBy(shape: Shape, travel: Vec3, motion: Readonly<Vec3>): Penetration | undefined {
    const { mover, skin } = this;
    const start: Vec3 = [...mover.centre];
    const back = vec3.scaleAndAdd([0, 0, 0], travel, shape.axes.slice(3, 6) as Vec3, skin) as Vec3;
    vec3.add(mover.centre, start, back);
    const normal = this.impactOn(shape, vec3.negate(back, back) as Vec3, 1, Infinity)?.normal;
    vec3.copy(mover.centre, start);
    // One that is rising faster than the platform is jumping through it.
    if (!normal || vec3.dot(motion, normal) > vec3.dot(travel, normal) + skin) return undefined;
    return { entity: shape.entity, normal, depth: -gapAlong(shape, mover, ...normal) };
  }

  private gapAfter(shape: Shape, motion: Readonly<Vec3>): number {
    const { mover } = this;
    const start: Vec3 = [...mover.centre];
    vec3.add(mover.centre, start, motion);
    const gap = separation(shape, mover, this.normal);
    vec3.copy(mover.centre, start);
    return gap;
  }
}
