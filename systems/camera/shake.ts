import { CameraShake } from '../../components/gameplay/camera-shake.js';
import { Owner } from '../../engine/core/simulation.js';
import { createRandom } from '../../engine/math/random.js';
import type { Vec2, Vec3 } from '../../engine/math/vectors.js';
import type { World } from '../../engine/world/world.js';
import type { View } from './view.js';

/** The world's own streams of random numbers come before this. */
const FIRST_STREAM = 2;

/** How far a camera's shake moves its view, in world space, `rewind` seconds before the end of the last step. */
export function shakeOf(world: World, { camera, right, up }: View, rewind: number): Vec3 {
  if (!world.has(camera, CameraShake)) return [0, 0, 0];
  const { amplitude, axes, duration, frequency, seed, time } = world.store(CameraShake);
  const seconds = Math.max(0, time[camera] - rewind);
  if (!(seconds < duration[camera])) return [0, 0, 0];
  const pattern = (world.resource(Owner)?.seed ?? 0) + seed[camera] * Math.PI;
  const swings = 2 * seconds * frequency[camera];
  const swing = Math.floor(swings);
  const t = swings - swing;
  const eased = t * t * (3 - 2 * t);
  const [from, to] = [endOfSwing(pattern, swing), endOfSwing(pattern, swing + 1)];
  const reach = amplitude[camera] * (1 - seconds / duration[camera]);
  const [x, y] = from.map((start, i) => (start + (to[i] - start) * eased) * reach * axes[camera * 2 + i]);
  return right.map((part, axis) => part * x + up[axis] * y) as Vec3;
}

/**
 * A point in the unit disc. Each is far from the centre and from the one before, where plain noise would leave some shakes too
 * weak to see. The first is the centre.
 */
function endOfSwing(pattern: number, swing: number): Vec2 {
  if (swing === 0) return [0, 0];
  const random = createRandom(pattern, FIRST_STREAM + swing);
  const start = createRandom(pattern, FIRST_STREAM)();
  // The golden angle visits every direction evenly.
  const angle = 2 * Math.PI * (start + 0.382 * swing + 0.15 * random());
  const radius = 0.7 + 0.3 * random();
  return [radius * Math.cos(angle), radius * Math.sin(angle)];
}
