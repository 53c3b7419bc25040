import type { Texture } from '../../engine/assets/textures/texture.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import type { Uniforms } from '../../engine/gpu/device/program.js';
import type { ShaderPart, Style } from './appearance.js';

/** Something that a plugin draws itself, in its turn among a view's blended objects. */
export interface CustomDraw {
  /** At equal depths, it is ordered by this entity's spawning. */
  readonly entity: Entity;
  /** How far ahead of the camera it counts as being. */
  readonly depth: number;
  /** The render state that is set for it. */
  readonly style: Style;
  /** The textures to have in the atlas by then. */
  readonly atlased: readonly Texture[];
  /** It is given the view's uniforms, and those of the view's parts that suit its style. */
  draw(uniforms: readonly Uniforms[], parts: readonly ShaderPart[]): void;
}
