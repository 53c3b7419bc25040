import type { Pixels } from '../assets/pixels.js';
import type { Texture } from '../assets/texture.js';
import { toDisplay, toLinear } from '../math/srgb.js';

/** Steps in the table that encodes linear light: enough to tell the darkest two sRGB bytes apart. */
const STEPS = 16_383;

let tables: { decode: Float32Array; encode: Uint8Array } | undefined;

function srgbTables(): NonNullable<typeof tables> {
  tables ??= {
    decode: new Float32Array(256).map((_, byte) => toLinear(byte / 255) * STEPS),
    encode: new Uint8Array(STEPS + 2).map((_, step) => Math.round(toDisplay(Math.min(1, step / STEPS)) * 255)),
  };
  return tables;
}

/** The number of levels that a texture has, down to one texel. */
export function levelCount({ width, height, mipmaps }: Texture): number {
  return mipmaps ? 32 - Math.clz32(Math.max(width, height)) : 1;
}

/**
 * A texture's levels as the GPU stores them: linear light multiplied by alpha, then encoded as sRGB, so that filtering
 * leaves no dark fringes. They are made here, and not by the driver, so they are the same in an atlas, alone, and on any GPU.
 * Levels larger than `maxSide` are left out.
 */
export function mipLevels(texture: Texture, maxSide = Infinity): Pixels[] {
  let level = texture.coverage === 'opaque' ? texture : premultiply(texture);
  while (Math.max(level.width, level.height) > maxSide) level = halve(level);
  const levels = [level];
  while (texture.mipmaps && level.width * level.height > 1) {
    level = halve(level);
    levels.push(level);
  }
  return levels;
}

function premultiply({ width, height, data }: Pixels): Pixels {
  const { decode, encode } = srgbTables();
  const out = new Uint8Array(data);
  for (let at = 0; at < out.length; at += 4) {
    const alpha = out[at + 3] / 255;
    if (alpha < 1) for (let i = at; i < at + 3; i++) out[i] = encode[(decode[out[i]] * alpha + 0.5) | 0];
  }
  return { width, height, data: out };
}

/** A box filter weighted by area, so that an odd size loses no row or column. */
function halve(source: Pixels): Pixels {
  const { decode, encode } = srgbTables();
  const { data } = source;
  const width = Math.max(1, source.width >> 1);
  const height = Math.max(1, source.height >> 1);
  const across = weights(source.width, width);
  const down = weights(source.height, height);
  const out = new Uint8Array(width * height * 4);
  for (let y = 0, to = 0; y < height; y++) {
    for (let x = 0; x < width; x++, to += 4) {
      let r = 0.5;
      let g = 0.5;
      let b = 0.5;
      let a = 0.5;
      for (let j = 0; j < down.taps; j++) {
        for (let i = 0, at = ((y * 2 + j) * source.width + x * 2) * 4; i < across.taps; i++, at += 4) {
          const weight = down.shares[y * 3 + j] * across.shares[x * 3 + i];
          r += decode[data[at]] * weight;
          g += decode[data[at + 1]] * weight;
          b += decode[data[at + 2]] * weight;
          a += data[at + 3] * weight;
        }
      }
      out[to] = encode[r | 0];
      out[to + 1] = encode[g | 0];
      out[to + 2] = encode[b | 0];
      out[to + 3] = a;
    }
  }
  return { width, height, data: out };
}

/** For each of `to` texels, the shares of the one, two or three source texels that it covers. */
function weights(from: number, to: number): { taps: number; shares: Float64Array } {
  const taps = from === 1 ? 1 : 2 + (from % 2);
  const shares = new Float64Array(to * 3).fill(1 / taps);
  if (taps === 3) for (let i = 0; i < to; i++) shares.set([(to - i) / from, to / from, (i + 1) / from], i * 3);
  return { taps, shares };
}
