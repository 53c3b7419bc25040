const char = (id, x, y, width, height, xoffset, yoffset, xadvance, page = 0) => ({
  ...{ id, x, y, width, height, xoffset, yoffset, xadvance, page },
  chnl: 15,
});

/** The two pages of a tiny font: "L" and "T" on the first, and "?" and a fox on the second. */
export const PAGES = [
  ['#..###', '#...#.', '###.#.'],
  ['##.#', '.##.'],
];

/** That font in the JSON form. Its size is 4, with lines of 6 and the baseline at 4. */
export const tinyFont = () => ({
  info: { face: 'Tiny Sans', size: -4, unicode: 1, outline: 0 },
  common: { lineHeight: 6, base: 4, packed: 0, alphaChnl: 0 },
  pages: ['tiny 0.png', 'tiny 1.png'],
  chars: [
    char(32, 0, 0, 0, 0, 0, 0, 2),
    char(76, 0, 0, 3, 3, 0, 1, 4),
    char(84, 3, 0, 3, 3, 1, 1, 5),
    char(63, 0, 0, 2, 2, 0, 0, 3, 1),
    char(0x1f98a, 2, 0, 2, 2, -1, 3, 7, 1),
  ],
  kernings: [{ first: 76, second: 84, amount: -1 }],
});

/** A page's RGBA bytes, from a function of whether each texel is ink. */
export const pixelsOf = (rows, texel = (ink) => [255, 255, 255, ink ? 255 : 0]) => ({
  width: rows[0].length,
  height: rows.length,
  data: Uint8ClampedArray.from([...rows.join('')].flatMap((cell) => texel(cell === '#'))),
});

const records = ({ info, common, pages, chars, kernings }) => [
  ['info', info],
  ['common', common],
  ...pages.map((file, id) => ['page', { id, file }]),
  ...chars.map((values) => ['char', values]),
  ...kernings.map((values) => ['kerning', values]),
];

const pairs = (values, quote) =>
  Object.entries(values)
    .map(([key, value]) => (quote || typeof value === 'string' ? `${key}="${value}"` : `${key}=${value}`))
    .join(' ');

const le = (size, ...values) =>
  values.flatMap((value) => Array.from({ length: size }, (_, i) => (value >> (8 * i)) & 255));
const block = (type, bytes) => [type, ...le(4, bytes.length), ...bytes];
const zeroEnded = (text) => [...new TextEncoder().encode(text), 0];

/** Writers of each form. */
export const FORMS = {
  json: (font) => JSON.stringify(font),
  text: (font) =>
    records(font)
      .map(([tag, values]) => `${tag} ${pairs(values, false)}\n`)
      .join(''),
  xml(font) {
    const all = (name) =>
      records(font).flatMap(([tag, values]) => (tag === name ? `<${tag} ${pairs(values, true)}/>` : []));
    const groups = ['page', 'char', 'kerning'].flatMap((tag) => [`<${tag}s>`, ...all(tag), `</${tag}s>`]);
    return ['<?xml version="1.0"?>', '<font>', ...all('info'), ...all('common'), ...groups, '</font>'].join('\n');
  },
  binary: ({ info, common, pages, chars, kernings }) =>
    Uint8Array.from([
      ...[66, 77, 70, 3],
      ...block(1, [
        ...le(2, info.size),
        0x40,
        0,
        ...le(2, 100),
        1,
        0,
        0,
        0,
        0,
        1,
        1,
        info.outline,
        ...zeroEnded(info.face),
      ]),
      ...block(2, [
        ...le(2, common.lineHeight, common.base, 6, 3, pages.length),
        common.packed << 7,
        common.alphaChnl,
        0,
        0,
        0,
      ]),
      ...block(3, pages.flatMap(zeroEnded)),
      ...block(
        4,
        chars.flatMap((c) => [
          ...le(4, c.id),
          ...le(2, c.x, c.y, c.width, c.height, c.xoffset, c.yoffset, c.xadvance),
          c.page,
          c.chnl,
        ]),
      ),
      ...block(
        5,
        kernings.flatMap(({ first, second, amount }) => [...le(4, first, second), ...le(2, amount)]),
      ),
    ]),
};
