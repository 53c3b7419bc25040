import { checkChoice, checkKeys, checkNumber, checkString } from '../../base/checks.js';
import { invalid, messageOf, WindhoverError } from '../../base/errors.js';
import type { Vec2 } from '../../math/vectors.js';
import { parseJson } from '../loading/json.js';

/** Where one frame is in a sheet. */
export interface SheetFrame {
  readonly name: string;
  /** The top left of its trimmed rectangle in the sheet, and the size of that before rotation. */
  readonly at: Vec2;
  readonly kept: Vec2;
  /** Whether it is stored rotated 90 degrees clockwise. */
  readonly rotated: boolean;
  /** Its untrimmed size, and the trimmed rectangle's offset in that. */
  readonly size: Vec2;
  readonly offset: Vec2;
  /** In fractions of its untrimmed size. */
  readonly pivot?: Vec2 | undefined;
  readonly milliseconds?: number | undefined;
}

/** A named sequence of frames, as indices into the sheet's list. */
export interface SheetTag {
  readonly name: string;
  readonly frames: readonly number[];
  readonly loops: boolean;
}

/** The JSON of TexturePacker or Aseprite, in its hash or its array form. */
export interface SheetFile {
  readonly image: string;
  /** Texels for each pixel of the original art. */
  readonly scale: number;
  readonly frames: readonly SheetFrame[];
  readonly tags: readonly SheetTag[];
}

// biome-ignore lint/suspicious/noExplicitAny: each part of the file is checked as it is read.
type Unchecked = any;

/** No GPU takes a longer side. */
const SIDE = { min: 0, max: 16_384, integer: true };

const DIRECTIONS = ['forward', 'reverse', 'pingpong', 'pingpong_reverse'] as const;

/** Parses a sprite sheet's JSON. `name` is for messages. */
export function parseSheet(bytes: Uint8Array, name: string): SheetFile {
  const file: Unchecked = parseJson(bytes, name);
  let where = '';
  try {
    if (typeof file?.frames !== 'object' || file.frames === null)
      throw new Error('it has no "frames", so it is not a sheet from TexturePacker or Aseprite.');
    const { meta, animations = {} } = file;
    const image = checkString('"meta.image"', meta?.image);
    const scale = checkNumber('"meta.scale"', Number(String(meta.scale ?? 1).replace(',', '.')), { above: 0 });
    const frames = Object.entries<Unchecked>(file.frames).map(([key, entry], index) => {
      const label = String(entry?.filename ?? key);
      where = `, frame "${label}"`;
      return readFrame(label, entry, slicePivot(meta.slices, index));
    });
    where = '';
    checkKeys('"animations"', animations, Object.keys(animations ?? {}), 'name');
    const indices = new Map(frames.map((frame, i) => [frame.name, i]));
    const tags = listOf('"meta.frameTags"', meta.frameTags ?? []).map((tag) => {
      where = `, tag "${tag?.name}"`;
      return readTag(tag, frames.length);
    });
    for (const [tag, names] of Object.entries(animations)) {
      where = `, animation "${tag}"`;
      const run = listOf('It', names).map((frame) => indices.get(frame) ?? -1);
      if (run.length === 0 || run.includes(-1)) throw invalid('It', "a list of the names of the sheet's frames", names);
      tags.push({ name: tag, frames: run, loops: true });
    }
    return { image, scale, frames, tags };
  } catch (error) {
    throw new WindhoverError('asset-format', `${name}${where}: ${messageOf(error)}`);
  }
}

function listOf(label: string, value: unknown): Unchecked[] {
  if (Array.isArray(value)) return value;
  throw invalid(label, 'a list', value);
}

function readFrame(name: string, entry: Unchecked, slice: Vec2 | undefined): SheetFrame {
  const pair = (key: string, members: string, range: object = SIDE): Vec2 =>
    [...members].map((member) => checkNumber(`"${key}.${member}"`, entry?.[key]?.[member], range)) as Vec2;
  const kept = pair('frame', 'wh');
  const offset: Vec2 = entry.spriteSourceSize ? pair('spriteSourceSize', 'xy') : [0, 0];
  const size = entry.sourceSize
    ? pair('sourceSize', 'wh', { ...SIDE, min: 1 })
    : pair('frame', 'wh', { ...SIDE, min: 1 });
  const pivotKey = ['pivot', 'anchor'].find((key) => entry[key]);
  return {
    name,
    at: pair('frame', 'xy'),
    kept,
    rotated: entry.rotated === true,
    // Aseprite's inner padding makes a frame larger than its source.
    size: size.map((side, i) => Math.max(side, offset[i] + kept[i])) as Vec2,
    offset,
    pivot: pivotKey
      ? pair(pivotKey, 'xy', {})
      : (slice?.map((coordinate, i) => coordinate / size[i]) as Vec2 | undefined),
    milliseconds: entry.duration === undefined ? undefined : checkNumber('"duration"', entry.duration, { above: 0 }),
  };
}

/** Aseprite keeps a pivot in a slice, in pixels from the slice's corner. Each key holds from its frame on. */
function slicePivot(slices: Unchecked, frame: number): Vec2 | undefined {
  const keys = listOf('"meta.slices"', slices ?? []).map((slice) => listOf("A slice's keys", slice?.keys));
  const key = keys.find((list) => list.some((one) => one?.pivot))?.findLast((one) => one?.frame <= frame);
  return (
    key?.pivot &&
    ([...'xy'].map((axis) => checkNumber("A slice's pivot", key.bounds?.[axis] + key.pivot[axis])) as Vec2)
  );
}

function readTag(tag: Unchecked, count: number): SheetTag {
  const from = checkNumber('"from"', tag?.from, { min: 0, max: count - 1, integer: true });
  const to = checkNumber('"to"', tag.to, { min: from, max: count - 1, integer: true });
  const direction = checkChoice('"direction"', tag.direction ?? 'forward', DIRECTIONS);
  const repeat = checkNumber('"repeat"', Number(tag.repeat ?? 0), { min: 0, max: 65_535, integer: true });
  const out = Array.from({ length: to - from + 1 }, (_, i) => (direction.endsWith('reverse') ? to - i : from + i));
  const isPingPong = direction.startsWith('pingpong') && out.length > 1;
  // Each way of a ping-pong counts as a repeat, and its end frames are shown once and not twice.
  const passes = Array.from({ length: repeat || (isPingPong ? 2 : 1) }, (_, i) =>
    isPingPong && i > 0 ? (i % 2 ? out.toReversed() : out).slice(1) : out,
  );
  const frames = passes.flat();
  return {
    name: checkString('"name"', tag.name),
    frames: isPingPong && repeat === 0 ? frames.slice(0, -1) : frames,
    loops: repeat === 0,
  };
}
