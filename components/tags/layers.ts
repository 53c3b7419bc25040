import { defineComponent } from '../../engine/ecs/schema/component.js';
import { field } from '../../engine/ecs/schema/field.js';

/** The range of a layer bit mask. It excludes the sign bit, so `&` never gives a negative. */
export const LAYER_BITS = { min: 0, max: 2 ** 31 - 1, integer: true };

/** Which cameras show an entity and its children: those whose `layers` share a bit with `mask`. Without it, the mask is 1. */
export const Layers = /* @__PURE__ */ defineComponent('Layers', {
  mask: field.number(1, LAYER_BITS),
});
