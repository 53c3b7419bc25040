import { defineComponent } from '../../engine/ecs/schema/component.js';

/**
 * Scrolls an entity and its children by a factor of the camera's movement. They are drawn shifted by
 * `(1 - factor) * (the view's centre - origin)`, and their Transforms do not change.
 */
export const ParallaxLayer = /* @__PURE__ */ defineComponent(
  'ParallaxLayer',
  {
    /** Along its parent's x and y: 0 is fixed to the view, 1 moves with the world, and more is a foreground. */
    factor: [0.5, 0.5],
    /** The point of its parent's space that the view is centred on when the layer is not shifted. */
    origin: [0, 0],
  },
  { plugin: 'parallax' },
);
