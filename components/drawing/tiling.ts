import { defineComponent } from '../../engine/ecs/schema/component.js';

/** Fills a Sprite's rectangle with copies of its texture, from the top left. */
export const Tiling = /* @__PURE__ */ defineComponent(
  'Tiling',
  {
    /** The size of one copy, in the units of the sprite's `size`. A side of 0 is the texture's own. */
    size: [0, 0],
    /** Scrolls the copies right and up, in the same units. */
    offset: [0, 0],
  },
  {
    check: ({ size }) =>
      size[0] < 0 || size[1] < 0
        ? `the size [${size.join(', ')}] has a negative side. To mirror it, flip the Sprite.`
        : undefined,
  },
);
