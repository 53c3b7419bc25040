import { isGeometry } from '../engine/assets/geometry/geometry.js';
import { defineComponent } from '../engine/ecs/schema/component.js';
import { field } from '../engine/ecs/schema/field.js';

/** Draws a geometry, with the entity's Material or else in lit white. */
export const Mesh = /* @__PURE__ */ defineComponent('Mesh', {
  geometry: field.object({ accepts: isGeometry, expected: 'a geometry such as box() or createGeometry(...)' }),
});
