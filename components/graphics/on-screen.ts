import { defineComponent } from '../../engine/ecs/schema/component.js';

/** Draws an entity and its children in screen space, as a HUD over every camera. One unit is a CSS pixel, and +Y is up. */
export const OnScreen = /* @__PURE__ */ defineComponent('OnScreen', {
  /** The point of the canvas that its position is measured from: (0, 0) is the top left, and (1, 1) the bottom right. */
  anchor: [0.5, 0.5],
});
