import type { Texture } from '../../engine/assets/textures/texture.js';
import { isTexture } from '../../engine/assets/textures/texture-field.js';
import { defineComponent } from '../../engine/ecs/schema/component.js';
import { field } from '../../engine/ecs/schema/field.js';
import { PLAY_MODES } from '../../engine/math/cycle.js';

const isFrames = (value: unknown): value is readonly Texture[] =>
  Array.isArray(value) && value.length > 0 && value.every(isTexture);

const isHolds = (value: unknown): value is readonly number[] =>
  Array.isArray(value) && value.every((hold) => Number.isFinite(hold) && hold > 0);

/** Shows textures in turn on the entity's Sprite, or else its Material. Setting other `frames` starts again. */
export const Flipbook = /* @__PURE__ */ defineComponent(
  'Flipbook',
  {
    frames: field.object({ accepts: isFrames, expected: 'a list of one or more textures' }),
    /** Each frame's duration, as a multiple of 1 / fps. */
    holds: field.object({ accepts: isHolds, expected: 'a list of numbers above 0' }),
    /** 0 holds the current frame. */
    fps: field.number(12, { min: 0 }),
    mode: field.enum(PLAY_MODES),
    /** Frames played so far, including the fraction of the current one. A frame counts as its value in `holds`. */
    played: 0,
  },
  { plugin: 'animation' },
);
