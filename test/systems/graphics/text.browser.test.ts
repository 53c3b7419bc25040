import japanese from '@fontsource/dotgothic16/files/dotgothic16-japanese-400-normal.woff2';
import fredoka from '@fontsource/fredoka/files/fredoka-latin-600-normal.woff2';
import arabic from '@fontsource/noto-naskh-arabic/files/noto-naskh-arabic-arabic-400-normal.woff2';
import hebrew from '@fontsource/noto-sans-hebrew/files/noto-sans-hebrew-hebrew-400-normal.woff2';
import emoji from 'twemoji-colr-font/twemoji.woff2';
import { describe, expect, onTestFinished, test } from 'vitest';
import { Camera, createEngine, loadFont, OnScreen, pick, Sprite, Text, Transform, text, worldBounds } from 'windhover';
import { Owner } from '../../../engine/core/simulation.js';
import { Drawables } from '../../../systems/drawables/list.js';
import { RED, read, stage, texels } from '../../support/canvas.js';
import { expectNear } from '../../support/worlds.js';

const font = await loadFont([fredoka, arabic, hebrew, japanese, emoji]);
const open = (options = {}) => stage({ size: [240, 48], scene: { plugins: [text()] }, ...options });
const ink = (picture) => picture.data.reduce((sum, value, i) => sum + (i % 4 === 0 ? value / 255 : 0), 0);

test.each([
  ['kerned Latin', 'AVATAR Toy', 'ltr', 1],
  ['Latin at a pixel ratio of 1.5', 'AVATAR Toy', 'ltr', 1.5],
  ['accents', 'Ångström e\u0301n\u0303', 'ltr', 3],
  ['Japanese', '日本語のテキスト', 'ltr', 2],
  ['emoji, untinted', 'a🦊👩‍👩‍👧🇳🇴b', 'ltr', 2],
  ['joined Arabic with a number', 'مرحبا بالعالم 2026', 'rtl', 2],
  ['Hebrew inside English', 'a שלום (עולם) b', 'ltr', 2],
])('%s is drawn as the browser draws the whole line', async (_, line, direction, pixelRatio) => {
  const { canvas, world, draw } = await open({ pixelRatio });
  world.spawn(
    OnScreen({ anchor: [0, 0] }),
    Transform({ position: [4, -4, 0] }),
    Text({ font, text: line, size: 24, anchor: [0, 0], color: '#ffc040', lineHeight: 1.5 }),
  );
  const picture = draw();
  const pen = new OffscreenCanvas(canvas.width, canvas.height).getContext('2d', { willReadFrequently: true });
  // The baseline is placed from unrounded metrics.
  pen.font = `1000px ${font.family}`;
  const { fontBoundingBoxAscent: ascent, fontBoundingBoxDescent: descent } = pen.measureText('x');
  Object.assign(pen, {
    font: `${24 * pixelRatio}px ${font.family}`,
    direction,
    textAlign: 'left',
    fillStyle: '#ffc040',
    textRendering: 'geometricPrecision',
  });
  pen.fillText(line, 4 * pixelRatio, Math.round((4 + 18 + (12 * (ascent - descent)) / 1000) * pixelRatio));
  const { data } = pen.getImageData(0, 0, canvas.width, canvas.height);
  let total = 0;
  let error = 0;
  for (let i = 0; i < data.length; i += 4) {
    const ours = picture.at((i / 4) % canvas.width, Math.floor(i / 4 / canvas.width));
    for (let c = 0; c < 3; c++) {
      total += (data[i + c] * data[i + 3]) / 255;
      error += Math.abs(ours[c] - (data[i + c] * data[i + 3]) / 255);
    }
  }
  // Glyphs start at a whole or a quarter pixel. Text that is one pixel off or blurred errs by a third of its ink.
  expect(total).toBeGreaterThan(50_000);
  expect(error / total).toBeLessThan(0.12);
});

test('text shares a draw with sprites, and keeps its place in their order', async () => {
  const { engine, world, draw } = await open();
  const panel = (width) => world.spawn(Sprite({ texture: texels(1, 1, () => RED), size: [width, 48] }));
  panel(240);
  const label = world.spawn(Text({ font, text: 'Hello', size: 40 }));
  const white = () => draw().count((_r, g) => g === 255);
  expect([white() > 400, engine.stats.drawCalls, pick(world, 120, 24).entity]).toEqual([true, 1, label]);
  panel(200);
  expect(white()).toBe(0);
});

test('in the world it has its size under perspective and scale, and follows raw writes', async () => {
  const { world, camera, draw } = await open();
  const label = world.spawn(Transform(), Text({ font, text: 'Hello', size: 30 }));
  const flat = ink(draw());
  // At 90 degrees, a view 48 pixels high is one unit a pixel at a distance of 24.
  world.add(camera, Transform({ position: [0, 0, 48] }), Camera({ fov: 90 }));
  world.set(label, Transform, { scale: [2, 2, 1] });
  expectNear([ink(draw()) / flat], [1], 0.06);
  world.store(Text).size[label] = 15;
  expectNear([ink(draw()) / flat], [0.25], 0.03);
});

test('after a change to any one field, it looks as new text with those values does', async () => {
  const { world, draw } = await open();
  const values = { text: 'one two\nsix', size: 14 };
  const label = world.spawn(Text(values));
  let before = draw();
  const numbers = { size: 16, weight: 800, lineHeight: 0.9, anchor: [0.2, 0.5], maxWidth: 40, opacity: 0.5 };
  const changes = [...Object.entries({ align: 'right', text: 'one two\nten', font: 'serif', ...numbers })];
  changes.push(['anchor', [0.2, 0.4]], ['font', font]);
  for (const [key, value] of changes) {
    values[key] = value;
    if (key in numbers) world.store(Text)[key].set([value].flat(), label * [value].flat().length);
    else world.set(label, Text, { [key]: value });
    const changed = draw();
    world.add(label, Text(values));
    expect([key, changed.differing(before) > 0, changed.differing(draw())]).toEqual([key, true, 0]);
    before = changed;
  }
});

test("it is measured and drawn again when a font of the page's arrives", async () => {
  const { world, draw } = await open();
  const label = world.spawn(Text({ font: 'Late Arrival', text: 'Hello', size: 30 }));
  const fallback = draw();
  const face = new FontFace('Late Arrival', `url(${fredoka})`);
  onTestFinished(() => document.fonts.delete(face));
  const arrived = new Promise((resolve) => document.fonts.addEventListener('loadingdone', resolve, { once: true }));
  document.fonts.add(face);
  await Promise.all([face.load(), arrived]);
  const late = draw();
  world.set(label, Text, { font });
  expect([late.differing(fallback) > 0, late.differing(draw())]).toEqual([true, 0]);
});

describe('a font that fires no event', () => {
  const label = (family) => Text({ font: family, text: 'Hello', size: 30 });
  /** A text in a family that the page lacks, and how it looks in the fallback and in the font to come. */
  async function waiting(family, options = {}) {
    const scene = await open(options);
    const { world, draw } = scene;
    const entity = world.spawn(label(font));
    const wanted = draw();
    world.add(entity, label(family));
    const fallback = draw();
    expect(fallback.differing(wanted)).toBeGreaterThan(0);
    return { ...scene, wanted, fallback };
  }
  const loaded = (family, { FontFace } = window) =>
    new FontFace(family, `url(${new URL(fredoka, location.href)})`).load();

  test('shows in the next frame, and goes when it is deleted', async () => {
    const { draw, wanted, fallback } = await waiting('Added Late');
    const face = await loaded('Added Late');
    document.fonts.add(face);
    const added = draw();
    document.fonts.delete(face);
    expect([added.differing(wanted), draw().differing(fallback)]).toEqual([0, 0]);
  });

  test('wakes an engine that sleeps, as does a late style sheet', async () => {
    const { engine, world, canvas, wanted, fallback } = await waiting('Sleepy', { render: 'on-demand' });
    let picture = fallback;
    engine.on('frame', () => {
      picture = read(canvas);
    });
    const after = async (change, expected) => {
      await expect.poll(() => world.resource(Owner).idleSeconds, { timeout: 30_000 }).toBe(Infinity);
      change();
      await expect.poll(() => picture.differing(expected), { timeout: 30_000 }).toBe(0);
    };
    const face = await loaded('Sleepy');
    const style = document.createElement('style');
    style.textContent = `@font-face { font-family: Sleepy; src: url(${fredoka}) }`;
    engine.start();
    await after(() => document.fonts.add(face), wanted);
    await after(() => document.fonts.delete(face), fallback);
    await after(() => document.head.append(style), wanted);
    await after(() => style.remove(), fallback);
  });

  test("may be in the canvas's own iframe", async () => {
    const frame = document.body.appendChild(document.createElement('iframe'));
    const { contentDocument: page, contentWindow } = frame;
    const canvas = Object.assign(page.createElement('canvas'), { width: 240, height: 48 });
    const engine = createEngine({ canvas, antialias: false });
    onTestFinished(() => frame.remove());
    const world = await engine.load({ plugins: [text()], setup() {} });
    const entity = world.spawn(OnScreen(), label(font));
    const draw = () => {
      engine.advance(0);
      return read(canvas);
    };
    const wanted = draw();
    world.add(entity, label('Framed'));
    const fallback = draw();
    page.fonts.add(await loaded('Framed', contentWindow));
    expect([fallback.differing(wanted) > 0, draw().differing(wanted)]).toEqual([true, 0]);
    engine.dispose();
    expect(page.documentElement.children.length).toBe(2);
  });
});

test('it wraps within its width', async () => {
  const { world } = await open();
  const { min, max } = worldBounds(
    world,
    world.spawn(Text({ font, text: 'one two three four', size: 20, maxWidth: 95, lineHeight: 1.5, anchor: [0, 0] })),
  );
  expect([min[0] + 0, min[1], max[0] > 60 && max[0] <= 95]).toEqual([0, -60, true]);
});

test('a counter that changes in every frame does not grow memory, and idle glyphs are forgotten', async () => {
  const { engine, world } = await open();
  const label = world.spawn(Text({ font, size: 20 }));
  const { values } = world.resource(Drawables).materials.pool;
  const run = (frames) => {
    for (let i = 0; i < frames; i++) {
      world.set(label, Text, { text: `Score ${engine.stats.frames * 37}` });
      engine.advance(0);
    }
    return [engine.stats.gpuBytes, values.length - 1];
  };
  const [bytes] = run(300);
  const [later, glyphs] = run(900);
  // Fifteen characters, at four places within a pixel. Ids start at 1.
  expect([later, glyphs <= 60]).toEqual([bytes, true]);
  world.despawn(label);
  for (let i = 0; i < 200; i++) engine.advance(0);
  expect(values.filter(Boolean)).toEqual([]);
});

test('text comes back after a context loss, and a bad font is named', async () => {
  const { world, draw, loseContext, restoreContext } = await open();
  world.spawn(Text({ font, text: 'Hello' }));
  const before = draw();
  await loseContext();
  await restoreContext();
  expect([ink(before) > 50, draw().differing(before)]).toEqual([true, 0]);
  await expect(loadFont('data:,junk')).rejects.toMatchObject({ code: 'asset-decode' });
});
