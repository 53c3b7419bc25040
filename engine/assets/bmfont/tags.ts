import { WindhoverError } from '../../base/errors.js';
import { parseJson } from '../loading/json.js';
import { decodeText } from '../loading/text.js';
import { childrenOf, parseXml } from '../loading/xml.js';

/** One record of a BMFont file, such as `common` or `char`. All four forms hold the same records. */
export interface Tag {
  readonly name: string;
  readonly values: Readonly<Record<string, unknown>>;
  /** The file and where in it, for messages. */
  place(): string;
}

/** The records of a BMFont in its text, XML, JSON or binary form, which is told by its content. */
export function readTags(bytes: Uint8Array, name: string): Iterable<Tag> {
  if (String.fromCharCode(...bytes.subarray(0, 3)) === 'BMF') return binaryTags(bytes, name);
  const text = decodeText(bytes);
  const first = text.trimStart()[0];
  return first === '<' ? xmlTags(bytes, name) : first === '{' ? jsonTags(bytes, name) : textTags(text, name);
}

function* textTags(text: string, file: string): Iterable<Tag> {
  for (const [index, line] of text.split(/\r\n?|\n/).entries()) {
    // Some tools write letter=""" with no escape, so a quote ends a value only before a space.
    const pairs = Array.from(line.matchAll(/\s(\w+)=(?:"([^"]*"*)"(?!\S)|(\S*))/g), (m) => [m[1], m[2] ?? m[3]]);
    const name = /\w+/.exec(line)?.[0];
    if (name) yield { name, values: Object.fromEntries(pairs), place: () => `${file}:${index + 1}` };
  }
}

function* xmlTags(bytes: Uint8Array, file: string): Iterable<Tag> {
  const { root, placeOf } = parseXml(bytes, file);
  for (const group of childrenOf(root))
    for (const element of [group, ...childrenOf(group)])
      yield { name: element.name, values: element.attributes, place: () => placeOf(element) };
}

function* jsonTags(bytes: Uint8Array, file: string): Iterable<Tag> {
  for (const [key, value] of Object.entries(parseJson(bytes, file) as object)) {
    if (!Array.isArray(value)) yield { name: key, values: Object(value), place: () => `${file}, "${key}"` };
    else
      for (const [id, item] of value.entries())
        yield {
          name: key.replace(/s$/, ''),
          values: typeof item === 'string' ? { id, file: item } : Object(item),
          place: () => `${file}, "${key}[${id}]"`,
        };
  }
}

const PAGES_BLOCK = 3;

/** By the type of a binary block: its record's name and bytes, and each field's offset and width, negative if it is signed. */
const BLOCKS: Readonly<Record<number, readonly [string, number, Record<string, readonly [number, number]>]>> = {
  1: ['info', 14, { size: [0, -2], flags: [2, 1], charset: [3, 1], outline: [13, 1] }],
  2: ['common', 15, { lineHeight: [0, 2], base: [2, 2], packed: [10, 1], alphaChnl: [11, 1] }],
  4: [
    'char',
    20,
    {
      id: [0, -4],
      x: [4, 2],
      y: [6, 2],
      width: [8, 2],
      height: [10, 2],
      xoffset: [12, -2],
      yoffset: [14, -2],
      xadvance: [16, -2],
      page: [18, 1],
      chnl: [19, 1],
    },
  ],
  5: ['kerning', 10, { first: [0, -4], second: [4, -4], amount: [8, -2] }],
};

function* binaryTags(bytes: Uint8Array, file: string): Iterable<Tag> {
  const broken = (problem: string): Error => new WindhoverError('asset-format', `${file}${problem}`);
  if (bytes[3] !== 3) throw broken(` is version ${bytes[3] ?? 0} of the binary BMFont format. Only version 3 is read.`);
  const integerAt = (at: number, width: number): number => {
    const size = Math.abs(width);
    const value = bytes.subarray(at, at + size).reduceRight((sum, byte) => sum * 256 + byte, 0);
    return width < 0 && value >= 256 ** size / 2 ? value - 256 ** size : value;
  };
  for (let block = 4, end = 0; block < bytes.length; block = end) {
    const start = block + 5;
    const type = bytes[block];
    end = start + integerAt(block + 1, 4);
    if (end > bytes.length) throw broken(`, byte ${block}: a block runs past the end. The file may be cut short.`);
    if (type === PAGES_BLOCK) {
      // Each name ends in a zero, which `decodeText` could take for a sign of UTF-16.
      const names = decodeText(bytes.subarray(start, end).map((byte) => byte || 10)).split('\n');
      for (const [id, name] of names.slice(0, -1).entries())
        yield { name: 'page', values: { id, file: name }, place: () => `${file}, byte ${start}` };
    } else if (type in BLOCKS) {
      const [name, size, fields] = BLOCKS[type];
      const count = type < PAGES_BLOCK ? 1 : Math.ceil((end - start) / size);
      if (start + count * size > end) throw broken(`, byte ${block}: the "${name}" block ends within a record.`);
      for (let at = start; at < start + count * size; at += size) {
        const values: Record<string, number> = {};
        for (const key in fields) values[key] = integerAt(at + fields[key][0], fields[key][1]);
        // Writers number the bits from either end.
        if (name === 'info') values.unicode = values.flags & 0x42;
        yield { name, values, place: () => `${file}, byte ${at}` };
      }
    }
  }
}
