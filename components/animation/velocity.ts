import { defineComponent } from '../../engine/ecs/schema/component.js';
import { pointField } from '../../engine/ecs/schema/field.js';

/** Moves an entity's Transform at a constant velocity. */
export const Velocity = /* @__PURE__ */ defineComponent(
  'Velocity',
  {
    /** Units a second, in its parent's space. */
    linear: /* @__PURE__ */ pointField(),
  },
  { plugin: 'animation' },
);
