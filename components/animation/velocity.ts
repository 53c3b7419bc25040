import { defineComponent } from '../../engine/ecs/schema/component.js';

/** Moves an entity's Transform at a constant velocity. */
export const Velocity = /* @__PURE__ */ defineComponent(
  'Velocity',
  {
    /** Units a second, in its parent's space. */
    linear: [0, 0, 0],
  },
  { plugin: 'animation' },
);
