import { Camera, createEngine, euler, Light, Transform } from 'windhover';
import { BETWEEN_STEPS, canvas, offer } from './workload.js';

export const DEGREES = 180 / Math.PI;

/** Offers one of our scenes for timing. Each frame runs one step and falls between two, as in real time, so that interpolation is paid for. */
export async function offerScene(scene) {
  const surface = canvas();
  const engine = createEngine({ canvas: surface, antialias: false });
  await engine.load(scene);
  window.stats = () => engine.stats;
  return offer(surface.getContext('webgl2'), (seconds) => engine.advance(seconds === 0 ? BETWEEN_STEPS / 60 : 1 / 60));
}

/** Spawns the lights and the camera that the 3D workloads have, and returns the camera. */
export function spawnView(world, sun = {}) {
  world.spawn(Transform({ rotation: euler(-35, 45, 0) }), Light({ type: 'directional', intensity: 0.64, ...sun }));
  world.spawn(Light({ type: 'ambient', intensity: 0.16 }));
  return world.spawn(Transform({ position: [0, 0, 100] }), Camera({ fov: 60, near: 1 }));
}
