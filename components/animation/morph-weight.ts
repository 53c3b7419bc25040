import { defineComponent } from '../../engine/ecs/schema/component.js';

/** The weight of one morph target (blend shape) of a model's mesh. Each target is a child of the mesh's node, with its Name. */
export const MorphWeight = /* @__PURE__ */ defineComponent('MorphWeight', { value: 0 });
