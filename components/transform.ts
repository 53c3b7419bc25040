import { defineComponent } from '../engine/ecs/schema/component.js';
import { field, pointField } from '../engine/ecs/schema/field.js';

/** An entity's position, rotation and scale, relative to its `parent` (0 for none). An entity without one is at the origin. */
export const Transform = /* @__PURE__ */ defineComponent('Transform', {
  /** With two numbers, z stays as it is. */
  position: /* @__PURE__ */ pointField(),
  /** A quaternion, which `euler(x, y, z)` makes from degrees; or an angle, in degrees counter-clockwise about Z. */
  rotation: field.quat(),
  /** One number scales every axis. With two, z stays as it is. */
  scale: /* @__PURE__ */ pointField([1, 1, 1], true),
  /** Despawning the parent despawns its children. */
  parent: field.entity({ owner: true }),
});
