import { isModelSource } from '../../engine/assets/model.js';
import { defineComponent } from '../../engine/ecs/schema/component.js';
import { field } from '../../engine/ecs/schema/field.js';

/** Instantiates a loaded model: each of its parts and nodes becomes a descendant of this entity, with its Name. */
export const Model = /* @__PURE__ */ defineComponent(
  'Model',
  { source: field.object({ accepts: isModelSource, expected: 'a model from loadModel' }) },
  { spawns: ({ source }) => source?.entities ?? 0 },
);
