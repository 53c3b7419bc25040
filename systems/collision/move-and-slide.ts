import { vec3 } from 'gl-matrix';
import { Collider } from '../../components/gameplay/collider.js';
import { Transform } from '../../components/transform.js';
import { checkKeys, checkNumber, checkVector } from '../../engine/base/checks.js';
import { BOX } from '../../engine/collections/bvh.js';
import type { Entity, VectorInput } from '../../engine/ecs/schema/field.js';
import { DEGREE } from '../../engine/math/rotation.js';
import type { Vec3 } from '../../engine/math/vectors.js';
import type { World } from '../../engine/world/world.js';
import { Space } from '../transform/world-space.js';
import { type ColliderSet, requireColliders } from './colliders.js';
import { someConvexPart, trimmedBox } from './shapes/masks.js';
import { separation } from './shapes/separation.js';
import { Shape } from './shapes/shape.js';

/** How `moveAndSlide` responds to obstacles. */
export interface MoveOptions {
  /**
   * Restitution: the fraction of its speed into a surface that it rebounds with. 0 (the default) slides, and 1
   * reflects.
   */
  readonly bounce?: number;
  /** The steepest slope that counts as ground, and that it can rest on, in degrees from +Y. 45 by default. */
  readonly maxSlope?: number;
  /** The distance within which it snaps down to the ground while falling, to stay on stairs and lifts. 0 by default. */
  readonly snap?: number;
}

/** A collider that the move hit. */
export interface MoveHit {
  readonly entity: Entity;
  /** The surface normal, pointing out of that collider. */
  readonly normal: Vec3;
}

/** How a move ended. */
export interface MoveResult {
  /** The velocity after collisions: keep it for the next step. */
  readonly velocity: Vec3;
  /** In the order that they were hit. */
  readonly hits: readonly MoveHit[];
  /** The entity that it stands on; 0 if none. */
  readonly ground: Entity;
}

/** A swept hit: the fraction of the motion before impact, and whether the two already overlapped. */
interface Impact extends MoveHit {
  readonly fraction: number;
  readonly stuck: boolean;
}

const MAX_HITS = 8;

const [whole, trimmed, obstacle, part, region] = Array.from({ length: 5 }, () => new Shape());

/** Sweeps one collider through the others. */
class Sweep {
  readonly mover: Shape;
  /** The gap that it keeps from surfaces, so that it slides over the seams between them. It must outweigh 32-bit rounding. */
  readonly skin: number;
  private readonly world: World;
  private readonly colliders: ColliderSet;
  private readonly box = new Float64Array(BOX);
  private readonly normal: Vec3 = [0, 0, 0];

  constructor(world: World, colliders: ColliderSet, entity: Entity) {
    this.world = world;
    this.colliders = colliders;
    this.mover = trimmedBox(colliders.shapes.read(entity, whole), trimmed);
    const { half, centre } = this.mover;
    this.skin = 2e-4 * Math.max(...half) + 4e-7 * Math.max(...centre.map(Math.abs));
    if (!this.mover.isEmpty) colliders.prepare();
  }

  /** The deepest penetration, if there is one. */
  deepest(): (MoveHit & { depth: number }) | undefined {
    let found: (MoveHit & { depth: number }) | undefined;
    this.eachConvexPart([0, 0, 0], (shape) => {
      const depth = -separation(shape, this.mover, this.normal);
      if (depth > (found?.depth ?? 0)) found = { entity: shape.entity, normal: [...this.normal], depth };
    });
    return found;
  }

  /** The first hit along a motion. */
  first(motion: Vec3): Impact | undefined {
    const { mover, normal } = this;
    const start = vec3.copy([0, 0, 0], mover.centre);
    let found: Impact | undefined;
    this.eachConvexPart(motion, (shape) => {
      // Conservative advancement: it can always move as far as the separating plane, so it never tunnels at any speed.
      for (let fraction = 0, tries = 32; fraction <= 1 && fraction < (found?.fraction ?? Infinity); tries--) {
        vec3.scaleAndAdd(mover.centre, start, motion, fraction);
        const gap = separation(shape, mover, normal);
        const closing = -vec3.dot(normal, motion);
        if (!(closing > 1e-12)) break;
        if (gap < this.skin / 64 || tries === 0)
          found = { entity: shape.entity, normal: [...normal], fraction, stuck: gap < -this.skin };
        else fraction += gap / closing;
      }
      vec3.copy(mover.centre, start);
    });
    return found;
  }

  private eachConvexPart(motion: Vec3, visit: (shape: Shape) => void): void {
    const { mover, colliders } = this;
    const { sensor } = this.world.store(Collider);
    for (let i = 0; i < 3; i++) {
      region.centre[i] = mover.centre[i] + motion[i] / 2;
      region.half[i] =
        mover.extentAlong(Number(i === 0), Number(i === 1), Number(i === 2)) + Math.abs(motion[i]) / 2 + this.skin;
    }
    region.is2d = mover.is2d;
    region.writeBounds(this.box, 0);
    for (const other of colliders.near(this.box)) {
      if (
        other === mover.entity ||
        sensor[other] ||
        !colliders.accepts(mover.entity, other) ||
        this.isDescendant(other)
      )
        continue;
      if (!colliders.shapes.read(other, obstacle).isEmpty)
        someConvexPart(obstacle, region, part, (shape) => Boolean(visit(shape)));
    }
  }

  /** Its own descendants move with it, and are never in its way. */
  private isDescendant(other: Entity): boolean {
    const { parent } = this.world.store(Transform);
    let ancestor = parent[other];
    while (ancestor !== 0 && ancestor !== this.mover.entity) ancestor = parent[ancestor];
    return ancestor !== 0;
  }
}

/**
 * Moves an entity at a world-space velocity for one step, sliding along or bouncing off the colliders in its way. The whole
 * path is swept, so it cannot pass through a wall at any speed. If something has moved into it, it is first pushed out.
 */
export function moveAndSlide(
  world: World,
  entity: Entity,
  velocity: VectorInput<Vec3>,
  options: MoveOptions = {},
): MoveResult {
  const colliders = requireColliders(world, 'moveAndSlide', entity);
  checkKeys('moveAndSlide', options, ['bounce', 'maxSlope', 'snap']);
  const bounce = checkNumber('bounce', options.bounce ?? 0, { min: 0 });
  const maxSlope = checkNumber('maxSlope', options.maxSlope ?? 45, { min: 0, max: 89 }) * DEGREE;
  const minGroundNormalY = Math.cos(maxSlope) - 1e-6;
  const snap = checkNumber('snap', options.snap ?? 0, { min: 0 });
  const remaining = checkVector('The velocity', velocity, 3) as Vec3;
  const { position } = world.get(entity, Transform);
  const sweep = new Sweep(world, colliders, entity);
  const { centre, isEmpty } = sweep.mover;
  if (isEmpty) vec3.zero(centre);
  const start: Vec3 = [...centre];
  const hits: MoveHit[] = [];

  const rising = remaining[1];
  const falling = rising < 0 && bounce === 0 && !isEmpty;
  const isGround = (hit: MoveHit | undefined): boolean => hit !== undefined && hit.normal[1] >= minGroundNormalY;

  /** Goes along a motion as far as it can, and returns what stopped it. */
  const travel = (motion: Vec3, hit = isEmpty ? undefined : sweep.first(motion)): Impact | undefined => {
    vec3.scaleAndAdd(centre, centre, motion, hit?.fraction ?? 1);
    if (!hit || hit.stuck) return hit;
    // Off the ground it is lifted straight up, or it would creep downhill by a skin in every step.
    if (isGround(hit)) centre[1] += sweep.skin / hit.normal[1];
    else vec3.scaleAndAdd(centre, centre, hit.normal, sweep.skin);
    return hit;
  };

  const deflect = (hit: MoveHit): void => {
    const { entity: other, normal } = hit;
    const push = (along: Vec3, fraction: number): unknown =>
      vec3.scaleAndAdd(remaining, remaining, along, -fraction * Math.min(0, vec3.dot(remaining, along)));
    // On ground only the vertical speed gives way, so that gravity does not drag it down a slope.
    if (bounce === 0 && isGround(hit)) remaining[1] -= Math.min(0, vec3.dot(remaining, normal)) / normal[1];
    else {
      // A slope too steep for ground stops a run as a wall does, or the run would turn into a climb.
      if (bounce === 0 && normal[1] > 0 && maxSlope > 0)
        push(vec3.normalize([0, 0, 0], [normal[0], 0, normal[2]]) as Vec3, 1);
      push(normal, 1 + bounce);
    }
    // Wedged between two surfaces, it can go only along their crease.
    const wedge = bounce === 0 ? hits.find((earlier) => vec3.dot(remaining, earlier.normal) < -1e-9) : undefined;
    if (wedge) {
      const crease = vec3.normalize([0, 0, 0], vec3.cross([0, 0, 0], wedge.normal, normal));
      vec3.scale(remaining, crease, vec3.dot(remaining, crease));
    }
    hits.push({ entity: other, normal });
  };

  for (
    let inside = isEmpty ? undefined : sweep.deepest();
    inside && hits.length < MAX_HITS / 2;
    inside = sweep.deepest()
  ) {
    // Swept too, so that being crushed does not put it through the floor.
    const blocked = travel(vec3.scale([0, 0, 0], inside.normal, inside.depth + sweep.skin) as Vec3);
    deflect(inside);
    if (blocked) break;
  }
  const probeDistance = (3 * sweep.skin) / minGroundNormalY + snap;
  const wasGrounded = falling && isGround(sweep.first([0, -probeDistance, 0]));
  for (let seconds = world.time.delta; seconds > 0 && hits.length < MAX_HITS; ) {
    const hit = travel(vec3.scale([0, 0, 0], remaining, seconds) as Vec3);
    if (!hit) break;
    seconds *= 1 - hit.fraction;
    deflect(hit);
  }
  if (falling && !hits.some(isGround)) {
    // What stood on the ground follows it down any slope that counts as ground.
    const run = wasGrounded ? Math.hypot(centre[0] - start[0], centre[2] - start[2]) : 0;
    const down: Vec3 = [0, -probeDistance - run * Math.tan(maxSlope), 0];
    const below = sweep.first(down);
    if (isGround(below)) deflect(travel(down, below) as Impact);
  }
  const ground = hits.findLast(isGround)?.entity ?? 0;
  // The rise of a slope is not kept, or stopping on one would be a hop.
  if (ground !== 0 && bounce === 0) remaining[1] = Math.max(0, Math.min(rising, remaining[1]));

  const moved = world.resource(Space).toParentSpace(entity, vec3.subtract([0, 0, 0], centre, start) as Vec3, 0);
  world.set(entity, Transform, { position: vec3.add(position, position, moved) as Vec3 });
  return { velocity: remaining, hits, ground };
}
