import { checkChoice } from '../base/checks.js';

const bounceOut = (t: number): number => {
  // Four parabolas, each a quarter of the height of the last.
  const [centre, floor] =
    t < 1 / 2.75 ? [0, 0] : t < 2 / 2.75 ? [1.5, 0.75] : t < 2.5 / 2.75 ? [2.25, 0.9375] : [2.625, 0.984375];
  return (2.75 * t - centre) ** 2 + floor;
};

/** Robert Penner's easing curves, each in its ease-in form. */
const CURVES = {
  Quad: (t: number): number => t * t,
  Cubic: (t: number): number => t * t * t,
  Quart: (t: number): number => t * t * t * t,
  Sine: (t: number): number => 1 - Math.cos((t * Math.PI) / 2),
  Expo: (t: number): number => (2 ** (10 * t) - 1) / 1023,
  Circ: (t: number): number => 1 - Math.sqrt(1 - t * t),
  Back: (t: number): number => t * t * (2.70158 * t - 1.70158),
  Elastic: (t: number): number => ((2 ** (10 * t) - 1) / 1023) * Math.cos(((t - 1) * 2 * Math.PI) / 0.3),
  Bounce: (t: number): number => 1 - bounceOut(1 - t),
};

/** An easing curve for a tween: a name such as 'outCubic', or your own function from 0..1. */
export type Easing = 'linear' | `${'in' | 'out' | 'inOut'}${keyof typeof CURVES}` | ((t: number) => number);

/** The function for an easing. */
export function easingFunction(easing: Easing): (t: number) => number {
  if (typeof easing === 'function') return easing;
  const names = ['linear', ...Object.keys(CURVES).flatMap((curve) => [`in${curve}`, `out${curve}`, `inOut${curve}`])];
  const [, form, name] = /^(inOut|in|out)?(.*)$/.exec(checkChoice('The easing', easing, names)) as string[];
  const curve = CURVES[name as keyof typeof CURVES];
  if (form === 'inOut') return (t) => (t < 0.5 ? curve(2 * t) / 2 : 1 - curve(2 - 2 * t) / 2);
  if (form === 'out') return (t) => 1 - curve(1 - t);
  return curve ?? ((t) => t);
}
