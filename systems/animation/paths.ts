import { quat } from 'gl-matrix';
import { FollowPath } from '../../components/animation/follow-path.js';
import { Transform } from '../../components/transform.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import { advanceOnce, cycle, loopCount } from '../../engine/math/cycle.js';
import { largestDelta } from '../../engine/math/discontinuity.js';
import type { Path } from '../../engine/math/path.js';
import { DEGREE, euler, facing } from '../../engine/math/rotation.js';
import type { Quat, Vec3 } from '../../engine/math/vectors.js';
import type { System, World } from '../../engine/world/world.js';
import { POSITION, ROTATION } from '../transform/history.js';
import { Jumps } from '../transform/jumps.js';
import { publish } from './binding.js';
import { rewindOnChange } from './rewind.js';
import { SeekDetector } from './seek-detector.js';

const FACINGS: Readonly<Record<string, (direction: Vec3) => Quat>> = {
  '-z': facing,
  '+z': ([x, y, z]) => facing([-x, -y, -z]),
  '+x': ([x, y]) => euler(0, 0, Math.atan2(y, x) / DEGREE),
};

/** The dot product of two quaternions 10 degrees apart. A smaller rotation in one step is not searched for a corner. */
const CORNER_DOT = 0.9962;

/** A rotation is a corner if most of it remains after the step has been bisected this many times. */
const BISECTIONS = 4;

/** Returns the system that moves each entity along its path. Setting another path starts again. */
export function paths(world: World): System {
  const { position, rotation } = world.store(Transform);
  const { path, speed, distance, mode, face } = world.store(FollowPath);
  const jumps = world.resource(Jumps);
  const seeks = new SeekDetector(world, FollowPath, 'distance');
  /** The distance last written. An entity at rest skips writing, so that others can write its Transform. */
  const lastDistance = new Float64Array(world.capacity + 1);
  const markDirty = (entity: Entity): void => {
    lastDistance[entity] = Number.NaN;
  };
  rewindOnChange(world, FollowPath, path, 'distance');
  world.observe(FollowPath, { values: false, add: markDirty, set: markDirty });

  function rotationAt(entity: Entity, curve: Path, travelled: number): Quat {
    const { length } = curve;
    const returning = mode[entity] === 'ping-pong' && cycle(travelled, 2 * length, 'loop') > length;
    const sign = returning !== speed[entity] < 0 ? -1 : 1;
    const direction = curve.directionAt(cycle(travelled, length, mode[entity]));
    return FACINGS[face[entity]](direction.map((part) => part * sign) as Vec3);
  }

  /**
   * Whether most of an entity's change of rotation is instant: before it starts to move, or at one point of the path.
   */
  function rotationJumps(entity: Entity, curve: Path, start: number, end: number): boolean {
    const at = (travelled: number): Quat => rotationAt(entity, curve, travelled);
    const current = rotation.subarray(entity * 4, entity * 4 + 4);
    const half = angleBetween(current, at(end)) / 2;
    let [from, to] = [start, end];
    for (let i = 0; i < BISECTIONS; i++) {
      const middle = (from + to) / 2;
      if (angleBetween(at(from), at(middle)) > angleBetween(at(middle), at(to))) to = middle;
      else from = middle;
    }
    return angleBetween(current, at(start)) > half || angleBetween(at(from), at(to)) > half;
  }

  /** Whether an entity's position differs from the start of this step's motion. */
  function positionJumps(entity: Entity, curve: Path, start: number): boolean {
    const current = position.subarray(entity * 3, entity * 3 + 3);
    const isAt = (along: number): boolean => largestDelta(current, curve.pointAt(along), false) === 0;
    // A tween that repeats over a closed path starts from just before distance 0.
    const lapped = start < 0 && isClosed(curve) && isAt(start + curve.length);
    return !lapped && !isAt(cycle(start, curve.length, mode[entity]));
  }

  return function followPaths() {
    for (const entity of world.query(FollowPath, Transform)) {
      const curve = path[entity];
      if (!curve) continue;
      const { length } = curve;
      const before = distance[entity];
      const start = seeks.startOf(entity, before);
      const by = speed[entity] * world.time.delta;
      const now = mode[entity] === 'once' ? advanceOnce(before, by, length) : before + by;
      seeks.record(entity, now);
      if (now === lastDistance[entity]) continue;
      const wrapped =
        mode[entity] === 'loop' && loopCount(start, length) !== loopCount(now, length) && !isClosed(curve);
      if (wrapped || (start !== lastDistance[entity] && positionJumps(entity, curve, start)))
        jumps.cut(entity, POSITION);
      distance[entity] = lastDistance[entity] = now;
      const along = cycle(now, length, mode[entity]);
      position.set(curve.pointAt(along), entity * 3);
      if (face[entity] !== 'none') {
        const next = rotationAt(entity, curve, now);
        let dot = 0;
        for (let i = 0; i < 4; i++) dot += next[i] * rotation[entity * 4 + i];
        if (Math.abs(dot) < CORNER_DOT && rotationJumps(entity, curve, start, now)) jumps.cut(entity, ROTATION);
        rotation.set(next, entity * 4);
      }
      publish(world, entity, Transform);
      if (mode[entity] === 'loop' && (along - cycle(before, length, 'loop')) * by < 0 && !isClosed(curve))
        world.emit('teleport', { entity });
      if (mode[entity] === 'once' && now !== before && now === (by > 0 ? length : 0))
        world.emit('animationend', { kind: 'path', entity });
    }
  };
}

function isClosed(curve: Path): boolean {
  const end = curve.pointAt(curve.length);
  return curve.pointAt(0).every((part, i) => Math.abs(part - end[i]) <= curve.length * 1e-6);
}

/** Half the angle between two rotations, in radians. */
function angleBetween(a: Readonly<Quat> | Float32Array, b: Readonly<Quat>): number {
  return Math.acos(Math.min(1, Math.abs(quat.dot(a, b))));
}
