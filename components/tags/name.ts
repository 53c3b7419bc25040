import { defineComponent } from '../../engine/ecs/schema/component.js';

/** A name to find an entity by, with `findChild` or from a clip's track. */
export const Name = /* @__PURE__ */ defineComponent('Name', { value: '' });
