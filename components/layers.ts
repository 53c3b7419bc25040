import { defineComponent } from '../engine/ecs/component.js';
import { field } from '../engine/ecs/field.js';

/** Which cameras show an entity and its children: those whose `layers` share a bit with `mask`. Without it, the mask is 1. */
export const Layers = /* @__PURE__ */ defineComponent('Layers', {
  mask: field.number(1, { min: 0, max: 2 ** 31 - 1, integer: true }),
});
