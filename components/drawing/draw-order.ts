import { defineComponent } from '../../engine/ecs/schema/component.js';
import { switchField } from '../../engine/ecs/schema/field.js';

/** Sorts an entity and its children among the blended things at their depth: by `order`, then by Y, then by spawn order. */
export const DrawOrder = /* @__PURE__ */ defineComponent('DrawOrder', {
  /** A higher one is drawn in front. Whatever has no DrawOrder is at 0. */
  order: 0,
  /** Whether it is drawn in front of what has a greater world Y, and of all that is not sorted by Y. */
  ySort: false,
  /** Added to its Y for sorting, in world units: from its position to its feet. */
  yOffset: 0,
  /** Whether it and its descendants sort as one. With false, each child sorts on its own, with these values added to its own. */
  group: /* @__PURE__ */ switchField(true),
});
