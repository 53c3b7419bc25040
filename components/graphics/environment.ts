import { defineComponent } from '../../engine/ecs/schema/component.js';
import { field } from '../../engine/ecs/schema/field.js';
import { surroundField } from './sky.js';

/** Lights the scene from all around, and is what shiny things reflect. It turns with its entity. */
export const Environment = /* @__PURE__ */ defineComponent(
  'Environment',
  {
    /** With none, the Sky's texture or gradient. */
    texture: surroundField,
    intensity: field.number(1, { min: 0 }),
  },
  { plugin: 'sky' },
);
