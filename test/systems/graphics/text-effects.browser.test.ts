import fredoka from '@fontsource/fredoka/files/fredoka-latin-600-normal.woff2';
import arabic from '@fontsource/noto-naskh-arabic/files/noto-naskh-arabic-arabic-400-normal.woff2';
import emoji from 'twemoji-colr-font/twemoji.woff2';
import { expect, test } from 'vitest';
import { Camera, loadBitmapFont, loadFont, Sprite, Static, Text, Transform, text } from 'windhover';
import { Tint } from '../../../components/drawing/tint.js';
import { Drawables } from '../../../systems/drawables/list.js';
import { tinting } from '../../../systems/graphics/sprite/tinting.js';
import { FORMS, PAGES, pixelsOf, tinyFont } from '../../support/bmfont.js';
import { BLUE, solid, stage } from '../../support/canvas.js';

const font = await loadFont([fredoka, arabic, emoji]);
const open = (size) => stage({ size, scene: { plugins: [text(), tinting()] } });

async function loadTiny(texel?, file = tinyFont()) {
  const pages = PAGES.map(async (rows, i) => {
    const { width, height, data } = pixelsOf(rows, texel);
    const canvas = new OffscreenCanvas(width, height);
    canvas.getContext('2d', { willReadFrequently: true }).putImageData(new ImageData(data, width), 0, 0);
    return new File([await canvas.convertToBlob()], `tiny ${i}.png`);
  });
  return loadBitmapFont([new File([FORMS.text(file)], 'tiny.fnt'), ...(await Promise.all(pages))]);
}
const tiny = await loadTiny();

const SIGNS = { '0,0,0': '.', '255,255,255': '#', '255,0,0': 'o', '0,0,255': 's', '128,128,128': '+' };

/** A picture as rows of signs, each for a square of pixels that must all be alike. Anything else is "!". */
function signs(picture, columns, rows, zoom = 1) {
  const signAt = (x, y) => {
    const all = Array.from({ length: zoom * zoom }, (_, i) =>
      String(picture.at(x * zoom + (i % zoom), y * zoom + Math.floor(i / zoom)).slice(0, 3)),
    );
    return (new Set(all).size === 1 && SIGNS[all[0]]) || '!';
  };
  return Array.from({ length: rows }, (_, y) => Array.from({ length: columns }, (_, x) => signAt(x, y)).join(''));
}

/** How far a picture is from some RGBA bytes over black, as a share of their light. */
function errorOf(picture, { data, width }) {
  let total = 0;
  let error = 0;
  for (let i = 0; i < data.length; i += 4) {
    const ours = picture.at((i / 4) % width, Math.floor(i / 4 / width));
    for (let c = 0; c < 3; c++) {
      total += (data[i + c] * data[i + 3]) / 255;
      error += Math.abs(ours[c] - (data[i + c] * data[i + 3]) / 255);
    }
  }
  return error / total;
}

test('outlines, blurred shadows and italics are as the 2D canvas draws them', async () => {
  const { world, draw } = await open([160, 56]);
  const label = world.spawn(Transform({ position: [-70, 28, 0] }));
  const stroke = (pen, line, y) => Object.assign(pen, { lineWidth: 6, lineJoin: 'round' }).strokeText(line, 10, y);
  const shadow = (pen) =>
    Object.assign(pen, { shadowBlur: 6, shadowColor: '#f00', shadowOffsetX: 3, shadowOffsetY: 4 });
  const cases = [
    ['AVATAR', { outlineWidth: 3 }, stroke],
    ['مرحبا', { outlineWidth: 3 }, stroke],
    ['Toy 🦊', { shadowBlur: 6, shadowOffset: [3, -4] }, shadow],
    ['Wolf 🦊', { italic: true }, () => {}],
  ];
  for (const [line, style, prepare] of cases) {
    const colors = { color: '#040', outlineColor: '#f00', shadowColor: '#f00' };
    world.add(label, Text({ font, text: line, size: 32, anchor: [0, 0], lineHeight: 1.5, ...colors, ...style }));
    const pen = new OffscreenCanvas(160, 56).getContext('2d', { willReadFrequently: true });
    pen.font = `1000px ${font.family}`;
    const { fontBoundingBoxAscent: ascent, fontBoundingBoxDescent: descent } = pen.measureText('x');
    const y = Math.round(24 + (16 * (ascent - descent)) / 1000);
    pen.font = `${style.italic ? 'italic' : ''} 32px ${font.family}`;
    Object.assign(pen, { fillStyle: '#040', strokeStyle: '#f00', textRendering: 'geometricPrecision' });
    prepare(pen, line, y);
    pen.fillText(line, 10, y);
    expect(errorOf(draw(), pen.getImageData(0, 0, 160, 56)), line).toBeLessThan(0.09);
  }
});

test('an outline covers no fill, surrounds emoji, and shares one draw with sprites', async () => {
  const { engine, world, draw } = await open([96, 64]);
  world.spawn(Sprite({ texture: solid(BLUE), size: [96, 64] }));
  const label = world.spawn(Text({ font, text: 'AVA\nToy', size: 28, lineHeight: 0.8, outlineColor: '#f00' }));
  const fill = () => draw().count((r, g) => r === 255 && g === 255);
  const plain = fill();
  world.set(label, Text, { outlineWidth: 8, shadowOffset: [-5, 5] });
  expect([plain > 300, fill(), engine.stats.drawCalls]).toEqual([true, plain, 1]);
  world.set(label, Text, { text: '🔴', outlineWidth: 4, outlineColor: '#0f0', shadowOpacity: 0 });
  const picture = draw();
  const radiusOf = (matches) => Math.sqrt(picture.count(matches) / Math.PI);
  expect(radiusOf((_r, _g, b) => b < 128) - radiusOf((r) => r > 110)).toBeCloseTo(4, 0);
});

test('text fades as one image, by its own opacity or a Tint, and a fade rasterises nothing more', async () => {
  const { engine, world, draw } = await open([200, 56]);
  world.spawn(Sprite({ texture: solid([0, 160, 0, 255]), size: [200, 56] }));
  const empty = draw();
  const style = { outlineWidth: 4, outlineColor: '#f00', shadowOffset: [4, -4], shadowColor: '#00f' };
  const parent = world.spawn(Transform());
  const label = world.spawn(Transform({ parent }), Text({ font, text: 'AVATAR 🦊', size: 32, ...style }));
  const keys = () => world.resource(Drawables).materials.pool.values.filter(Boolean).length;
  const unlike = (picture, full, share) => {
    const blend = full.data.map((value, i) => value * share + empty.data[i] * (1 - share));
    return picture.differing({ data: blend }, 26);
  };
  const full = draw();
  world.set(label, Text, { opacity: 0.5 });
  expect([unlike(draw(), full, 0.5), engine.stats.drawCalls]).toEqual([0, 1]);
  const during = keys();
  world.set(label, Text, { opacity: 1 });
  world.add(parent, Tint({ opacity: 0.3 }));
  expect(unlike(draw(), full, 0.3)).toBe(0);
  world.set(label, Text, { outlineColor: '#ff0', shadowOpacity: 0.5 });
  world.set(label, Transform, { position: [3, 2, 0] });
  draw();
  expect(keys()).toBe(during);
  world.despawn(label);
  for (let i = 0; i < 150; i++) engine.advance(0);
  expect(keys()).toBe(1);
});

test('a BMFont is pixel-exact at whole multiples of its size, wherever it is', async () => {
  const { world, camera, draw } = await open([36, 36]);
  const expected = ['............', '..#...###...', '..#....#....', '..###..#....', '............', '............'];
  const second = ['##..........', '.#..........', '............', '...#........', '..#.........', '............'];
  const label = world.spawn();
  const show = (zoom, size, scale, font = tiny, shift = 0.3) => {
    const transform = Transform({ position: [-18 + shift, 18 - shift, 0], scale: [scale, scale, 1] });
    world.add(label, transform, Text({ font, text: 'LT\nx🦊', size, anchor: [0, 0], align: 'right' }));
    return signs(draw(), 12, 12, zoom);
  };
  for (const [zoom, size, scale] of [
    [1, 4, 1],
    [3, 12, 1],
    [2, 4, 2],
  ])
    expect(show(zoom, size, scale)).toEqual([...expected, ...second]);
  // Soft texels are not filtered there either.
  const soft = await loadTiny((ink) => [255, 255, 255, ink ? 128 : 0]);
  expect(show(2, 8, 1, soft)).toEqual([...expected, ...second].map((row) => row.replaceAll('#', '+')));
  world.set(camera, Camera, { width: 12, height: 12, fit: 'pixel' });
  expect(show(3, 4, 1, tiny, 12.1)).toEqual([...expected, ...second]);
});

test("a pixel font's outline, shadow and slant are whole texels, and follow raw writes", async () => {
  const { world, camera, draw } = await open([24, 14]);
  world.set(camera, Camera, { width: 12, height: 7, fit: 'pixel' });
  const style = { outlineWidth: 1, outlineColor: '#f00', shadowOffset: [2, -1], shadowColor: '#00f' };
  const label = world.spawn(
    Transform({ position: [-5, 3.5, 0] }),
    Text({ font: tiny, text: 'LT', size: 4, anchor: [0, 0], ...style }),
  );
  expect(signs(draw(), 12, 7, 2)).toEqual([
    'ooo.ooooo...',
    'o#oso###oss.',
    'o#oooo#ooss.',
    'o###oo#osss.',
    'ooooooooss..',
    '..ssssssss..',
    '............',
  ]);
  const store = world.store(Text);
  store.outlineWidth[label] = store.shadowOpacity[label] = 0;
  store.color.set([1, 0, 0], label * 3);
  expect(signs(draw(), 12, 4, 2)).toEqual(['............', '.o...ooo....', '.o....o.....', '.ooo..o.....']);
  // Rows more than four texels above the baseline move one to the right.
  const tall = tinyFont();
  tall.common.base = 6;
  world.set(label, Text, { font: await loadTiny(undefined, tall) });
  store.italic[label] = 1;
  expect(signs(draw(), 12, 4, 2)).toEqual(['............', '..o...ooo...', '.o....o.....', '.ooo..o.....']);
});

test('a shadow shows while its text is far out of view', async () => {
  const { world, draw } = await open([16, 16]);
  const values = { font: tiny, text: 'L', size: 4, shadowOffset: [-90, 0], shadowColor: '#00f' };
  world.spawn(Transform({ position: [90, 4, 0] }), Text(values));
  const fixed = world.spawn(Transform({ position: [90, -4, 0] }), Text({ ...values, shadowOffset: [1, 0] }), Static());
  const shadow = () => draw().count((_r, _g, b) => b === 255);
  expect(shadow()).toBe(5);
  world.set(fixed, Text, values);
  expect(shadow()).toBe(10);
});
