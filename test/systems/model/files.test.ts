import { join } from 'node:path';
import fc from 'fast-check';
import { PNG } from 'pngjs';
import { describe, expect, test } from 'vitest';
import {
  animation,
  createSpriteSheet,
  createTexture,
  Flipbook,
  loadHdr,
  loadModel,
  loadSpriteSheet,
  Sprite,
  WindhoverError,
} from 'windhover';
import { parseRadiance } from '../../../engine/assets/images/formats/radiance.js';
import { parseSheet } from '../../../engine/assets/textures/sprite-sheet-json.js';
import { parseStl } from '../../../systems/model/formats/stl/parse.js';
import { folderWith } from '../../support/command.js';
import { expectError, finish, simulate } from '../../support/worlds.js';

const saved = (name, content, others = {}) => join(folderWith({ [name]: content, ...others }), name);

const CORNERS = [0, 0, 0, 1.5, 0, 0, 0, 2, -0.25];
const TEXT_STL = `solid café\n facet normal 0 0 0\n  outer loop\n   vertex 0 0 0\n   vertex 1.5 0 0\n   vertex 0 2e0 -0.25\n  endloop\n endfacet\nendsolid\n`;
function binaryStl(title, count = 1, padding = 0) {
  const bytes = Buffer.alloc(134 + padding);
  bytes.write(title);
  bytes.writeUInt32LE(count, 80);
  for (const [i, value] of CORNERS.entries()) bytes.writeFloatLE(value, 96 + 4 * i);
  return bytes;
}

describe('STL', () => {
  test.each([
    ['text with an accented name', 'a.stl', TEXT_STL],
    ['Latin-1 with CR', 'a.STL', Buffer.from(TEXT_STL.replaceAll('\n', '\r'), 'latin1')],
    ['UTF-16 in capitals', 'a.stl', Buffer.from(`\uFEFF${TEXT_STL.toUpperCase()}`, 'utf16le')],
    ['a BOM, tabs and decimal commas', 'a.stl', `\uFEFF${TEXT_STL.replaceAll('.', ',').replaceAll(' ', '\t').trim()}`],
    ['text under another name', 'a.obj', TEXT_STL],
    ['binary that begins with "solid"', 'download', binaryStl('solid part\nfacet')],
    ['binary with bytes to spare', 'a.stl', binaryStl('', 1, 7)],
    ['an OBJ that is misnamed', 'a.stl', 'v 0 0 0\nv 1.5 0 0\nv 0 2 -0.25\nf 1 2 3'],
  ])('%s gives the triangle', async (_, name, content) => {
    const { parts } = await loadModel(saved(name, content));
    expect(parts.map(({ geometry }) => [...geometry.positions])).toEqual([CORNERS]);
  });

  test('each solid is a part with its name', async () => {
    const { parts } = await loadModel(saved('a.stl', TEXT_STL + TEXT_STL.replace('café', 'second one')));
    expect(parts.map(({ name }) => name)).toEqual(['café', 'second one']);
  });

  test.each([
    [binaryStl('solid', 4e9), /claims 4000000000 triangles, but holds 1/],
    [TEXT_STL.slice(0, 80), /a.stl:\d: a facet has 2 vertices/],
    [TEXT_STL.replace('1.5', 'nan'), /a.stl:5: a vertex is not three numbers/],
    ['', /holds no triangles/],
    ['<!doctype html>', /is a web page, not a model/],
  ])('a broken file is refused with its cause (%#)', async (content, message) => {
    await expect(loadModel(saved('a.stl', content))).rejects.toThrow(message);
  });
});

const radiance = (size, ...bytes) =>
  Buffer.concat([Buffer.from(`#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n${size}\n`), Buffer.from(bytes)]);
/** Eight pixels: a red that counts up, and runs of green, blue and the exponent. */
const CODED = radiance('-Y 1 +X 8', 2, 2, 0, 8, 8, 0, 16, 32, 48, 64, 80, 96, 112, 136, 128, 132, 0, 132, 64, 136, 132);

describe('Radiance', () => {
  test('reads runs, flat rows, and rows from the bottom', () => {
    expect([...parseRadiance(CODED, 'a').light.slice(9, 15)]).toEqual([3, 8, 0, 4, 8, 4]);
    expect([...parseRadiance(radiance('+Y 2 +X 1', 128, 64, 0, 129, 9, 9, 9, 0), 'a').light]).toEqual([
      0, 0, 0, 1, 0.5, 0,
    ]);
  });

  test.each([
    [radiance('-Y 60000 +X 60000', 1, 2, 3), /claims 60000x60000 pixels/],
    [CODED.subarray(0, -1), /cut short in row 1/],
    [Buffer.from(CODED.toString('latin1').replace('rgbe', 'xyze'), 'latin1'), /not in the format/],
    ['\x89PNG', /not a Radiance/],
    ['<html>', /is a web page/],
  ])('a broken file is refused with its cause (%#)', async (content, message) => {
    await expect(loadHdr(saved('a.hdr', content))).rejects.toThrow(message);
  });
});

/** An image whose texels are numbered from 1 in their red. */
const numbered = (width, height) => ({
  width,
  height,
  data: Buffer.from(Array.from({ length: width * height }, (_, i) => [i + 1, 0, 0, 255]).flat()),
});
const reds = ({ width, data }) =>
  Array.from({ length: data.length / 4 / width }, (_, y) =>
    Array.from({ length: width }, (_each, x) => data[(y * width + x) * 4]).join(' '),
  );
const sheetOf = (json) =>
  loadSpriteSheet(saved('a.json', JSON.stringify(json), { 'a b.png': PNG.sync.write(numbered(4, 3)) }));
const PACKED = {
  frames: {
    plain: { frame: { x: 0, y: 0, w: 2, h: 1 } },
    turned: {
      frame: { x: 2, y: 0, w: 3, h: 2 },
      rotated: true,
      spriteSourceSize: { x: 1, y: 0 },
      sourceSize: { w: 4, h: 3 },
      pivot: { x: 0.25, y: 1 },
    },
  },
  animations: { both: ['turned', 'plain'] },
  meta: { image: 'a b.png', scale: '0.5' },
};
const aseprite = (tag) => ({
  frames: [100, 250, 50].map((duration, x) => ({ filename: `f${x}`, frame: { x, y: 0, w: 1, h: 1 }, duration })),
  meta: {
    image: 'a b.png',
    frameTags: [{ name: 'walk', from: 0, to: 2, ...tag }],
    slices: [{ keys: [{ frame: 1, bounds: { x: 1, y: 0 }, pivot: { x: 0, y: 1 } }] }],
  },
});

describe('sprite sheets', () => {
  test('a turned, trimmed frame comes out upright and whole, and gives a sprite its size and pivot', async () => {
    const sheet = await sheetOf(PACKED);
    expect(sheet.animation('both').frames.map(reds)).toEqual([['0 4 8 12', '0 3 7 11', '0 0 0 0'], ['1 2']]);
    const { world } = await simulate();
    const texture = sheet.frame('turned');
    const [own, anchored] = [world.spawn(Sprite({ texture })), world.spawn(Sprite({ anchor: [0, 0] }))];
    world.set(anchored, Sprite, { texture });
    expect([world.get(own, Sprite), world.get(anchored, Sprite).anchor]).toMatchObject([
      { size: [8, 6], anchor: [0.25, 1] },
      [0, 0],
    ]);
    expectError(() => sheet.frame('turnd'), 'unknown-field', /Did you mean "turned"/);
  });

  test.each([
    [{}, '123', 'loop'],
    [{ direction: 'reverse', repeat: '2' }, '321321', 'once'],
    [{ direction: 'pingpong' }, '1232', 'loop'],
    [{ direction: 'pingpong', repeat: '3' }, '1232123', 'once'],
    [{ direction: 'pingpong_reverse', repeat: '2' }, '32123', 'once'],
    [{ direction: 'pingpong', to: 0 }, '1', 'loop'],
  ])('the tag %j plays %s', async (tag, order, mode) => {
    const walk = (await sheetOf(aseprite(tag))).animation('walk');
    expect([walk.frames.map(reds).join(''), walk.mode]).toEqual([order, mode]);
  });

  test.each([
    ['loop', '1122222311'],
    ['once', '1122222333'],
    ['ping-pong', '1122222322'],
  ])("a flipbook keeps each frame's duration, and its pivot: %s", async (mode, shown) => {
    const sheet = await sheetOf(aseprite({}));
    const { world, engine } = await simulate({ plugins: [animation()] });
    const e = world.spawn(Sprite(), Flipbook({ ...sheet.animation('walk'), mode }));
    let seen = '';
    for (let i = 0; i < 10; i++, engine.advance(0.05)) seen += reds(world.get(e, Sprite).texture);
    expect([seen, world.get(e, Sprite).anchor]).toEqual([shown, [1, 1]]);
  });

  test('a grid is cut row by row, inside its margin and spacing', () => {
    const { frames } = createSpriteSheet(createTexture(numbered(7, 5), { filter: 'nearest' }), {
      width: 2,
      height: 1,
      margin: 1,
      spacing: 1,
    });
    expect([frames.flatMap(reds), frames[0].filter]).toEqual([['9 10', '12 13', '23 24', '26 27'], 'nearest']);
  });

  test.each([
    [{ meta: {} }, /a.json: it has no "frames"/],
    [
      { ...PACKED, frames: [{ filename: 'x', frame: { x: 3, y: 0, w: 2, h: 1 } }], animations: {} },
      /"x" reaches outside a b.png, which is 4x3/,
    ],
    [{ ...PACKED, frames: { x: { frame: { x: 0, y: 0, w: '2' } } } }, /a.json, frame "x": "frame.w" must be/],
    [aseprite({ to: 3 }), /tag "walk": "to" must be .* at most 2/],
    [{ ...PACKED, meta: { image: 'gone.png' } }, /Cannot load gone.png/],
  ])('a broken sheet is refused with its cause (%#)', async (json, message) => {
    await expect(sheetOf(json)).rejects.toThrow(message);
  });
});

// MUTATIONS=100000 runs a long round.
test.each([
  ['text STL', (...given) => finish(parseStl(...given)), Buffer.from(TEXT_STL)],
  ['binary STL', (...given) => finish(parseStl(...given)), binaryStl('solid')],
  ['Radiance', parseRadiance, CODED],
  ['TexturePacker', parseSheet, Buffer.from(JSON.stringify(PACKED))],
  ['Aseprite', parseSheet, Buffer.from(JSON.stringify(aseprite({ direction: 'pingpong', repeat: '2' })))],
])('altered or cut %s gives finite numbers, or one of our errors', (_, parse, original) => {
  const allFinite = (value) =>
    typeof value === 'object' && value
      ? Object.values(value).every(allFinite)
      : typeof value !== 'number' || Number.isFinite(value);
  const edits = fc.array(
    fc.tuple(fc.nat(original.length - 1), fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('09-e.\n')))),
    { maxLength: 4 },
  );
  fc.assert(
    fc.property(edits, fc.option(fc.nat(original.length), { freq: 2 }), (changes, length) => {
      const bytes = Uint8Array.from(original);
      for (const [at, value] of changes) bytes[at] = value;
      try {
        return allFinite(parse(bytes.subarray(0, length ?? undefined), 'a'));
      } catch (error) {
        return error instanceof WindhoverError && !/Cannot read prop|is not (a function|iterable)/.test(error.message);
      }
    }),
    { seed: 1, numRuns: Number(process.env.MUTATIONS ?? 400) },
  );
});
