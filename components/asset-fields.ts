import type { Shader } from '../engine/assets/shaders/shader.js';
import type { RenderTarget } from '../engine/assets/textures/render-target.js';
import { isTexture } from '../engine/assets/textures/texture-field.js';
import type { ComponentType } from '../engine/ecs/schema/component.js';
import { field } from '../engine/ecs/schema/field.js';

// These fields duck-type their assets, since `instanceof` would put the classes in every bundle.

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
