import { join } from 'node:path';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { loadBitmapFont, loadFont, Text, text, WindhoverError, worldBounds } from 'windhover';
import { BitmapFont } from '../../../engine/assets/bmfont/bitmap-font.js';
import { parseFontFile } from '../../../engine/assets/bmfont/parse.js';
import { hashWorld } from '../../../engine/replay/hash.js';
import { FORMS, PAGES, pixelsOf, tinyFont } from '../../support/bmfont.js';
import { folderWith } from '../../support/command.js';
import { expectNear, seeded, simulate } from '../../support/worlds.js';

const png = ({ width, height, data }) =>
  sharp(data, { raw: { width, height, channels: 4 } })
    .png()
    .toBuffer();
const pagesOf = (texel?) =>
  Promise.all(PAGES.map(async (rows, i) => new File([await png(pixelsOf(rows, texel))], `tiny ${i}.png`)));
const pages = await pagesOf();
const load = (content, images = pages, options = {}) =>
  loadBitmapFont([new File([content], 'tiny.fnt'), ...images], options);
const edited = (edit) => {
  const font = tinyFont();
  edit(font);
  return font;
};

async function measurer(font) {
  const { world, warnings } = await simulate({ plugins: [text()] });
  const measure = (values) => {
    const { min, max } = worldBounds(world, world.spawn(Text({ font, size: font.size, ...values })));
    return [max[0] - min[0], max[1] - min[1]];
  };
  return { measure, warnings };
}

const saved = FORMS.text(tinyFont());

test.each([
  ...Object.entries(FORMS).map(([form, write]) => [form, write(tinyFont())]),
  ['UTF-16 and CRLF', Buffer.from(`\ufeff${saved.replaceAll('\n', '\r\n')}`, 'utf16le')],
  ['text with unescaped letters', saved.replace('id=76', 'id=76 letter="""').replace('id=84', 'id=84\tletter="="')],
])('a BMFont as %s has exact metrics with no canvas', async (_, content) => {
  const font = await load(content);
  const { measure, warnings } = await measurer(font);
  expect([font.size, measure({ text: 'TL' }), measure({ text: 'LT' }), measure({ text: 'L 🦊', size: 8 })]).toEqual([
    4,
    [5 + 4, 6],
    [4 - 1 + 5, 6],
    [2 * (4 + 2 + 7), 12],
  ]);
  expectNear(measure({ text: 'LT LT TT', maxWidth: 18, lineHeight: 0.6 }), [8 + 2 + 8, 2 * 3]);
  expect(warnings).toEqual([]);
});

test('a missing character is a question mark and warns, and invisible ones take no room', async () => {
  const { measure, warnings } = await measurer(await load(saved));
  expect([measure({ text: 'L\u00a0🦊\ufe0f\nT' }), warnings]).toEqual([[13, 12], []]);
  expect([measure({ text: 'Le\u0301' }), `${warnings}`]).toEqual([[7, 6], expect.stringMatching(/tiny.fnt .* "é"/)]);
  const own = await measurer(await load(FORMS.binary(edited((font) => (font.chars[4].id = -1)))));
  expect(own.measure({ text: 'x' })).toEqual([7, 6]);
});

test('a path is loaded once with its pages, and the hash tells fonts apart', async () => {
  const embedded = `data:image/png;base64,${Buffer.from(await pages[1].arrayBuffer()).toString('base64')}`;
  const folder = folderWith({
    'tiny.fnt': FORMS.text(edited((font) => (font.pages = ['art\\a.png', embedded]))),
    'art/a.png': Buffer.from(await pages[0].arrayBuffer()),
  });
  const font = await loadBitmapFont(join(folder, 'tiny.fnt'));
  expect(await loadBitmapFont(join(folder, 'tiny.fnt'))).toBe(font);
  const hashes = [];
  for (const one of [font, await load(FORMS.xml(tinyFont())), await load(saved.replace('base=4', 'base=5'))]) {
    const { world } = await simulate({ plugins: [text()] });
    world.spawn(Text({ font: one }));
    hashes.push(hashWorld(world));
  }
  expect(hashes.map((hash) => hash === hashes[0])).toEqual([true, true, false]);
});

const pack = (font) => {
  font.common.packed = 1;
  font.chars[1].chnl = 2;
};
const encode = (font) => {
  font.info.outline = 1;
  font.common.alphaChnl = 2;
};

test.each([
  ['colour', () => {}, (ink) => (ink ? [9, 80, 200, 255] : [0, 0, 0, 40]), [9, 80, 200, 255], [0, 0, 0, 40]],
  ['grey', () => {}, (ink) => (ink ? [200, 200, 200, 255] : [0, 0, 0, 255]), [255, 255, 255, 200], [255, 255, 255, 0]],
  ['packed', pack, (ink) => (ink ? [0, 255, 0, 0] : [255, 0, 255, 255]), [255, 255, 255, 255], [255, 255, 255, 0]],
  ['outlined', encode, (ink) => [255, 255, 255, ink ? 255 : 100], [255, 255, 255, 255], [0, 0, 0, 200]],
])('a glyph is read from a %s page', async (_, edit, texel, ink, gap) => {
  const { bitmap } = await load(FORMS.binary(edited(edit)), await pagesOf(texel));
  // The second row of its image is a margin, the top of the L's stem, and the gap beside that.
  expect([...bitmap.draw('L').pixels.data.subarray(24, 32)]).toEqual([...ink, ...gap]);
});

test.each([
  [saved.replace('xadvance=5', 'xadvance=five'), /tiny.fnt:7: "xadvance" of "char" must be .*five/],
  [saved.replace('x=3 y=0', 'x=4 y=0'), /tiny.fnt:7: character 84 reaches outside tiny 0.png, which is 6x3/],
  [saved.replace('page=1', 'page=2'), /tiny.fnt:8: character 63 is on page 2/],
  [saved.replace('tiny 1.png', 'gone.png'), /Cannot load gone.png/],
  [saved.replace('tiny 1.png', 'tiny.tga'), /tiny.tga is TGA or DDS/],
  [saved.replace('unicode=1', 'unicode=0 charset="RUSSIAN"'), /tiny.fnt:9: .*charset RUSSIAN/],
  [saved.slice(0, saved.indexOf('char ')), /has no characters/],
  [FORMS.xml(edited((font) => (font.chars[1].width = 1e6))), /tiny.fnt:11: "width" .* at most 4096/],
  [FORMS.xml(tinyFont()).slice(0, 300), /tiny.fnt:\d+ is not valid XML/],
  [FORMS.json(edited((font) => (font.chars[2].y = -1))), /tiny.fnt, "chars\[2\]": "y"/],
  [FORMS.json({ ...tinyFont(), distanceField: { fieldType: 'msdf' } }), /SDF or MSDF/],
  [FORMS.binary(tinyFont()).slice(0, 100), /tiny.fnt, byte \d+: .*cut short/],
  ['BMF\x02', /version 2/],
  ['<!DOCTYPE html>', /is a web page, not a BMFont/],
  ['', /is not a BMFont/],
])('broken font %# is refused with its cause', async (content, message) => {
  await expect(load(content)).rejects.toThrow(message);
});

test('its pages count together against the limit, and it cannot be a fallback', async () => {
  await expect(load(saved, pages, { limits: { texels: 20 } })).rejects.toThrow(/tiny.fnt needs at least 26 texels/);
  await expect(loadFont(['a.woff2', 'b.fnt'])).rejects.toThrow(/Use loadBitmapFont/);
});

test.each(Object.keys(FORMS))('a mutated %s file has finite metrics, or an error that names it', (form) => {
  const random = seeded(5);
  const below = (limit) => Math.floor(random() * limit);
  const original = Buffer.from(FORMS[form](tinyFont()));
  let loaded = 0;
  for (let i = 0; i < 400; i++) {
    const bytes = Uint8Array.from(i % 10 ? original : original.subarray(0, below(original.length)));
    for (let edits = 1 + below(3); edits > 0; edits--)
      bytes[below(bytes.length)] = i % 2 ? below(256) : original[below(original.length)];
    let font: BitmapFont;
    try {
      font = new BitmapFont('tiny.fnt', parseFontFile(bytes, 'tiny.fnt'), new Map());
    } catch (error) {
      expect([error instanceof WindhoverError, error.message]).toEqual([true, expect.stringMatching(/^tiny.fnt/)]);
      continue;
    }
    expect(Number.isFinite(font.width('LT ?x🦊') + font.baseline + font.overhang)).toBe(true);
    loaded++;
  }
  expect(loaded > 10 && loaded < 390).toBe(true);
});
