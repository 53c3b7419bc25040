// The ray workload: in each step the cubes move, and then 100 new rays leave points among them, in every direction and with no limit.
import { random } from './workload.js';

const RAYS = 100;

/** The hits of so many steps are kept, for the runner to compare. */
const KEPT_STEPS = 5;

/** In a step, moving cube i stands at this angle in radians. */
export const angleAt = (step, i) => step / 60 + i;

/** It is also this far along X from where it started. */
export const swayAt = (step, i) => 2 * Math.sin(step / 120 + i);

/**
 * Returns the function that casts a step's rays, and times them from before `prepare`. `cast(origin, direction)` gives the
 * nearest hit or nothing, and `indexOf(hit)` the number of its cube.
 */
export function volley({ prepare, cast, indexOf }) {
  const next = random(4);
  window.hits = [];
  function nextRay() {
    const [z, angle] = [2 * next() - 1, 2 * Math.PI * next()];
    const across = Math.sqrt(1 - z * z);
    const origin = [(next() - 0.5) * 300, (next() - 0.5) * 170, -next() * 100];
    return { origin, direction: [across * Math.cos(angle), across * Math.sin(angle), z] };
  }
  return () => {
    const rays = Array.from({ length: RAYS }, nextRay);
    const began = performance.now();
    prepare?.();
    const hits = rays.map(({ origin, direction }) => cast(origin, direction));
    window.spans = { rays: performance.now() - began };
    if (window.hits.length < KEPT_STEPS * RAYS)
      window.hits.push(...hits.map((hit) => hit && { object: indexOf(hit), distance: hit.distance }));
  };
}
