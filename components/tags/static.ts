import { defineComponent } from '../../engine/ecs/schema/component.js';

/** A promise that the entity gets no raw writes, so it is never scanned for changes. `world.set` still works. */
export const Static = /* @__PURE__ */ defineComponent('Static');
