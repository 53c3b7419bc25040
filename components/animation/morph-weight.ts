import { defineComponent } from '../../engine/ecs/schema/component.js';

/** How much of one morph target a model's mesh shows. Each target is a child of the mesh's node, with its Name. */
export const MorphWeight = /* @__PURE__ */ defineComponent('MorphWeight', { value: 0 });
