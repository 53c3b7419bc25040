import { CameraBounds } from '../../../components/gameplay/camera-bounds.js';
import { CameraShake } from '../../../components/gameplay/camera-shake.js';
import type { World } from '../../../engine/world/world.js';
import { boundsShift } from '../../camera/bounds.js';
import { shakeOf } from '../../camera/shake.js';
import { Shifter } from '../../camera/shifter.js';

/** Enables CameraBounds and CameraShake. Only a shake's time is game state: a view is worked out from the canvas as it is. */
export function frameCameras(world: World): void {
  const shifter = world.resource(Shifter);
  if (shifter.cameraShift) return;
  shifter.cameraShift = (view, rewind) => boundsShift(world, view, shakeOf(world, view, rewind));
  for (const component of [CameraBounds, CameraShake]) {
    world.provide(component);
    shifter.allow(component);
  }
  const { time, duration } = world.store(CameraShake);
  world.addSystem('afterStep', function shakeCameras() {
    for (const camera of world.query(CameraShake)) {
      time[camera] += world.time.delta;
      world.keepAwake();
      if (!(time[camera] < duration[camera])) world.remove(camera, CameraShake);
    }
  });
}
