import { defineComponent } from '../../engine/ecs/schema/component.js';
import { field } from '../../engine/ecs/schema/field.js';

/** Circles an entity around a point, facing it. Dragging turns it, and the wheel or a pinch zooms. */
export const Orbit = /* @__PURE__ */ defineComponent(
  'Orbit',
  {
    /** The point, in the world; with a `target`, it is added to that entity's position. */
    center: [0, 0, 0],
    target: field.entity(),
    distance: field.number(5, { min: 0 }),
    minDistance: field.number(0, { min: 0 }),
    maxDistance: field.number(1e9, { min: 0 }),
    /** Degrees, as in `euler`: a negative pitch looks down. */
    yaw: 0,
    pitch: -20,
    minPitch: -89,
    maxPitch: 89,
    /** Degrees that a drag of one CSS pixel turns it. */
    sensitivity: 0.4,
    /** Seconds in which a fling slows to about a third; 0 stops it dead. */
    inertia: field.number(0.3, { min: 0 }),
    /** Whether it answers to input. */
    enabled: true,
  },
  {
    plugin: 'cameraControls',
    check: ({ minDistance, maxDistance, minPitch, maxPitch }) =>
      minDistance > maxDistance || minPitch > maxPitch ? 'a minimum is above its maximum.' : undefined,
  },
);
