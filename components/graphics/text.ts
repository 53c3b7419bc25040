import { type Font, isFont } from '../../engine/assets/font.js';
import { defineComponent } from '../../engine/ecs/schema/component.js';
import { field } from '../../engine/ecs/schema/field.js';

const isTypeface = (value: unknown): value is Font | string =>
  isFont(value) || (typeof value === 'string' && value !== '');

/** The default `lineHeight`. */
export const LINE_HEIGHT = 1.2;

/** Text in the entity's XY plane, drawn and ordered as a sprite is. With OnScreen, its units are CSS pixels. */
export const Text = /* @__PURE__ */ defineComponent(
  'Text',
  {
    text: '',
    /** A font from `loadFont` or `loadBitmapFont`, or a CSS font family. With none, the system's sans-serif. */
    font: field.object({ accepts: isTypeface, expected: 'a font from loadFont, or a CSS font family' }),
    /** Font size: the height of the em. */
    size: field.number(16, { min: 0 }),
    weight: field.number(400, { min: 1, max: 1000 }),
    /** The family's italic face, or else its upright one, slanted. */
    italic: false,
    color: field.color(),
    opacity: field.number(1, { min: 0, max: 1 }),
    /** Horizontal alignment of the lines. */
    align: field.enum(['left', 'center', 'right'], 'center'),
    /** The point of its box that sits at the entity's position: (0, 0) is the top left, and (1, 1) the bottom right. */
    anchor: [0.5, 0.5],
    /** The width that lines wrap at; 0 for no wrapping. */
    maxWidth: field.number(0, { min: 0 }),
    /** As a multiple of `size`. With a BMFont, the default stands for the font's own spacing, and others scale that. */
    lineHeight: field.number(LINE_HEIGHT, { above: 0 }),
    /** How far an outline reaches out from the glyphs, in the units of `size` and up to that; 0 for none. */
    outlineWidth: field.number(0, { min: 0 }),
    outlineColor: field.color('#000000'),
    /** Right and up, in the units of `size`. There is a shadow if this or `shadowBlur` is not 0. */
    shadowOffset: [0, 0],
    /** The blur radius, as in CSS, in the units of `size` and up to that. */
    shadowBlur: field.number(0, { min: 0 }),
    shadowColor: field.color('#000000'),
    shadowOpacity: field.number(1, { min: 0, max: 1 }),
  },
  { plugin: 'text' },
);
