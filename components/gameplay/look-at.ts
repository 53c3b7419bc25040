import { defineComponent } from '../../engine/ecs/schema/component.js';
import { field, pointField } from '../../engine/ecs/schema/field.js';

/** Rotates an entity's -Z axis towards a point, with +Y up. */
export const LookAt = /* @__PURE__ */ defineComponent(
  'LookAt',
  {
    /** In world space; with a `target`, it is added to that entity's position. */
    point: /* @__PURE__ */ pointField(),
    target: field.entity(),
  },
  { plugin: 'cameraControls' },
);
