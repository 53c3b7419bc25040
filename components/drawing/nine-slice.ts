import { defineComponent } from '../../engine/ecs/schema/component.js';
import { field } from '../../engine/ecs/schema/field.js';

const border = /* @__PURE__ */ field.number(0, { min: 0 });

/** Keeps the borders of a Sprite's texture at their own size, and stretches what is between them. With Tiling, that repeats instead. */
export const NineSlice = /* @__PURE__ */ defineComponent('NineSlice', {
  /** The width of each border, in texels. */
  left: border,
  top: border,
  right: border,
  bottom: border,
  /** How large the borders are drawn, as a multiple of their size in a plain sprite. They shrink further if they do not fit. */
  scale: /* @__PURE__ */ field.number(1, { above: 0 }),
});
