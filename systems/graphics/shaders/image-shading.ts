import type { AnyShader } from '../../../components/asset-fields.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import { defineResource, type Resource } from '../../../engine/world/world.js';
import type { View } from '../../camera/view.js';
import type { Output } from '../../render/renderer.js';

/** GLSL that defines `vec4 readPicture(vec2 uv)`, in premultiplied display values, and the uniforms that it needs. */
export interface ImageSource {
  readonly code: string;
  readonly uniforms: Readonly<Record<string, unknown>>;
}

/**
 * Turns a `mainImage` shader and an entity's uniforms into an image source. `slot` names where it is used: if it does
 * not compile, the last that did there is used instead, if there was one.
 */
export type ImageReader = (
  slot: string,
  shader: AnyShader,
  entity: Entity,
  view: View,
  output: Output,
) => ImageSource | undefined;

/** The shaders() plugin fills this in, so that a plugin which can show a shader does not bring their code into its bundle. */
export const ImageShading: Resource<{ reader?: ImageReader }> = defineResource('ImageShading', () => ({}));
