import { field } from '../../ecs/schema/field.js';
import type { Texture } from './texture.js';

/** Whether a value is a texture. It tests a member, since `instanceof` would put the class in every bundle. */
export function isTexture(value: unknown): value is Texture {
  return (value as Partial<Texture> | null | undefined)?.assetKind === 'texture';
}

/** A component field that holds a texture, or null. */
export const textureField = /* @__PURE__ */ field.object({
  accepts: isTexture,
  expected: 'a texture from createTexture or loadTexture',
});
