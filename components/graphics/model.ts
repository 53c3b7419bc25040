import { isModelSource } from '../../engine/assets/model.js';
import { defineComponent } from '../../engine/ecs/schema/component.js';
import { field } from '../../engine/ecs/schema/field.js';

/** Places a loaded model: each of its parts and nodes becomes an entity below this one, with its Name. */
export const Model = /* @__PURE__ */ defineComponent(
  'Model',
  { source: field.object({ accepts: isModelSource, expected: 'a model from loadModel' }) },
  { spawns: ({ source }) => source?.entities ?? 0 },
);
