// The spawning workload: cubes that rise for ten steps, and are then despawned while as many others are spawned.
import { random } from './workload.js';

export const LIFE_STEPS = 10;

/** Units a step. */
export const RISE = 0.02;

/** Returns the function that gives the next cube's position, in a field that is `spread` times the view's width and height. */
export function spawnPoints(spread) {
  const next = random();
  return () => [(next() - 0.5) * 200 * spread, (next() - 0.5) * 110 * spread, -next() * 20];
}
