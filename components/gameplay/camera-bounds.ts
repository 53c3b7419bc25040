import { defineComponent } from '../../engine/ecs/schema/component.js';
import { pointField } from '../../engine/ecs/schema/field.js';

/**
 * Keeps the edges of a Camera's view within a rectangle of the world, or centres a view that is larger. It takes a `Bounds` as
 * it is. The camera's Transform does not change.
 */
export const CameraBounds = /* @__PURE__ */ defineComponent(
  'CameraBounds',
  {
    min: /* @__PURE__ */ pointField([-1e9, -1e9, 0]),
    max: /* @__PURE__ */ pointField([1e9, 1e9, 0]),
  },
  {
    plugin: 'cameraControls',
    check: ({ min, max }) =>
      min.some((least, axis) => least > max[axis])
        ? `min [${min.join(', ')}] is above max [${max.join(', ')}] on some axis.`
        : undefined,
  },
);
