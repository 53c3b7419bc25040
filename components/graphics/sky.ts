import { CubeTexture } from '../../engine/assets/textures/cube-texture.js';
import type { Texture } from '../../engine/assets/textures/texture.js';
import { isTexture } from '../../engine/assets/textures/texture-field.js';
import { defineComponent } from '../../engine/ecs/schema/component.js';
import { field } from '../../engine/ecs/schema/field.js';
import { shaderField } from '../asset-fields.js';

/** A field that holds an environment map: a cube texture, or an equirectangular panorama whose centre is towards -Z. */
export const environmentMapField = /* @__PURE__ */ field.object({
  accepts: (value): value is Texture | CubeTexture => isTexture(value) || value instanceof CubeTexture,
  expected: 'a cube texture, or a texture that is a panorama',
});

/** The skybox: a gradient, unless it has a texture or a shader. It rotates with its entity. */
export const Sky = /* @__PURE__ */ defineComponent(
  'Sky',
  {
    top: field.color('#3f7fd9'),
    horizon: field.color('#cfe3f5'),
    bottom: field.color('#6b6a66'),
    texture: environmentMapField,
    /** A shader with `mainImage`, whose uniforms are on this entity. */
    shader: shaderField,
    intensity: field.number(1, { min: 0 }),
  },
  { plugin: 'sky', fieldPlugins: { shaders: { fields: ['shader'] } } },
);
