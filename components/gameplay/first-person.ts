import { defineComponent } from '../../engine/ecs/schema/component.js';
import { field } from '../../engine/ecs/schema/field.js';

/** Looks with the mouse, a drag or the right stick, and walks with WASD, the arrows or the left stick. */
export const FirstPerson = /* @__PURE__ */ defineComponent(
  'FirstPerson',
  {
    /** Degrees, as in `euler`. */
    yaw: 0,
    pitch: 0,
    /** Units a second. Make it 0 to move the entity yourself, say with `moveAndSlide`. */
    speed: field.number(4, { min: 0 }),
    /** Whether it moves where it looks, and not only on the level. */
    fly: false,
    /** Degrees that one CSS pixel of movement turns it. */
    sensitivity: 0.15,
    /** Whether a click locks the mouse. */
    lockPointer: true,
    /** Whether it answers to input. */
    enabled: true,
  },
  { plugin: 'cameraControls' },
);
