import { defineComponent } from '../../engine/ecs/schema/component.js';
import { field } from '../../engine/ecs/schema/field.js';

/** Shakes a Camera's view, fades out, and removes itself. Adding it again starts afresh. The camera's Transform does not change. */
export const CameraShake = /* @__PURE__ */ defineComponent(
  'CameraShake',
  {
    /** The farthest that the view moves, in world units. */
    amplitude: field.number(0.25, { min: 0 }),
    /** How much of that goes across the view, and up it. */
    axes: [1, 1],
    /** In seconds. */
    duration: field.number(0.4, { min: 0 }),
    /** Swings there and back per second. */
    frequency: field.number(12, { above: 0 }),
    /** With the world's seed, it chooses the pattern. */
    seed: 0,
    /** Seconds so far. */
    time: field.number(0, { min: 0 }),
  },
  { plugin: 'cameraControls' },
);
