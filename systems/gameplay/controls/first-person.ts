import { vec3 } from 'gl-matrix';
import { FirstPerson } from '../../../components/gameplay/first-person.js';
import { Transform } from '../../../components/transform.js';
import { euler } from '../../../engine/math/rotation.js';
import type { Vec3 } from '../../../engine/math/vectors.js';
import type { System, World } from '../../../engine/world/world.js';
import { ROTATION } from '../../transform/history.js';
import { CameraCuts } from './cuts.js';

/** The rotation speed at full stick tilt, in degrees per second. */
const STICK_TURN_SPEED = 160;

/** Returns the system that steers FirstPerson entities. */
export function firstPersons(world: World): System {
  const { yaw, pitch, speed, fly, sensitivity, lockPointer, enabled } = world.store(FirstPerson);
  const { input } = world;
  const pushed = (key: string, direction: string): number =>
    Math.max(input.value(key), input.value(`Arrow${direction}`), input.value(`GamepadLeftStick${direction}`));
  const cuts = new CameraCuts(world, FirstPerson, ['yaw', 'pitch']);
  let locking = false;

  return function walk({ time: { delta } }) {
    const walkers = world.query(FirstPerson, Transform);
    const wantsLock = walkers.some((entity) => enabled[entity] && lockPointer[entity]);
    if (wantsLock !== locking) input.lockPointer = wantsLock;
    locking = wantsLock;
    for (const entity of walkers) {
      const move: Vec3 = [0, 0, 0];
      if (enabled[entity]) {
        const { locked, down, pressed, dx, dy } = input.pointer;
        const gain = locked || (down && !pressed) ? sensitivity[entity] : 0;
        yaw[entity] -=
          dx * gain + input.axis('GamepadRightStickLeft', 'GamepadRightStickRight') * STICK_TURN_SPEED * delta;
        pitch[entity] -=
          dy * gain + input.axis('GamepadRightStickUp', 'GamepadRightStickDown') * STICK_TURN_SPEED * delta;
        vec3.set(
          move,
          pushed('KeyD', 'Right') - pushed('KeyA', 'Left'),
          0,
          pushed('KeyS', 'Down') - pushed('KeyW', 'Up'),
        );
      }
      pitch[entity] = Math.min(89, Math.max(-89, pitch[entity]));
      const { position } = world.get(entity, Transform);
      const stride = (speed[entity] * delta) / Math.max(1, vec3.length(move));
      vec3.scaleAndAdd(
        position,
        position,
        vec3.transformQuat(move, move, euler(fly[entity] ? pitch[entity] : 0, yaw[entity], 0)),
        stride,
      );
      world.set(entity, Transform, { position, rotation: euler(pitch[entity], yaw[entity], 0) });
      cuts.propagate(entity, 0, 0, ROTATION);
    }
  };
}
