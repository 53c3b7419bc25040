import { defineComponent } from '../../engine/ecs/schema/component.js';
import { field, pointField } from '../../engine/ecs/schema/field.js';

/** Orbit controls: the entity circles a point and faces it. Dragging rotates, and the wheel or a pinch zooms. */
export const Orbit = /* @__PURE__ */ defineComponent(
  'Orbit',
  {
    /** The pivot, in world space; with a `target`, it is added to that entity's position. */
    center: /* @__PURE__ */ pointField(),
    target: field.entity(),
    distance: field.number(5, { min: 0 }),
    minDistance: field.number(0, { min: 0 }),
    maxDistance: field.number(1e9, { min: 0 }),
    /** Degrees, as in `euler`: a negative pitch looks down. */
    yaw: 0,
    pitch: -20,
    minPitch: -89,
    maxPitch: 89,
    /** Degrees of rotation per CSS pixel of drag. */
    sensitivity: 0.4,
    /** Damping time: seconds for a fling to slow to about a third. 0 stops at once. */
    inertia: field.number(0.3, { min: 0 }),
    /** Whether a drag with the right or middle button, with Shift or with two fingers moves `center`. */
    pan: false,
    /** Whether it responds to input. */
    enabled: true,
  },
  {
    plugin: 'cameraControls',
    check: ({ minDistance, maxDistance, minPitch, maxPitch }) =>
      minDistance > maxDistance || minPitch > maxPitch ? 'a minimum is above its maximum.' : undefined,
  },
);
