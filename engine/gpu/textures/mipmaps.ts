import type { Pixels } from '../../assets/images/pixels.js';
import type { Area, Texture } from '../../assets/textures/texture.js';
import { toDisplay, toLinear } from '../../math/srgb.js';

/** Steps in the table that encodes linear light: enough to tell the darkest two sRGB bytes apart. */
const STEPS = 16_383;

/** What a texture's bytes stand for: sRGB colour with alpha, or plain numbers such as a normal or a roughness. */
export type Content = 'color' | 'data';

/** Lookup tables from bytes to the linear steps that are filtered, and back. */
interface Coding {
  readonly decode: Float32Array;
  readonly encode: Uint8Array;
}

const codings: Partial<Record<Content, Coding>> = {};

function codingOf(content: Content): Coding {
  const [decodeValue, encodeValue] = content === 'color' ? [toLinear, toDisplay] : [Number, Number];
  codings[content] ??= {
    decode: new Float32Array(256).map((_, byte) => decodeValue(byte / 255) * STEPS),
    encode: new Uint8Array(STEPS + 2).map((_, step) => Math.round(encodeValue(Math.min(1, step / STEPS)) * 255)),
  };
  return codings[content];
}

/** The number of levels that a texture has, down to one texel. */
export function levelCount({ width, height, mipmaps }: Pick<Texture, 'width' | 'height' | 'mipmaps'>): number {
  return mipmaps ? 32 - Math.clz32(Math.max(width, height)) : 1;
}

/**
 * A texture's mip levels as the GPU stores them. Colour is premultiplied in linear space, then encoded as sRGB, so that
 * filtering leaves no dark fringes. They are made here, and not by the driver, so they are the same in an atlas,
 * standalone, and on any GPU. Levels larger than `maxSide` are left out. Unless `copied`, the first may be the texture
 * itself.
 */
export function mipLevels(texture: Texture, content: Content, maxSide = Infinity, copied = false): Pixels[] {
  const whole = ({ width, height }: Pixels): Area => ({ x: 0, y: 0, width, height });
  const blank = (width: number, height: number): Pixels => ({
    width,
    height,
    data: new Uint8Array(width * height * 4),
  });
  const nextLevel = (source: Pixels): Pixels => {
    const half = blank(source.width >> 1 || 1, source.height >> 1 || 1);
    downsample(source, half, whole(half), codingOf(content));
    return half;
  };
  let level: Pixels = texture;
  if (copied || (content === 'color' && texture.coverage !== 'opaque')) {
    level = blank(texture.width, texture.height);
    copyTop(texture, level, whole(level), content);
  }
  while (Math.max(level.width, level.height) > maxSide) level = nextLevel(level);
  const levels = [level];
  while (texture.mipmaps && level.width * level.height > 1) {
    level = nextLevel(level);
    levels.push(level);
  }
  return levels;
}

/** Brings a texture's levels up to date with a change to one area, and returns the area that changed in each. */
export function patchLevels(texture: Texture, content: Content, levels: readonly Pixels[], changed: Area): Area[] {
  copyTop(texture, levels[0], changed, content);
  let area = changed;
  return levels.map((level, i) => {
    if (i === 0) return area;
    // With an odd size, a texel's footprint overlaps its neighbour's.
    const [x, y] = [area.x, area.y].map((start) => Math.max(0, start - 1) >> 1);
    const width = Math.min(level.width, (area.x + area.width + 1) >> 1) - x;
    area = { x, y, width, height: Math.min(level.height, (area.y + area.height + 1) >> 1) - y };
    downsample(levels[i - 1], level, area, codingOf(content));
    return area;
  });
}

function copyTop(source: Pixels, { data: out }: Pixels, area: Area, content: Content): void {
  const { decode, encode } = codingOf(content);
  for (let y = area.y; y < area.y + area.height; y++) {
    const start = (y * source.width + area.x) * 4;
    const end = start + area.width * 4;
    out.set(source.data.subarray(start, end), start);
    for (let at = start; content === 'color' && at < end; at += 4) {
      const alpha = out[at + 3] / 255;
      if (alpha < 1) for (let i = at; i < at + 3; i++) out[i] = encode[(decode[out[i]] * alpha + 0.5) | 0];
    }
  }
}

/** Fills an area of the next level, by a box filter weighted by area, so that an odd size loses no row or column. */
function downsample(
  source: Pixels,
  { width, height, data: out }: Pixels,
  area: Area,
  { decode, encode }: Coding,
): void {
  const { data, width: stride } = source;
  const horizontal = boxFilter(stride, width);
  const vertical = boxFilter(source.height, height);
  for (let y = area.y; y < area.y + area.height; y++) {
    for (let x = area.x, to = (y * width + x) * 4; x < area.x + area.width; x++, to += 4) {
      let r = 0.5;
      let g = 0.5;
      let b = 0.5;
      let a = 0.5;
      for (let j = 0; j < vertical.taps; j++) {
        for (let i = 0, at = ((y * 2 + j) * stride + x * 2) * 4; i < horizontal.taps; i++, at += 4) {
          const weight = vertical.weights[y * 3 + j] * horizontal.weights[x * 3 + i];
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
}

/** For each of `to` texels, the weights of the one, two or three source texels that it covers. */
function boxFilter(from: number, to: number): { taps: number; weights: Float64Array } {
  const taps = from === 1 ? 1 : 2 + (from % 2);
  const weights = new Float64Array(to * 3).fill(1 / taps);
  if (taps === 3) for (let i = 0; i < to; i++) weights.set([(to - i) / from, to / from, (i + 1) / from], i * 3);
  return { taps, weights };
}
