import { field } from '../../ecs/schema/field.js';
import { isTexture } from '../guards.js';

/** A component field that holds a texture, or null. */
export const textureField = /* @__PURE__ */ field.object({
  accepts: isTexture,
  expected: 'a texture from createTexture or loadTexture',
});
