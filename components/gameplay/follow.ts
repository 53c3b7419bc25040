import { defineComponent } from '../../engine/ecs/schema/component.js';
import { field } from '../../engine/ecs/schema/field.js';

/** Keeps an entity near another. It starts in place, and trails after that. */
export const Follow = /* @__PURE__ */ defineComponent(
  'Follow',
  {
    target: field.entity(),
    /** From the target, along the world's axes. */
    offset: [0, 0, 10],
    /** Seconds in which it closes about two thirds of the gap; 0 holds it rigid. */
    lag: field.number(0.15, { min: 0 }),
  },
  { plugin: 'cameraControls' },
);
