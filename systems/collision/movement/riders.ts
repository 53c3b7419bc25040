import { vec3 } from 'gl-matrix';
import { Collider } from '../../../components/gameplay/collider.js';
import { Transform } from '../../../components/transform.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import { AFFINE, applyParent, invert, transform } from '../../../engine/math/affine.js';
import type { Vec3 } from '../../../engine/math/vectors.js';
import { defineResource, type EntityRef, type Resource, type World } from '../../../engine/world/world.js';
import { JumpWatch } from '../../transform/jumps.js';
import { Space, type WorldSpace } from '../../transform/world-space.js';
import { Colliders } from '../colliders.js';
import { footOf } from '../shapes/features.js';
import { nearestGap } from '../shapes/masks.js';
import { Shape } from '../shapes/shape.js';
import { Body } from './body.js';
import type { MoveHit } from './sweep.js';

/** An entity that stands on the ground, and goes where that goes. */
interface Ride {
  readonly ground: EntityRef;
  normal: Vec3;
  /** The rider's parent, and the ground's matrix in that parent's space, when the rider last caught up. */
  parent: Entity;
  readonly matrix: Float64Array;
  /** What rounding has taken from its moves, which would otherwise add up to a drift. */
  readonly owed: Vec3;
  readonly jumps: JumpWatch;
  /** Two that stand on each other must not wait for each other. */
  isCatchingUp: boolean;
}

// How a ground's matrix has changed.
const SHIFTED = 1;
const TURNED = 2;

const groundShape = new Shape();

/**
 * Moves entities with the ground that they stand on. It compares the ground's matrix with what it was, so it does not matter what
 * moved that. Riders catch up before their own move, before collisions are found, and at the end of the step, so none lags.
 */
export class RiderSet {
  private readonly world: World;
  private readonly space: WorldSpace;
  private readonly parents: Uint32Array;
  private readonly rides = new Map<Entity, Ride>();
  private readonly matrix = new Float64Array(AFFINE);
  private readonly inverse = new Float64Array(AFFINE);
  private isRunning = false;

  constructor(world: World) {
    this.world = world;
    this.space = world.resource(Space);
    this.parents = world.store(Transform).parent;
  }

  /** Sets what carries an entity from here on, if anything. */
  seat(entity: Entity, ground: MoveHit | undefined): void {
    const { world, rides } = this;
    if (!ground || !world.has(ground.entity, Collider)) {
      rides.delete(entity);
      return;
    }
    if (!this.isRunning) this.start();
    let ride = rides.get(entity);
    if (ride?.ground.entity !== ground.entity) {
      ride = {
        ground: world.ref(ground.entity),
        normal: [0, 0, 0],
        parent: 0,
        matrix: new Float64Array(AFFINE),
        owed: [0, 0, 0],
        jumps: new JumpWatch(world),
        isCatchingUp: false,
      };
      rides.set(entity, ride);
    }
    vec3.copy(ride.normal, ground.normal);
    ride.parent = this.parents[entity];
    ride.matrix.set(this.matrixOf(ride));
    ride.jumps.take(ground.entity);
  }

  /** Moves an entity by as much as its ground has moved. */
  catchUp(entity: Entity): void {
    const ride = this.rides.get(entity);
    if (!ride || ride.isCatchingUp) return;
    ride.isCatchingUp = true;
    try {
      this.catchUp(ride.ground.entity);
      if (!this.follow(entity, ride)) this.rides.delete(entity);
    } finally {
      ride.isCatchingUp = false;
    }
  }

  private start(): void {
    const { world, rides } = this;
    this.isRunning = true;
    const carryRiders = (): void => {
      for (const entity of rides.keys()) this.catchUp(entity);
    };
    world.addSystem('collide', carryRiders, { before: 'collide' });
    world.addSystem('endStep', carryRiders, { before: 'recordTransforms' });
    const leave = (entity: Entity): void => void rides.delete(entity);
    world.observe(Collider, { values: false, remove: leave });
    world.observe(Transform, { values: false, remove: leave });
  }

  /** Returns whether the ride goes on. Ground that is teleported leaves its riders behind. */
  private follow(entity: Entity, ride: Ride): boolean {
    const { world } = this;
    const ground = ride.ground.entity;
    if (ground === 0 || !world.has(ground, Collider) || ride.parent !== this.parents[entity]) return false;
    if (ride.jumps.take(ground)) return false;
    const changed = this.changeOf(ride);
    if (changed === 0) return true;
    const colliders = world.resource(Colliders);
    colliders.touch(ground);
    const body = new Body(world, colliders, entity, true, this.isBehind);
    const { mover, skin } = body.sweep;
    if (mover.isEmpty) return false;
    const motion = this.travel(entity, ride, footOf(mover, ride.normal, mover.radius));
    ride.matrix.set(this.matrix);

    // It may have been put somewhere else since it stood there.
    vec3.add(body.centre, body.start, motion);
    const margin = 16 * skin + Math.max(...mover.half) / 4;
    const gap = nearestGap(colliders.shapes.read(ground, groundShape), mover, margin, ride.normal);
    vec3.copy(body.centre, body.start);
    if (gap > margin) return false;
    // The rider does not tilt with the ground, so another part of it may come to rest there.
    if (changed & TURNED && ride.normal[1] > 0.1) motion[1] += (skin - gap) / ride.normal[1];
    glide(body, motion);
    body.commit(ride.owed);
    return true;
  }

  /** Whether an entity has yet to catch up with its ground. It is about to move too, so it is not in another rider's way. */
  private readonly isBehind = (entity: Entity): boolean => {
    const { rides } = this;
    let ride = rides.get(entity);
    for (let depth = 0; ride?.ground.alive && depth < rides.size; depth++) {
      if ((ride.isCatchingUp && depth > 0) || this.changeOf(ride) !== 0) return true;
      ride = rides.get(ride.ground.entity);
    }
    return false;
  };

  /** Reads the ground's present matrix into `matrix`, and compares it with the one that the rider has caught up with. */
  private changeOf(ride: Ride): number {
    const now = this.matrixOf(ride);
    let changed = 0;
    for (let i = 0; i < AFFINE; i++)
      if (Math.abs(now[i] - ride.matrix[i]) > 1e-10) changed |= i % 4 === 3 ? SHIFTED : TURNED;
    return changed;
  }

  /** How far the ground has taken a point, in world space. `matrix` must hold the ground's present one. */
  private travel(entity: Entity, { matrix: then, parent }: Ride, point: Vec3): Vec3 {
    const { matrix: now, inverse, space } = this;
    const from = space.toParentSpace(entity, point, 1);
    const motion: Vec3 = [now[3] - then[3], now[7] - then[7], now[11] - then[11]];
    if (invert(inverse, then))
      vec3.subtract(motion, transform(motion, now, transform(motion, inverse, from, 1), 1), from);
    return parent === 0 ? motion : transform(motion, space.affine(parent), motion, 0);
  }

  /** The ground's matrix in the space of the rider's parent, which already moves the rider. */
  private matrixOf({ ground, parent }: Ride): Float64Array {
    const { matrix, inverse, space } = this;
    matrix.set(space.affine(ground.entity));
    if (parent !== 0 && invert(inverse, space.affine(parent))) applyParent(matrix, 0, inverse, 0);
    return matrix;
  }
}

/** Takes a body along a motion, less what walls and ceilings stop. */
function glide({ sweep, centre }: Body, motion: Vec3): void {
  for (let turn = 0; turn < 4; turn++) {
    const hit = sweep.first(motion, true);
    vec3.scaleAndAdd(centre, centre, motion, hit?.fraction ?? 1);
    if (!hit) return;
    if (!hit.stuck) sweep.backOff(hit.normal);
    vec3.scale(motion, motion, 1 - hit.fraction);
    vec3.scaleAndAdd(motion, motion, hit.normal, -vec3.dot(motion, hit.normal));
  }
}

/** A world's riders. */
export const Riders: Resource<RiderSet> = /* @__PURE__ */ defineResource('Riders', (world) => new RiderSet(world));
