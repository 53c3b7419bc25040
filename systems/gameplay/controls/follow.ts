import { vec3 } from 'gl-matrix';
import { Follow } from '../../../components/gameplay/follow.js';
import { Transform } from '../../../components/transform.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import type { Vec3 } from '../../../engine/math/vectors.js';
import type { World } from '../../../engine/world/world.js';
import { POSITION } from '../../transform/history.js';
import { JumpWatch } from '../../transform/jumps.js';
import { Space, worldPosition } from '../../transform/world-space.js';
import { CameraCuts } from './cuts.js';

/** A gap that counts as closed, so that an on-demand engine can sleep. */
const SETTLED = 1e-4;

/** How far a follower leads its target: the target's smoothed velocity, times the seconds of look-ahead. */
class Lead {
  readonly offset: Vec3 = [0, 0, 0];
  private readonly watch: JumpWatch;
  /** The target's position after the last step, and how far that step moved it. */
  private readonly position: Vec3 = [0, 0, 0];
  private readonly stride: Vec3 = [0, 0, 0];

  constructor(world: World) {
    this.watch = new JumpWatch(world);
  }

  step(target: Entity, position: Readonly<Vec3>, lookAhead: Float32Array, seconds: number): void {
    const { offset, stride } = this;
    const jumped = this.watch.take(target);
    for (let axis = 0; axis < 3; axis++) {
      const moved = jumped ? 0 : position[axis] - this.position[axis];
      // The lesser of two steps' movements, so that a single leap, such as a respawn, is not taken for speed.
      const steady = Math.sign(moved) * Math.min(Math.abs(moved), Math.abs(stride[axis]));
      const goal = (steady / seconds) * lookAhead[axis];
      const gap = jumped ? 0 : (offset[axis] - goal) * Math.exp(-seconds / lookAhead[axis]);
      offset[axis] = Math.abs(gap) >= SETTLED ? goal + gap : goal;
      stride[axis] = moved;
      this.position[axis] = position[axis];
    }
  }
}

/** Puts a Follow in position as soon as it is added, and returns the function that advances one by some seconds. */
export function followers(world: World): (entity: Entity, seconds: number) => void {
  const { target, offset, lag, deadZone, lookAhead } = world.store(Follow);
  const space = world.resource(Space);
  const cuts = new CameraCuts(world, Follow, ['offset']);
  const leads = new Map<Entity, Lead>();
  const of = (vectors: Float32Array, entity: Entity): Float32Array => vectors.subarray(entity * 3, entity * 3 + 3);

  function addLead(entity: Entity, point: Vec3, seconds: number): void {
    const lead = leads.get(entity) ?? new Lead(world);
    leads.set(entity, lead);
    lead.step(target[entity], point, of(lookAhead, entity), seconds);
    vec3.add(point, point, lead.offset);
    // In a dead zone it changes no component as it dies away.
    if (lead.offset.some(Boolean)) world.keepAwake();
  }

  /** The nearest position, in its parent's space, that has `point` in its dead zone. */
  function edgeOfZone(entity: Entity, point: Vec3, position: Vec3): Vec3 {
    const here = worldPosition(world, entity);
    const excess = point.map((part, axis) => {
      const gap = part - here[axis];
      return Math.sign(gap) * Math.max(0, Math.abs(gap) - deadZone[entity * 3 + axis] / 2);
    }) as Vec3;
    return vec3.add(excess, position, space.toParentSpace(entity, excess, 0)) as Vec3;
  }

  function follow(entity: Entity, seconds: number): void {
    const follows = target[entity] !== 0 && world.has(entity, Transform);
    const looksAhead = follows && of(lookAhead, entity).some(Boolean);
    if (!looksAhead) leads.delete(entity);
    if (!follows) return;
    const point = worldPosition(world, target[entity]);
    if (looksAhead) addLead(entity, point, seconds);
    vec3.add(point, point, of(offset, entity));
    const { position } = world.get(entity, Transform);
    const goal =
      seconds < Infinity && of(deadZone, entity).some(Boolean)
        ? edgeOfZone(entity, point, position)
        : space.toParentSpace(entity, point, 1);
    const remaining = vec3.distance(position, goal) < SETTLED ? 0 : Math.exp(-seconds / lag[entity]);
    world.set(entity, Transform, { position: vec3.lerp(goal, goal, position, remaining) as Vec3 });
    // One that closes most of a gap in a step jumps with its target. A slower one travels after it.
    const fields = seconds > lag[entity] * Math.LN2 ? POSITION : 0;
    cuts.propagate(entity, target[entity], fields, fields);
  }

  world.observe(Follow, {
    values: false,
    add: (entity) => follow(entity, Infinity),
    remove: (entity) => leads.delete(entity),
  });
  return follow;
}
