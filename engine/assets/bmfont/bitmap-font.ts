import type { Pixels } from '../images/pixels.js';
import { type CharRecord, type FontFile, pairKey } from './parse.js';

/** A glyph's bitmap, and the offset of its top left from the left end of the baseline. */
export interface GlyphImage {
  readonly pixels: Pixels;
  readonly left: number;
  readonly top: number;
}

/** One of a font's images. */
export interface Page extends Pixels {
  /** Whether it is grey with no alpha, so that its brightness is the coverage. */
  readonly grey: boolean;
}

/** By a character's `chnl`, the byte of a texel that holds it. */
const CHANNELS: Readonly<Record<number, number>> = { 4: 0, 2: 1, 1: 2, 8: 3 };

/** What stands in for a missing character, in order: the font's own choice, U+FFFD and "?". */
const STAND_INS = [-1, 0xfffd, 0x3f];

const INVISIBLE = /[\p{Default_Ignorable_Code_Point}\p{Cc}]/u;

/** A BMFont's characters and their images. Its measures are in ems, where an em is `size` texels. */
export class BitmapFont {
  readonly name: string;
  readonly file: FontFile;
  readonly size: number;
  /** From the middle of a line down to its baseline. */
  readonly baseline: number;
  /** How far a glyph may reach outside its own advance and line. */
  readonly overhang: number;
  /** Whether it is pixel art: each texel is either clear or solid. */
  readonly hard: boolean;
  private readonly pages: ReadonlyMap<number, Page>;

  constructor(name: string, file: FontFile, pages: ReadonlyMap<number, Page>) {
    const { size, base, lineHeight, chars, packed } = file;
    this.name = name;
    this.file = file;
    this.pages = pages;
    this.size = size;
    this.baseline = (base - lineHeight / 2) / size;
    let reach = 0;
    for (const { xoffset, yoffset, width, height, xadvance } of chars.values())
      reach = Math.max(reach, -xoffset, -yoffset, xoffset + width - xadvance, yoffset + height - lineHeight);
    this.overhang = (reach + lineHeight) / size;
    this.hard = [...pages.values()].every(({ data, grey }) => {
      for (let i = packed || grey ? 0 : 3; i < data.length; i += packed ? 1 : 4) if (data[i] % 255) return false;
      return true;
    });
  }

  width(text: string): number {
    return this.set(text);
  }

  /** Calls `visit` with each character that a cluster is drawn as, and its x. Returns the cluster's width. */
  set(cluster: string, visit?: (character: string, x: number) => void): number {
    const characters = this.spell(cluster);
    if (/^\p{sc=Arabic}/u.test(cluster)) characters.reverse();
    let x = 0;
    let previous = Number.NaN;
    for (const character of characters) {
      const code = codeOf(character);
      x += this.file.kernings.get(pairKey(previous, code)) ?? 0;
      visit?.(character, x / this.size);
      x += this.recordOf(character)?.xadvance ?? Math.round(this.size / 3);
      previous = code;
    }
    return x / this.size;
  }

  /** The first character of a text that it has no glyph for. */
  firstMissing(text: string): string | undefined {
    return this.spell(text).find((character) => !this.has(character) && /\S/.test(character));
  }

  /** A character's texels, with a clear margin so that filtering fades out. Null if it has none. */
  draw(character: string): GlyphImage | null {
    const record = this.recordOf(character);
    if (!record?.width || !record.height) return null;
    const { packed, encodesOutline, base } = this.file;
    const page = this.pages.get(record.page) as Page;
    const channel = (packed ? CHANNELS[record.chnl] : undefined) ?? (page.grey ? 0 : encodesOutline ? 3 : -1);
    const width = record.width + 2;
    const height = record.height + 2;
    const data = new Uint8Array(width * height * 4);
    for (let y = 0; y < record.height; y++) {
      let from = ((record.y + y) * page.width + record.x) * 4;
      let to = ((y + 1) * width + 1) * 4;
      if (channel < 0) data.set(page.data.subarray(from, from + record.width * 4), to);
      else
        for (let x = 0; x < record.width; x++, from += 4, to += 4) {
          const value = page.data[from + channel];
          data.fill(encodesOutline ? Math.max(0, 2 * value - 255) : 255, to, to + 3);
          data[to + 3] = encodesOutline ? Math.min(255, 2 * value) : value;
        }
    }
    const left = Math.round(record.xoffset) - 1;
    return { pixels: { width, height, data }, left, top: Math.round(record.yoffset - base) - 1 };
  }

  /** A text's characters, with accents composed, and without the invisible ones that the font lacks. */
  private spell(text: string): string[] {
    const given = [...text];
    if (given.every((character) => this.has(character))) return given;
    return [...text.normalize()].filter((character) => this.has(character) || !INVISIBLE.test(character));
  }

  private has(character: string): boolean {
    return this.file.chars.has(codeOf(character));
  }

  private recordOf(character: string): CharRecord | undefined {
    const { chars } = this.file;
    const own = chars.get(codeOf(character));
    return own ?? (/\s/.test(character) ? chars.get(32) : STAND_INS.map((code) => chars.get(code)).find(Boolean));
  }
}

function codeOf(character: string): number {
  return character.codePointAt(0) as number;
}
