import { isSound } from '../../engine/assets/sound.js';
import { defineComponent } from '../../engine/ecs/schema/component.js';
import { field } from '../../engine/ecs/schema/field.js';

/** An audio source: plays a sound that can be changed or stopped as it plays. For a one-shot effect, use `playSound`. */
export const Speaker = /* @__PURE__ */ defineComponent(
  'Speaker',
  {
    sound: field.object({ accepts: isSound, expected: 'a sound from loadSound, createSound or createTone' }),
    volume: field.number(1, { min: 0 }),
    /** Playback rate: 2 is an octave up. */
    pitch: field.number(1, { above: 0 }),
    loop: false,
    /** It turns false at the end of a sound that does not loop. Setting it true again plays from the start. */
    playing: true,
  },
  { plugin: 'audio' },
);
