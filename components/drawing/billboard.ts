import { defineComponent } from '../../engine/ecs/schema/component.js';

/** Turns the sprites and text of an entity and its descendants, as one, to face each camera that draws them. */
export const Billboard = /* @__PURE__ */ defineComponent('Billboard', {
  /** Whether it turns about the world's Y axis only, as a tree does. */
  upright: false,
});
