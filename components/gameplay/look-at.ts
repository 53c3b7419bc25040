import { defineComponent } from '../../engine/ecs/schema/component.js';
import { field } from '../../engine/ecs/schema/field.js';

/** Rotates an entity's -Z axis towards a point, with +Y up. */
export const LookAt = /* @__PURE__ */ defineComponent(
  'LookAt',
  {
    /** In world space; with a `target`, it is added to that entity's position. */
    point: [0, 0, 0],
    target: field.entity(),
  },
  { plugin: 'cameraControls' },
);
