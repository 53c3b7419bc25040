import { isModelSource } from '../engine/assets/model.js';
import { defineComponent } from '../engine/ecs/component.js';
import { field } from '../engine/ecs/field.js';

/** Places a loaded model: each of its parts becomes a child entity with a Mesh and a Material. */
export const Model = /* @__PURE__ */ defineComponent(
  'Model',
  { source: field.object({ accepts: isModelSource, expected: 'a model from loadModel' }) },
  { spawns: ({ source }) => source?.parts.length ?? 0 },
);
