import { defineComponent } from '../../engine/ecs/schema/component.js';
import { field } from '../../engine/ecs/schema/field.js';

/** First-person controls: look with the mouse, a drag or the right stick, and walk with WASD, the arrows or the left stick. */
export const FirstPerson = /* @__PURE__ */ defineComponent(
  'FirstPerson',
  {
    /** Degrees, as in `euler`. */
    yaw: 0,
    pitch: 0,
    /** Units a second. Make it 0 to move the entity yourself, say with `moveAndSlide`. */
    speed: field.number(4, { min: 0 }),
    /** Whether it moves along the view direction, and not only horizontally. */
    fly: false,
    /** Degrees of rotation per CSS pixel of movement. */
    sensitivity: 0.15,
    /** Whether a click requests pointer lock. */
    lockPointer: true,
    /** Whether it responds to input. */
    enabled: true,
  },
  { plugin: 'cameraControls' },
);
