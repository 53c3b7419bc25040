import { type Clip, isClip } from '../../engine/assets/clip.js';
import { defineComponent } from '../../engine/ecs/schema/component.js';
import { field } from '../../engine/ecs/schema/field.js';
import { PLAY_MODES } from '../../engine/math/cycle.js';

/** Plays a keyframe clip on an entity and its named descendants. Setting another `clip` cross-fades to it. */
export const Animator = /* @__PURE__ */ defineComponent(
  'Animator',
  {
    /** A clip, or the name of a clip of the Model on the same entity. */
    clip: field.object({
      accepts: (value): value is Clip | string => typeof value === 'string' || isClip(value),
      expected: "a clip from createClip, or the name of a model's",
    }),
    speed: 1,
    /** Seconds of the clip played so far. */
    time: 0,
    mode: field.enum(PLAY_MODES),
    /** Cross-fade duration in seconds, when the clip changes. */
    fade: field.number(0.2, { min: 0 }),
  },
  { plugin: 'animation' },
);
