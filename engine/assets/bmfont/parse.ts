import { checkNumber, checkString, type NumberRange } from '../../base/checks.js';
import { messageOf, WindhoverError } from '../../base/errors.js';
import { readTags, type Tag } from './tags.js';

/** A character's rectangle on its page, and how it is placed, in texels. */
export interface CharRecord {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  /** From the pen, and from the top of the line. They allow for any padding. */
  readonly xoffset: number;
  readonly yoffset: number;
  readonly xadvance: number;
  readonly page: number;
  /** Its channels on a packed page: 1 is blue, 2 green, 4 red and 8 alpha. */
  readonly chnl: number;
  place(): string;
}

/** What a BMFont file says. Lengths are in texels. */
export interface FontFile {
  readonly size: number;
  readonly lineHeight: number;
  /** From the top of a line down to its baseline. */
  readonly base: number;
  /** Whether each channel of a page has characters of its own. */
  readonly packed: boolean;
  /** Whether one channel holds a black outline in the lower half of its range, and the glyph in the upper. */
  readonly encodesOutline: boolean;
  readonly pages: ReadonlyMap<number, string>;
  /** By code point. -1 stands in for those that it lacks. */
  readonly chars: ReadonlyMap<number, CharRecord>;
  /** By `pairKey`. */
  readonly kernings: ReadonlyMap<number, number>;
}

const CODE = { min: -1, max: 0x10ffff, integer: true };
const PAGE = { min: 0, max: 255, integer: true };
const POSITION = { min: 0, max: 65_535, integer: true };
const SIDE = { min: 0, max: 4096, integer: true };
const OFFSET = { min: -4096, max: 4096 };

/** The Windows character sets other than ANSI, by name, or in a binary file by number. */
const CODE_PAGES =
  /^(SHIFTJIS|HANG|JOHAB|GB2312|CHINESEBIG5|OEM|HEBREW|ARABIC|GREEK|TURKISH|VIETNAMESE|THAI|EASTEUROPE|RUSSIAN|MAC$|BALTIC|\d{2,3}$)/;

/** One number for two code points. */
export function pairKey(first: number, second: number): number {
  return first * 0x200000 + second;
}

/** Parses and checks a BMFont file in any of its forms. `name` is for messages. */
export function parseFontFile(bytes: Uint8Array, name: string): FontFile {
  const pages = new Map<number, string>();
  const chars = new Map<number, CharRecord>();
  const kernings = new Map<number, number>();
  let info = { size: 0, outlined: false, codePage: '' };
  let common: { lineHeight: number; base: number; packed: boolean; alpha: number } | undefined;

  function read({ name: tag, values, place }: Tag): void {
    const number = (key: string, range: NumberRange, fallback?: number): number => {
      const value = values[key] ?? fallback;
      const parsed = typeof value === 'string' && value.trim() !== '' ? Number(value.replace(',', '.')) : Number.NaN;
      return checkNumber(`"${key}" of "${tag}"`, Number.isNaN(parsed) ? value : parsed, range);
    };
    const isSet = (key: string): boolean => Number(values[key]) > 0;
    if (tag === 'distanceField' || (tag === 'atlas' && /sdf/.test(`${values.type}`)))
      throw new Error('it is a distance field (SDF or MSDF) font, which is not supported. Load its TTF or WOFF2 file.');
    if (tag === 'info') {
      const charset = String(values.charset);
      const codePage = !isSet('unicode') && CODE_PAGES.test(charset) ? charset : '';
      // The sign only records whether the size was matched to the characters or to their cells.
      info = { size: Math.abs(number('size', OFFSET, 0)), outlined: isSet('outline'), codePage };
    } else if (tag === 'common') {
      const lineHeight = number('lineHeight', { min: 1, max: SIDE.max });
      const base = number('base', OFFSET, lineHeight);
      common = { lineHeight, base, packed: isSet('packed'), alpha: Number(values.alphaChnl) };
    } else if (tag === 'page') pages.set(number('id', PAGE, 0), checkString('"file" of "page"', values.file));
    else if (tag === 'kerning')
      kernings.set(pairKey(number('first', CODE), number('second', CODE)), number('amount', OFFSET));
    else if (tag === 'char') {
      const id = Number(values.id) === 2 ** 32 - 1 ? -1 : number('id', CODE);
      if (id > 127 && info.codePage)
        throw new Error(`its characters are numbered in the charset ${info.codePage}. Export the font as Unicode.`);
      chars.set(id, {
        x: number('x', POSITION),
        y: number('y', POSITION),
        width: number('width', SIDE),
        height: number('height', SIDE),
        xoffset: number('xoffset', OFFSET, 0),
        yoffset: number('yoffset', OFFSET, 0),
        xadvance: number('xadvance', OFFSET),
        page: number('page', PAGE, 0),
        chnl: Number(values.chnl),
        place,
      });
    }
  }

  for (const tag of readTags(bytes, name)) {
    try {
      read(tag);
    } catch (error) {
      throw new WindhoverError('asset-format', `${tag.place()}: ${messageOf(error)}`);
    }
  }
  if (!common) throw new WindhoverError('asset-format', `${name} is not a BMFont: it has no "common" record.`);
  if (chars.size === 0) throw new WindhoverError('asset-format', `${name} has no characters. It may be cut short.`);
  const { lineHeight, base, packed, alpha } = common;
  const size = info.size >= 1 ? info.size : lineHeight;
  return { size, lineHeight, base, packed, encodesOutline: info.outlined && alpha === 2, pages, chars, kernings };
}
