import { defineComponent } from '../../engine/ecs/schema/component.js';
import { field } from '../../engine/ecs/schema/field.js';
import { LAYER_BITS } from '../tags/layers.js';

/** Pulls particles towards its entity. */
export const Attractor = /* @__PURE__ */ defineComponent(
  'Attractor',
  {
    /** Acceleration at `radius`, in units per second squared. A negative value repels. */
    strength: 10,
    /** Where the pull is strongest. It eases to nothing at the centre, and further out falls with the square of the distance. */
    radius: field.number(1, { above: 0 }),
    /** It acts on the emitters whose `attractors` shares a bit with this. */
    mask: field.number(1, LAYER_BITS),
  },
  { plugin: 'particles' },
);
