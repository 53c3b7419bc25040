import type { Effect } from '../../../components/graphics/effects.js';
import { checkKeys, checkNumber, type NumberRange } from '../../../engine/base/checks.js';
import type { TextureTarget } from '../../../engine/gpu/passes/targets.js';
import type { World } from '../../../engine/world/world.js';
import type { View } from '../../camera/view.js';
import type { Output } from '../../render/renderer.js';
import type { ImageSource } from '../shaders/image-shading.js';

/** The context of an effect that samples neighbouring pixels. */
export interface EffectContext {
  readonly world: World;
  readonly view: View;
  /** Where the scene was drawn. */
  readonly output: Output;
  /** The effect's index in its chain. */
  readonly index: number;
  /**
   * Runs a pass into a new target, which lasts until this effect's last pass has run. A `linear` one holds linear
   * light.
   */
  run(
    reader: ImageSource,
    source: TextureTarget,
    size?: { width: number; height: number; linear?: boolean },
  ): TextureTarget;
}

/** An effect's implementation. Images are in premultiplied display values, which may go above 1. */
export interface EffectStep extends Effect {
  /** Whether it needs light above 1, or steps finer than a byte's. */
  readonly hdr?: boolean;
  /** For one that needs only its own pixel: GLSL statements that change `vec3 rgb`, given up to four numbers as `vec4 given`. */
  readonly pixel?: { readonly code: string; readonly values: readonly number[] };
  /**
   * For any other: how to sample the image. Its code has `sampler2D picture`, and `vec2 texel` for the size of a texel.
   */
  read?(context: EffectContext, source: TextureTarget): ImageSource | undefined;
}

/** An effect's numeric options, checked and in the order of their defaults. */
export function numericOptions<Key extends string>(
  effect: string,
  options: Partial<Record<NoInfer<Key>, number>>,
  defaults: Record<Key, [number, NumberRange]>,
): number[] {
  checkKeys(effect, options, Object.keys(defaults));
  return (Object.keys(defaults) as Key[]).map((key) =>
    checkNumber(`${effect}'s ${key}`, options[key] ?? defaults[key][0], defaults[key][1]),
  );
}
