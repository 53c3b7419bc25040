import names from 'color-name';
import { invalid } from '../base/errors.js';
import { toLinear } from './srgb.js';

/** Linear red, green and blue, and straight alpha. */
export type Rgba = [number, number, number, number];

const HEX = /^#([\da-f]{3,4}|[\da-f]{6}|[\da-f]{8})$/;
const CALL = /^(rgba?|hsla?|hwb|oklab|oklch|color)\(\s*(.*?)\s*\)$/s;
const QUANTITY = /^([+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?)(%|deg|grad|rad|turn)?$/;
const DEGREES_PER: Readonly<Record<string, number>> = { '': 1, deg: 1, grad: 0.9, rad: 180 / Math.PI, turn: 360 };

/** A cache of parsed colours, since a game uses the same few again and again. It is cleared when full. */
const cache = new Map<unknown, Readonly<Rgba>>();
const MAX_CACHED = 1024;

/** Reads a CSS colour without a DOM, so a scene has the same colours in Node as in a browser. */
export function parseColor(label: string, value: unknown): Readonly<Rgba> {
  return cache.get(value) ?? parseUncached(label, value);
}

function parseUncached(label: string, value: unknown): Rgba {
  const rgba = typeof value === 'string' ? parse(value.trim().toLowerCase()) : null;
  if (!rgba?.every((channel) => Number.isFinite(Math.fround(channel))))
    throw invalid(label, "a CSS colour such as '#ff8000', 'teal' or 'hsl(30 100% 50%)'", value);
  if (cache.size === MAX_CACHED) cache.clear();
  cache.set(value, rgba);
  return rgba;
}

/** The linear value of each byte; and each of those as a store holds it, with that byte's hex digits. */
const LINEAR = /* @__PURE__ */ Array.from({ length: 256 }, (_, byte) => toLinear(byte / 255));
const DIGITS = new Map(LINEAR.map((linear, byte) => [Math.fround(linear), (256 + byte).toString(16).slice(1)]));

/** Linear RGB as CSS: hex where that is exact, so that reading a colour and setting it again changes nothing. */
export function formatColor(rgb: readonly number[]): string {
  const [r, g, b] = rgb.map((channel) => DIGITS.get(Math.fround(channel)));
  if (r && g && b) return `#${r}${g}${b}`;
  return `color(srgb-linear ${rgb.map((channel) => Number(channel.toPrecision(9))).join(' ')})`;
}

function parse(text: string): Rgba | null {
  if (HEX.test(text)) {
    const digits = text.length <= 5 ? text.slice(1).replace(/./g, '$&$&') : text.slice(1);
    const bits = Number.parseInt(digits.padEnd(8, 'f'), 16);
    return [LINEAR[bits >>> 24], LINEAR[(bits >> 16) & 255], LINEAR[(bits >> 8) & 255], (bits & 255) / 255];
  }
  if (text === 'transparent') return [0, 0, 0, 0];
  if (Object.hasOwn(names, text)) {
    const [r, g, b] = names[text];
    return [LINEAR[r], LINEAR[g], LINEAR[b], 1];
  }
  const call = CALL.exec(text);
  if (!call) return null;
  const terms = call[2].split(/\s*[,/]\s*|\s+/);
  const space = call[1] === 'color' ? terms.shift() : call[1].replace(/a$/, '');
  if (terms.length < 3 || terms.length > 4) return null;
  const rgb = convert(space, terms);
  return rgb && [rgb[0], rgb[1], rgb[2], clamp(amount(terms[3] ?? '1', 1))];
}

/** The conversions of CSS Color 4, to linear sRGB. A malformed term comes out as NaN. */
function convert(space: string | undefined, [x, y, z]: readonly string[]): number[] | null {
  switch (space) {
    case 'rgb':
      return [x, y, z].map((term) => toLinear(clamp(amount(term, 255) / 255)));
    case 'srgb':
      return [x, y, z].map((term) => toLinear(Math.max(0, amount(term, 1))));
    case 'srgb-linear':
      return [x, y, z].map((term) => Math.max(0, amount(term, 1)));
    case 'hsl': {
      const lightness = clamp(amount(z, 100) / 100);
      const chroma = clamp(amount(y, 100) / 100) * (1 - Math.abs(2 * lightness - 1));
      return pureHue(angle(x)).map((channel) => toLinear(lightness + chroma * (channel - 0.5)));
    }
    case 'hwb': {
      const [white, black] = [y, z].map((term) => clamp(amount(term, 100) / 100));
      const total = Math.max(1, white + black);
      return pureHue(angle(x)).map((channel) => toLinear((channel * (total - white - black) + white) / total));
    }
    case 'oklab':
      return fromOklab(amount(x, 1), amount(y, 0.4), amount(z, 0.4));
    case 'oklch': {
      const hue = (angle(z) * Math.PI) / 180;
      return fromOklab(amount(x, 1), amount(y, 0.4) * Math.cos(hue), amount(y, 0.4) * Math.sin(hue));
    }
    default:
      return null;
  }
}

function pureHue(degrees: number): number[] {
  const sixth = (((degrees / 60) % 6) + 6) % 6;
  return [Math.abs(sixth - 3) - 1, 2 - Math.abs(sixth - 2), 2 - Math.abs(sixth - 4)].map(clamp);
}

function fromOklab(lightness: number, a: number, b: number): number[] {
  const l = (lightness + 0.3963377774 * a + 0.2158037573 * b) ** 3;
  const m = (lightness - 0.1055613458 * a - 0.0638541728 * b) ** 3;
  const s = (lightness - 0.0894841775 * a - 1.291485548 * b) ** 3;
  return [
    4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s,
    -1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s,
    -0.0041960863 * l - 0.7034186147 * m + 1.707614701 * s,
  ].map(clamp);
}

/** A number, or a percentage of `full`. */
function amount(term: string, full: number): number {
  const [, digits, unit] = QUANTITY.exec(term) ?? [];
  return unit === '%' ? (Number(digits) / 100) * full : Number(unit ? Number.NaN : digits);
}

function angle(term: string): number {
  const [, digits, unit = ''] = QUANTITY.exec(term) ?? [];
  return Number(digits) * DEGREES_PER[unit];
}

function clamp(value: number): number {
  return Math.min(1, Math.max(0, value));
}
