import { defineComponent } from '../../engine/ecs/schema/component.js';

/** Neither the entity nor its children are drawn, and their lights are off. */
export const Hidden = /* @__PURE__ */ defineComponent('Hidden');
