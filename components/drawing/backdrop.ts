import { defineComponent } from '../../engine/ecs/schema/component.js';
import { field } from '../../engine/ecs/schema/field.js';

/** Repeats an entity's Sprite without end, to fill whatever each camera shows. */
export const Backdrop = /* @__PURE__ */ defineComponent('Backdrop', {
  /** Along which of the entity's own axes. */
  repeat: /* @__PURE__ */ field.enum(['both', 'x', 'y']),
});
