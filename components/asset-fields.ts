import { isTexture } from '../engine/assets/guards.js';
import type { RenderTarget } from '../engine/assets/render-target.js';
import type { Shader } from '../engine/assets/shader.js';
import type { ComponentType } from '../engine/ecs/component.js';
import { field } from '../engine/ecs/field.js';

// These know their assets by their members and not by their classes, which would then be in every bundle.

/** What a field takes for any shader, whatever its uniforms. */
export type AnyShader = Omit<Shader, 'Uniforms'> & { readonly Uniforms: ComponentType };

/** A field that holds a shader, or null. */
export const shaderField = /* @__PURE__ */ field.object({
  accepts: (value): value is AnyShader => 'Uniforms' in Object(value) && 'blended' in Object(value),
  expected: 'a shader from defineShader',
});

/** A field that holds a render target, or null. */
export const targetField = /* @__PURE__ */ field.object({
  accepts: (value): value is RenderTarget => isTexture(value) && 'samples' in value,
  expected: 'a target from createRenderTarget',
});
