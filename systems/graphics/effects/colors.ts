import type { Effect } from '../../../components/graphics/effects.js';
import { checkChoice } from '../../../engine/base/checks.js';
import { type EffectStep, numericOptions } from './step.js';

/** How much of an effect is applied, from 0 to 1; all of it by default. */
interface Amount {
  readonly amount?: number;
}

const UNIT_RANGE = { min: 0, max: 1 };

function perPixel(effect: string, values: readonly number[], code: string, hdr = false): EffectStep {
  return { effect, hdr, pixel: { code, values } };
}

/** These work on display values, as the CSS filters of the same names do. */
function filter(effect: string, options: Amount, result: string): EffectStep {
  return perPixel(
    effect,
    numericOptions(effect, options, { amount: [1, UNIT_RANGE] }),
    `rgb = min(rgb, 1.0); rgb = mix(rgb, ${result}, given.x);`,
  );
}

/** Inverts the colours: 255, 128, 0 becomes 0, 127, 255. */
export function invert(options: Amount = {}): Effect {
  return filter('invert', options, '1.0 - rgb');
}

/** Desaturates the image. */
export function greyscale(options: Amount = {}): Effect {
  return filter('greyscale', options, 'vec3(brightness(rgb))');
}

/** Applies a sepia tone, like an old photograph's. */
export function sepia(options: Amount = {}): Effect {
  return filter('sepia', options, 'rgb * mat3(0.393, 0.769, 0.189, 0.349, 0.686, 0.168, 0.272, 0.534, 0.131)');
}

/** Darkens the corners by `amount` (0.5), starting at `start` (0.4) of the way out to them. */
export function vignette(options: Amount & { readonly start?: number } = {}): Effect {
  const values = numericOptions('vignette', options, {
    amount: [0.5, UNIT_RANGE],
    start: [0.4, { min: 0, max: 0.99 }],
  });
  return perPixel(
    'vignette',
    values,
    'rgb *= 1.0 - given.x * smoothstep(given.y, 1.0, length(vUv - 0.5) * 1.41421356);',
  );
}

/** Darkens by `amount` (0.35) the lower half of every `spacing` (4) CSS pixels. */
export function scanlines(options: Amount & { readonly spacing?: number } = {}): Effect {
  const values = numericOptions('scanlines', options, { amount: [0.35, UNIT_RANGE], spacing: [4, { above: 0 }] });
  // A period of whole pixels cannot beat against the screen's own. In floats, a GPU may give mod(3.0, 3.0) as 3.
  const code = `int period = max(2, int(roundEven(given.y * pixelRatio)));
rgb *= 1.0 - given.x * float(int((1.0 - vUv.y) / texel.y) % period * 2 >= period);`;
  return perPixel('scanlines', values, code);
}

/** Rounds each channel to one of `levels` (256) with a fine noise, which hides the bands of a slow gradient. Put it last. */
export function dither(options: { readonly levels?: number } = {}): Effect {
  const values = numericOptions('dither', options, { levels: [256, { min: 2, max: 256, integer: true }] });
  return perPixel(
    'dither',
    values,
    'rgb = floor(rgb * (given.x - 1.0) + 0.06 + 0.88 * pixelNoise()) / (given.x - 1.0);',
    true,
  );
}

const CURVES = {
  // Hill's fit of the ACES output transform, brightened by 1 / 0.6 as is usual for a screen in a lit room.
  aces: `light = light / 0.6 * mat3(0.59719, 0.35458, 0.04823, 0.076, 0.90834, 0.01566, 0.0284, 0.13383, 0.83777);
light = (light * (light + 0.0245786) - 0.000090537) / (light * (0.983729 * light + 0.432951) + 0.238081);
light *= mat3(1.60475, -0.53108, -0.07367, -0.10208, 1.10813, -0.00605, -0.00327, -0.07276, 1.07602);`,
  // Khronos PBR Neutral.
  neutral: `float least = min(light.r, min(light.g, light.b));
light -= least < 0.08 ? least - least * least / 0.16 : 0.04;
float peak = max(light.r, max(light.g, light.b));
float pressed = 1.0 - 0.0576 / (peak - 0.52);
if (peak > 0.76) light = mix(vec3(pressed), light * (pressed / peak), 1.0 / (0.15 * (peak - pressed) + 1.0));`,
};

/** Brings light above 1 into range, after multiplying by `exposure` (1). 'aces' is filmic; 'neutral' keeps colours as given. */
export function toneMap(options: { readonly curve?: 'aces' | 'neutral'; readonly exposure?: number } = {}): Effect {
  const { curve = 'aces', ...numbers } = options;
  const values = numericOptions('toneMap', numbers, { exposure: [1, { min: 0 }] });
  const mapping = CURVES[checkChoice("toneMap's curve", curve, ['aces', 'neutral'])];
  return perPixel(
    'toneMap',
    values,
    `vec3 light = fromDisplay(rgb) * given.x;\n${mapping}\nrgb = toDisplay(min(light, 1.0));`,
    true,
  );
}
