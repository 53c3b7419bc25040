import type { Texture } from '../../engine/assets/textures/texture.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import type { Uniforms } from '../../engine/gpu/device/program.js';
import type { ShaderPart, Style } from './appearance.js';

/** A draw call that a plugin makes itself, sorted among a view's blended objects. */
export interface CustomDraw {
  /** At equal depths, it is sorted by this entity's DrawOrder and spawn order. */
  readonly entity: Entity;
  /** The view-space depth that it is sorted by. */
  readonly depth: number;
  /** The render state that is set for it. */
  readonly style: Style;
  /** The textures that must be in the atlas before it draws. */
  readonly atlased: readonly Texture[];
  /** Draws it. It gets the view's uniforms, and those of the view's shader parts that apply to its style. */
  draw(uniforms: readonly Uniforms[], parts: readonly ShaderPart[]): void;
}
