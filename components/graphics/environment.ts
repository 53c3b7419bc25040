import { defineComponent } from '../../engine/ecs/schema/component.js';
import { field } from '../../engine/ecs/schema/field.js';
import { environmentMapField } from './sky.js';

/** Image-based lighting: an environment map that lights the scene and shows in reflections. It rotates with its entity. */
export const Environment = /* @__PURE__ */ defineComponent(
  'Environment',
  {
    /** With none, the Sky's texture or gradient. */
    texture: environmentMapField,
    intensity: field.number(1, { min: 0 }),
  },
  { plugin: 'sky' },
);
