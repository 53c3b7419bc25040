import { FollowPath } from '../../components/follow-path.js';
import { Spin } from '../../components/spin.js';
import { Transform } from '../../components/transform.js';
import { Velocity } from '../../components/velocity.js';
import type { Entity } from '../../engine/ecs/field.js';
import type { System, World } from '../../engine/ecs/world.js';
import { advanceOnce, cycle } from '../../engine/math/cycle.js';
import type { Path } from '../../engine/math/path.js';
import { DEGREE, euler, facing } from '../../engine/math/rotation.js';
import type { Quat, Vec3 } from '../../engine/math/vectors.js';
import { teleport } from '../transform/world-space.js';
import { publish } from './binding.js';

/** Moves each entity by its Velocity. */
export function move(world: World): void {
  const { position } = world.store(Transform);
  const { linear } = world.store(Velocity);
  const { delta } = world.time;
  for (const entity of world.query(Velocity, Transform))
    for (let i = entity * 3; i < entity * 3 + 3; i++) position[i] += linear[i] * delta;
}

/** Turns each entity by its Spin. */
export function spin(world: World): void {
  const { rotation } = world.store(Transform);
  const { axis, speed } = world.store(Spin);
  const halfTurn = (world.time.delta * DEGREE) / 2;
  for (const entity of world.query(Spin, Transform)) {
    if (speed[entity] === 0) continue;
    const v = entity * 3;
    const q = entity * 4;
    const sine =
      Math.sin(speed[entity] * halfTurn) / (Math.sqrt(axis[v] ** 2 + axis[v + 1] ** 2 + axis[v + 2] ** 2) || 1);
    const ax = axis[v] * sine;
    const ay = axis[v + 1] * sine;
    const az = axis[v + 2] * sine;
    const aw = Math.cos(speed[entity] * halfTurn);
    const x = rotation[q];
    const y = rotation[q + 1];
    const z = rotation[q + 2];
    const w = rotation[q + 3];
    // Normalised on the way, or rounding would build up over days.
    const unit = 1 / Math.sqrt(x * x + y * y + z * z + w * w);
    rotation[q] = (aw * x + ax * w + ay * z - az * y) * unit;
    rotation[q + 1] = (aw * y + ay * w + az * x - ax * z) * unit;
    rotation[q + 2] = (aw * z + az * w + ax * y - ay * x) * unit;
    rotation[q + 3] = (aw * w - ax * x - ay * y - az * z) * unit;
  }
}

const FACINGS: Readonly<Record<string, (direction: Vec3) => Quat>> = {
  '-z': facing,
  '+z': ([x, y, z]) => facing([-x, -y, -z]),
  '+x': ([x, y]) => euler(0, 0, Math.atan2(y, x) / DEGREE),
};

/** Returns the system that moves each entity along its path. Setting another path starts again. */
export function paths(world: World): System {
  const { path, distance } = world.store(FollowPath);
  const states = new Map<Entity, PathState>();
  const restart = (entity: Entity, given: { readonly distance?: unknown }): void => {
    if (states.get(entity)?.path !== path[entity] && given.distance === undefined) distance[entity] = 0;
    states.set(entity, { path: path[entity], shown: Number.NaN });
  };
  world.observe(FollowPath, { add: restart, set: restart, remove: (entity) => states.delete(entity) });
  return function followPaths() {
    travel(world, states);
  };
}

/** The path that an entity is on, and the distance last shown, so that one at rest leaves its Transform to others. */
interface PathState {
  readonly path: Path | null;
  shown: number;
}

function travel(world: World, states: ReadonlyMap<Entity, PathState>): void {
  const { position, rotation } = world.store(Transform);
  const { speed, distance, mode, face } = world.store(FollowPath);
  for (const entity of world.query(FollowPath, Transform)) {
    const state = states.get(entity);
    const curve = state?.path;
    if (!curve) continue;
    const { length } = curve;
    const before = distance[entity];
    const by = speed[entity] * world.time.delta;
    const now = mode[entity] === 'once' ? advanceOnce(before, by, length) : before + by;
    const along = cycle(now, length, mode[entity]);
    if (now === state.shown) continue;
    distance[entity] = state.shown = now;
    position.set(curve.pointAt(along), entity * 3);
    if (face[entity] !== 'none') {
      const returning = mode[entity] === 'ping-pong' && cycle(now, 2 * length, 'loop') > length;
      const sign = returning !== by < 0 ? -1 : 1;
      rotation.set(FACINGS[face[entity]](curve.directionAt(along).map((part) => part * sign) as Vec3), entity * 4);
    }
    publish(world, entity, Transform);
    // An open path that loops puts the entity back at its start, and it must not be seen on the way.
    const wrapped = mode[entity] === 'loop' && (along - cycle(before, length, 'loop')) * by < 0;
    if (wrapped && curve.pointAt(0).some((part, i) => Math.abs(part - curve.pointAt(length)[i]) > length * 1e-6))
      teleport(world, entity);
    if (mode[entity] === 'once' && now !== before && now === (by > 0 ? length : 0))
      world.emit('animationend', { kind: 'path', entity });
  }
}
