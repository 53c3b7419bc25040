import type { AnyShader } from '../../../components/asset-fields.js';
import type { Effect } from '../../../components/graphics/effects.js';
import { Shader } from '../../../engine/assets/shaders/shader.js';
import { invalid } from '../../../engine/base/errors.js';
import type { TextureTarget } from '../../../engine/gpu/passes/targets.js';
import { ImageReaders } from '../shaders/images.js';
import bloomCode from './bloom.glsl';
import blurCode from './blur.glsl';
import edgesCode from './edges.glsl';
import fxaaCode from './fxaa.glsl';
import pixelateCode from './pixelate.glsl';
import { type EffectStep, numericOptions } from './step.js';

/** A bloom's coarsest level is about this many texels high, so that it spreads over the same fraction of any screen. */
const MIN_MIP_SIZE = 8;

/** Without an HDR target nothing is above 1, so the bloom's threshold is capped at this. */
const LDR_THRESHOLD = 0.75;

function samplingEffect(effect: string, read: NonNullable<EffectStep['read']>, hdr = false): EffectStep {
  return { effect, hdr, read };
}

/** A Gaussian blur that reaches `radius` (4) CSS pixels, which is three standard deviations. */
export function blur(options: { readonly radius?: number } = {}): Effect {
  const [cssRadius] = numericOptions('blur', options, { radius: [4, { min: 0, max: 256 }] });
  return samplingEffect('blur', ({ run, output }, source) => {
    const radius = cssRadius * output.pixelRatio;
    if (radius < 1) return undefined;
    const horizontal = run({ code: blurCode, uniforms: { radius, direction: [1, 0] } }, source);
    return { code: blurCode, uniforms: { radius, direction: [0, 1], picture: horizontal.texture } };
  });
}

/** Makes light above `threshold` (1, which is white) glow, by `strength` (0.6) and as far as `spread` (0.6, from 0 to 1). */
export function bloom(
  options: { readonly threshold?: number; readonly strength?: number; readonly spread?: number } = {},
): Effect {
  const [threshold, strength, spread] = numericOptions('bloom', options, {
    threshold: [1, { min: 0 }],
    strength: [0.6, { min: 0 }],
    spread: [0.6, { min: 0, max: 1 }],
  });
  const read: EffectStep['read'] = ({ run, output }, source) => {
    const values = [output.hdr ? threshold : Math.min(threshold, LDR_THRESHOLD), strength, spread];
    const pass = (name: string, coarser?: TextureTarget): { code: string; uniforms: Record<string, unknown> } => ({
      code: `#define ${name}\n${bloomCode}`,
      uniforms: { bloom: values, coarser: coarser?.texture ?? null },
    });
    const glowOf = (finer: TextureTarget): TextureTarget => {
      const size = { width: Math.ceil(finer.width / 2), height: Math.ceil(finer.height / 2), linear: true };
      const level = run(pass(finer === source ? 'FIRST' : 'DOWN'), finer, size);
      return Math.min(size.width, size.height) <= MIN_MIP_SIZE ? level : run(pass('UP', glowOf(level)), level, size);
    };
    return pass('LAST', glowOf(source));
  };
  return samplingEffect('bloom', read, true);
}

/** Applies FXAA, for an engine with `antialias: false`. Put it after tone mapping. */
export function fxaa(): Effect {
  return samplingEffect('fxaa', () => ({ code: fxaaCode, uniforms: {} }));
}

/** Pixelates the image into squares of `size` (8) CSS pixels, from the top left. Each has the colour at its centre. */
export function pixelate(options: { readonly size?: number } = {}): Effect {
  const [size] = numericOptions('pixelate', options, { size: [8, { above: 0 }] });
  return samplingEffect('pixelate', ({ output }) => ({
    code: pixelateCode,
    uniforms: { side: Math.max(1, Math.round(size * output.pixelRatio)) },
  }));
}

/** Detects edges in brightness, as white on black, by the Sobel operator times `strength` (1). */
export function edges(options: { readonly strength?: number } = {}): Effect {
  const [strength] = numericOptions('edges', options, { strength: [1, { min: 0 }] });
  return samplingEffect('edges', () => ({ code: edgesCode, uniforms: { strength } }));
}

/**
 * A custom post-processing effect: a shader with `mainImage`, which gets the rendered image as `iChannel0`. Its
 * uniforms are on the camera.
 */
export function shaderEffect(shader: AnyShader): Effect {
  if (!(shader instanceof Shader)) throw invalid("shaderEffect's argument", 'a shader from defineShader', shader);
  return samplingEffect(shader.name, ({ world, view, output, index }) =>
    world.resource(ImageReaders).effect(`${view.camera} ${index}`, shader, view.camera, view, output),
  );
}
