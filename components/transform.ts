import { defineComponent } from '../engine/ecs/schema/component.js';
import { field } from '../engine/ecs/schema/field.js';

/** An entity's position, rotation and scale, relative to its `parent` (0 for none). An entity without one is at the origin. */
export const Transform = /* @__PURE__ */ defineComponent('Transform', {
  position: [0, 0, 0],
  /** A quaternion; `euler(x, y, z)` makes one from degrees. */
  rotation: field.quat(),
  scale: [1, 1, 1],
  /** Despawning the parent despawns its children. */
  parent: field.entity({ owner: true }),
});
