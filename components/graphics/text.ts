import { type Font, isFont } from '../../engine/assets/font.js';
import { defineComponent } from '../../engine/ecs/schema/component.js';
import { field } from '../../engine/ecs/schema/field.js';

const isTypeface = (value: unknown): value is Font | string =>
  isFont(value) || (typeof value === 'string' && value !== '');

/** Text in the entity's XY plane, drawn and ordered as a sprite is. With OnScreen, its units are CSS pixels. */
export const Text = /* @__PURE__ */ defineComponent(
  'Text',
  {
    text: '',
    /** A font from `loadFont`, or a CSS font family. With none, the system's sans-serif. */
    font: field.object({ accepts: isTypeface, expected: 'a font from loadFont, or a CSS font family' }),
    /** Font size: the height of the em. */
    size: field.number(16, { min: 0 }),
    weight: field.number(400, { min: 1, max: 1000 }),
    color: field.color(),
    opacity: field.number(1, { min: 0, max: 1 }),
    /** Horizontal alignment of the lines. */
    align: field.enum(['left', 'center', 'right'], 'center'),
    /** The point of its box that sits at the entity's position: (0, 0) is the top left, and (1, 1) the bottom right. */
    anchor: [0.5, 0.5],
    /** The width that lines wrap at; 0 for no wrapping. */
    maxWidth: field.number(0, { min: 0 }),
    /** As a multiple of `size`. */
    lineHeight: field.number(1.2, { above: 0 }),
  },
  { plugin: 'text' },
);
