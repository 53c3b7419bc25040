import { defineComponent } from '../../engine/ecs/schema/component.js';
import { field } from '../../engine/ecs/schema/field.js';

/** Blends an entity's Sprite and Text towards a solid colour, keeping their alpha: a hit flash. Children are left as they are. */
export const Flash = /* @__PURE__ */ defineComponent('Flash', {
  color: /* @__PURE__ */ field.color(),
  /** 0 changes nothing, and 1 leaves a silhouette. */
  amount: /* @__PURE__ */ field.number(1, { min: 0, max: 1 }),
});
