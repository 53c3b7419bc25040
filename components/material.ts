import { textureField } from '../engine/assets/texture-field.js';
import { defineComponent } from '../engine/ecs/component.js';
import { field } from '../engine/ecs/field.js';

/** How an entity's Mesh looks. Each entity has its own; the engine works out what can be drawn together. */
export const Material = /* @__PURE__ */ defineComponent('Material', {
  /** Multiplied with the texture and the vertex colours. */
  color: field.color(),
  /** Below 1, the mesh is blended over what lies behind it. */
  opacity: field.number(1, { min: 0, max: 1 }),
  texture: textureField,
  /** 'lit' is matte, and black where no light falls. */
  shading: field.enum(['lit', 'unlit']),
  /** The front is where a triangle's corners run counter-clockwise. */
  side: field.enum(['front', 'back', 'both']),
  /** The width of points, in CSS pixels. */
  pointSize: field.number(1, { above: 0 }),
});
