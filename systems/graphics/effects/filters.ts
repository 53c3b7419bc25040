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
import { numbersOf, type Step } from './step.js';

/** A bloom's coarsest level is about this many texels high, so that it spreads over the same share of any screen. */
const COARSEST = 8;

/** With no light above 1 to find, a bloom takes what is nearly white. */
const PLAIN_THRESHOLD = 0.75;

function looking(effect: string, read: NonNullable<Step['read']>, hdr = false): Step {
  return { effect, hdr, read };
}

/** A Gaussian blur that reaches `radius` (4) CSS pixels, which is three standard deviations. */
export function blur(options: { readonly radius?: number } = {}): Effect {
  const [reach] = numbersOf('blur', options, { radius: [4, { min: 0, max: 256 }] });
  return looking('blur', ({ run, output }, picture) => {
    const radius = reach * output.pixelRatio;
    if (radius < 1) return undefined;
    const across = run({ code: blurCode, uniforms: { radius, direction: [1, 0] } }, picture);
    return { code: blurCode, uniforms: { radius, direction: [0, 1], picture: across.texture } };
  });
}

/** Makes light above `threshold` (1, which is white) glow, by `strength` (0.6) and as far as `spread` (0.6, from 0 to 1). */
export function bloom(
  options: { readonly threshold?: number; readonly strength?: number; readonly spread?: number } = {},
): Effect {
  const [threshold, strength, spread] = numbersOf('bloom', options, {
    threshold: [1, { min: 0 }],
    strength: [0.6, { min: 0 }],
    spread: [0.6, { min: 0, max: 1 }],
  });
  const read: Step['read'] = ({ run, output }, picture) => {
    const values = [output.hdr ? threshold : Math.min(threshold, PLAIN_THRESHOLD), strength, spread];
    const pass = (name: string, coarser?: TextureTarget): { code: string; uniforms: Record<string, unknown> } => ({
      code: `#define ${name}\n${bloomCode}`,
      uniforms: { bloom: values, coarser: coarser?.texture ?? null },
    });
    const glowOf = (finer: TextureTarget): TextureTarget => {
      const size = { width: Math.ceil(finer.width / 2), height: Math.ceil(finer.height / 2), linear: true };
      const level = run(pass(finer === picture ? 'FIRST' : 'DOWN'), finer, size);
      return Math.min(size.width, size.height) <= COARSEST ? level : run(pass('UP', glowOf(level)), level, size);
    };
    return pass('LAST', glowOf(picture));
  };
  return looking('bloom', read, true);
}

/** Smooths jagged edges, for an engine with `antialias: false`. Put it after tone mapping. */
export function fxaa(): Effect {
  return looking('fxaa', () => ({ code: fxaaCode, uniforms: {} }));
}

/** Shows the picture as squares of `size` (8) CSS pixels, from the top left. Each has the colour at its middle. */
export function pixelate(options: { readonly size?: number } = {}): Effect {
  const [size] = numbersOf('pixelate', options, { size: [8, { above: 0 }] });
  return looking('pixelate', ({ output }) => ({
    code: pixelateCode,
    uniforms: { side: Math.max(1, Math.round(size * output.pixelRatio)) },
  }));
}

/** Shows where brightness changes, as white on black, by Sobel's operator times `strength` (1). */
export function edges(options: { readonly strength?: number } = {}): Effect {
  const [strength] = numbersOf('edges', options, { strength: [1, { min: 0 }] });
  return looking('edges', () => ({ code: edgesCode, uniforms: { strength } }));
}

/** An effect of your own: a shader with `mainImage`, which has the picture as `iChannel0`. Its uniforms are on the camera. */
export function shaderEffect(shader: AnyShader): Effect {
  if (!(shader instanceof Shader)) throw invalid("shaderEffect's argument", 'a shader from defineShader', shader);
  return looking(shader.name, ({ world, view, output, index }) =>
    world.resource(ImageReaders).effect(`${view.camera} ${index}`, shader, view.camera, view, output),
  );
}
