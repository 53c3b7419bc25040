import { defineComponent } from '../../engine/ecs/schema/component.js';

/** Rotates an entity's Transform at a constant angular velocity. */
export const Spin = /* @__PURE__ */ defineComponent(
  'Spin',
  {
    /** In its parent's space. */
    axis: [0, 1, 0],
    /** Degrees a second, counter-clockwise when the axis points at you. */
    speed: 90,
  },
  { plugin: 'animation', check: ({ axis }) => (axis.some(Boolean) ? undefined : 'the axis has no length.') },
);
