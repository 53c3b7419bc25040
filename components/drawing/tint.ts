import { defineComponent } from '../../engine/ecs/schema/component.js';
import { field } from '../../engine/ecs/schema/field.js';

/** Multiplies the colour and the opacity of all that an entity and its descendants draw. Nested tints multiply. */
export const Tint = /* @__PURE__ */ defineComponent('Tint', {
  color: /* @__PURE__ */ field.color(),
  opacity: /* @__PURE__ */ field.number(1, { min: 0, max: 1 }),
});
