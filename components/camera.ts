import { defineComponent } from '../engine/ecs/component.js';
import { field } from '../engine/ecs/field.js';

/** Shows the scene, looking down the entity's -Z axis. Its aspect follows the canvas, and its scale is ignored. */
export const Camera = /* @__PURE__ */ defineComponent(
  'Camera',
  {
    projection: field.enum(['perspective', 'orthographic']),
    /** Degrees from the bottom of a perspective view to its top. */
    fov: field.number(60, { above: 0, max: 179 }),
    /** World units from the bottom of an orthographic view to its top. */
    height: field.number(10, { above: 0 }),
    near: 0.1,
    far: 1000,
    /** Of several active cameras, the one made active last is used. */
    active: true,
  },
  {
    check({ projection, near, far }) {
      if (projection === 'perspective' && near <= 0)
        return `near must be above 0 for a perspective view, but is ${near}.`;
      return far > near ? undefined : `far (${far}) must be beyond near (${near}).`;
    },
  },
);
