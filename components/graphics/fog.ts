import { defineComponent } from '../../engine/ecs/schema/component.js';
import { field } from '../../engine/ecs/schema/field.js';

/** Fades things into a colour by their distance from the camera. */
export const Fog = /* @__PURE__ */ defineComponent(
  'Fog',
  {
    type: field.enum(['linear', 'exponential']),
    color: field.color('#cfe3f5'),
    /** The distance at which fog starts. */
    near: field.number(0, { min: 0 }),
    /** The distance at which linear fog is opaque. */
    far: field.number(100, { above: 0 }),
    /** After d units of exponential fog, exp(-density * d) of a surface's own colour is left. */
    density: field.number(0.02, { min: 0 }),
  },
  {
    plugin: 'sky',
    check: ({ type, near, far }) =>
      type !== 'linear' || far > near ? undefined : `far (${far}) must be beyond near (${near}).`,
  },
);
