import type { ModelSource } from './model.js';
import type { Texture } from './textures/texture.js';

// These know their assets by a member and not by their classes, which would then be in every bundle.

/** Whether a value is a texture. */
export function isTexture(value: unknown): value is Texture {
  return (value as Partial<Texture> | null | undefined)?.assetKind === 'texture';
}

/** Whether a value is a loaded model. */
export function isModelSource(value: unknown): value is ModelSource {
  return (value as Partial<ModelSource> | null | undefined)?.assetKind === 'model';
}
