import { defineComponent } from '../engine/ecs/component.js';
import { field } from '../engine/ecs/field.js';
import { isGeometry } from '../engine/geometry/geometry.js';

/** Draws a geometry, with the entity's Material or else in lit white. */
export const Mesh = /* @__PURE__ */ defineComponent('Mesh', {
  geometry: field.object({ accepts: isGeometry, expected: 'a geometry such as box() or createGeometry(...)' }),
});
