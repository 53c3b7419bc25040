import { FollowPath } from '../../components/follow-path.js';
import { Transform } from '../../components/transform.js';
import type { Entity } from '../../engine/ecs/field.js';
import type { System, World } from '../../engine/ecs/world.js';
import { advanceOnce, cycle } from '../../engine/math/cycle.js';
import { DEGREE, euler, facing } from '../../engine/math/rotation.js';
import type { Quat, Vec3 } from '../../engine/math/vectors.js';
import { teleport } from '../transform/world-space.js';
import { publish } from './binding.js';
import { rewindOnChange } from './rewind.js';

const FACINGS: Readonly<Record<string, (direction: Vec3) => Quat>> = {
  '-z': facing,
  '+z': ([x, y, z]) => facing([-x, -y, -z]),
  '+x': ([x, y]) => euler(0, 0, Math.atan2(y, x) / DEGREE),
};

/** Returns the system that moves each entity along its path. Setting another path starts again. */
export function paths(world: World): System {
  const { position, rotation } = world.store(Transform);
  const { path, speed, distance, mode, face } = world.store(FollowPath);
  /** The distance last shown, so that an entity at rest leaves its Transform to others. */
  const shown = new Float64Array(world.capacity + 1);
  const showAgain = (entity: Entity): void => {
    shown[entity] = Number.NaN;
  };
  rewindOnChange(world, FollowPath, path, 'distance');
  world.observe(FollowPath, { values: false, add: showAgain, set: showAgain });

  return function followPaths() {
    for (const entity of world.query(FollowPath, Transform)) {
      const curve = path[entity];
      if (!curve) continue;
      const { length } = curve;
      const before = distance[entity];
      const by = speed[entity] * world.time.delta;
      const now = mode[entity] === 'once' ? advanceOnce(before, by, length) : before + by;
      const along = cycle(now, length, mode[entity]);
      if (now === shown[entity]) continue;
      distance[entity] = shown[entity] = now;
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
  };
}
