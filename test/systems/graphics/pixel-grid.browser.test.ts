import pixelFont from '@fontsource/dotgothic16/files/dotgothic16-latin-400-normal.woff2';
import { describe, expect, test } from 'vitest';
import {
  animation,
  Camera,
  cameraControls,
  euler,
  Follow,
  loadFont,
  OnScreen,
  pick,
  Sprite,
  Static,
  Text,
  Transform,
  text,
  Velocity,
} from 'windhover';
import { BLUE, GREEN, RED, stage, texels, WHITE } from '../../support/canvas.js';

const font = await loadFont(pixelFont);
const checks = (width, height, a, b) => texels(width, height, (x, y) => ((x + y) % 2 ? a : b), { filter: 'nearest' });
const isHero = (r, g, b) => r + b === 255 && g === 0;
const isScenery = (r, g, b) => g === 255 && r === b;

/** A view of 48 by 32 units, and a red and blue hero that walks from `from`. */
async function open({ size = [48, 32], from = 0, sprite = [8, 8], ...options } = {}) {
  const plugins = [animation(), cameraControls(), text()];
  const scene = await stage({ size, antialias: true, scene: { plugins }, ...options });
  const { world, camera } = scene;
  world.set(camera, Camera, { width: 48, height: 32, fit: 'pixel' });
  const hero = world.spawn(
    Transform({ position: [from, from, 1] }),
    Velocity({ linear: [37, 5, 0] }),
    Sprite({ texture: checks(...sprite, RED, BLUE) }),
  );
  const frames = (count) => Array.from({ length: count }, () => scene.draw(1 / 120));
  return { ...scene, hero, frames };
}

/** The pixels that match, by their indices. */
function where({ data }, matches) {
  const found = [];
  for (let i = 0; i < data.length; i += 4) if (matches(data[i], data[i + 1], data[i + 2])) found.push(i / 4);
  return found;
}
const blended = (picture) => picture.count((...color) => color.some((byte) => byte > 0 && byte < 255));
const inkOf = ({ data }) => `${data.filter((byte, i) => i % 4 === 0 && byte > 0)}`;
const changes = (pictures) => pictures.filter((picture) => picture.differing(pictures[0]) > 0).length;

describe('a followed sprite stays in one place, with no new colours', () => {
  test.each([
    ['at scale 1', {}, {}],
    ['with no antialiasing', { antialias: false }, {}],
    ['at an odd size', { sprite: [7, 5] }, {}],
    ['on an odd canvas', { size: [147, 97] }, {}],
    ['at a fractional pixel ratio', { size: [67, 45], pixelRatio: 1.5, sprite: [7, 5] }, {}],
    ['on a canvas that is too small', { size: [41, 27] }, {}],
    ['far from the origin', { from: 100_000, size: [144, 96] }, { offset: [1 / 6, 0.1, 10] }],
    ['at a fractional offset', {}, { offset: [2.5, -0.3, 10] }],
  ])('%s', async (_, options, follow) => {
    const { world, camera, hero, frames } = await open(options);
    world.add(camera, Follow({ target: hero, lag: 0, ...follow }));
    const pictures = frames(64);
    expect([changes(pictures), pictures[0].count((r, _g, b) => r + b > 0) > 30]).toEqual([0, true]);
    // Below a pixel a texel, it is drawn from its mipmaps.
    if (pictures[0].data.length >= 48 * 32 * 4) expect(blended(pictures[0])).toBe(0);
  });

  test('and so do its children, its followers and its text, under a camera that is its child', async () => {
    const { world, camera, hero, frames } = await open({ from: 3000 });
    world.set(camera, Transform, { parent: hero, position: [0.4, 0, 10] });
    const texture = checks(3, 5, GREEN, WHITE);
    const child = (position, more = {}) => Transform({ parent: hero, position, ...more });
    world.spawn(child([9.5, 0.3, 0], { scale: [-1, 1, 1] }), Sprite({ texture, anchor: [0.3, 1] }));
    world.spawn(child([-9.2, 0, 0], { rotation: euler(0, 0, 90) }), Sprite({ texture }));
    world.spawn(Transform(), Follow({ target: hero, lag: 0, offset: [15.6, 0, 0] }), Sprite({ size: [2.4, 3.5] }));
    expect(blended(frames(1)[0])).toBe(0);
    world.spawn(child([-17, 0, 0], { rotation: euler(0, 0, 30) }), Sprite({ texture }));
    world.spawn(child([0.3, 10.2, 0]), Text({ font, text: 'Hero', size: 10 }));
    world.spawn(child([0, -10, 0], { scale: [2, 2, 1] }), Text({ font, text: 'x2', size: 5 }));
    expect(changes(frames(40))).toBe(0);
  });
});

test.each([0, 0.15])('with a lag of %d, scenery moves as one and never back, and the sprite settles', async (lag) => {
  const { world, camera, hero, frames } = await open({ size: [97, 33] });
  world.set(hero, Velocity, { linear: [37, 0, 0] });
  world.add(camera, Follow({ target: hero, lag }));
  const texture = checks(3, 3, GREEN, WHITE);
  world.spawn(Transform({ position: [20.3, 10.5, 0] }), Sprite({ texture }), Static());
  world.spawn(Transform({ position: [27.8, 10, 0] }), Sprite({ texture }));
  const pictures = frames(200);
  const scenery = pictures.map((picture) => where(picture, isScenery));
  const shapes = new Set(scenery.map((pixels) => `${pixels.map((pixel) => pixel - pixels[0])}`));
  const back = scenery.filter((pixels, i) => i > 0 && pixels[0] > scenery[i - 1][0]);
  const places = new Set(pictures.slice(100).map((picture) => `${where(picture, isHero)}`));
  expect([scenery[0].length, shapes.size, back.length, places.size]).toEqual([18, 1, 0, 1]);
});

test.each([48, 49])('what is on the grid of a canvas %d wide is not moved', async (width) => {
  const { world, camera, hero, draw } = await open({ size: [width, 32] });
  world.despawn(hero);
  world.set(camera, Transform, { position: [width / 2, 0, 10] });
  const parent = world.spawn(Transform({ position: [10, 0, 0] }));
  world.spawn(Transform({ position: [3.5, 0.5, 0] }), Sprite({ size: [3, 1] }));
  world.spawn(Transform({ position: [1.5, 0.5, 0], parent }), Sprite({ size: [1, 1] }));
  world.spawn(Transform({ position: [20, 0, 0] }), Sprite({ size: [2, 1], anchor: [0.5, 1] }));
  expect(where(draw(), isScenery).map((pixel) => pixel - 16 * width)).toEqual([2, 3, 4, 11, 19, 20]);
});

test('each camera has its own grid or none, and the screen has one while a camera does', async () => {
  const { world, camera, hero, draw } = await open({ size: [97, 33] });
  world.set(hero, Transform, { position: [0.3, 0.3, 0] });
  world.set(camera, Camera, { viewport: [0, 0, 0.5, 1], fit: 'height' });
  const plain = blended(draw());
  const lens = { projection: 'orthographic', width: 16, height: 10, fit: 'pixel', viewport: [0.5, 0, 0.5, 1] };
  const second = world.spawn(Transform({ position: [0, 0, 10] }), Camera(lens));
  world.spawn(OnScreen({ anchor: [0.5, 0.1] }), Sprite({ size: [4, 4] }));
  expect([plain > 0, blended(draw())]).toEqual([true, plain]);
  world.despawn(second);
  expect(blended(draw())).toBeGreaterThan(plain);
});

test('a sprite that is snapped into view is not culled', async () => {
  const { world, hero, draw } = await open();
  world.set(hero, Transform, { position: [0.4, 0, 0] });
  world.spawn(Transform({ parent: hero, position: [24.4, 0, 0] }), Sprite({ size: [1, 2] }));
  expect(draw().count(isScenery)).toBe(2);
});

test('a line of text is texel for pixel wherever it is anchored', async () => {
  const { world, hero, draw } = await open({ size: [49, 33] });
  world.despawn(hero);
  const label = world.spawn(Text({ font, text: 'Hi', size: 16 }));
  const inks = [0, 0.27, 0.53].map((x) => {
    world.set(label, Text, { anchor: [x, 0.5] });
    return inkOf(draw());
  });
  const plain = await stage({ scene: { plugins: [text()] } });
  plain.world.spawn(Text({ font, text: 'Hi', size: 16, anchor: [0, 0.5] }));
  expect([inks[0].length > 0, new Set(inks)]).toEqual([true, new Set([inkOf(plain.draw())])]);
});

test.each([48, 49, 99])('picking agrees with each pixel of a canvas %d wide', async (width) => {
  const { world, camera, hero, draw } = await open({ size: [width, width > 96 ? 65 : 32], sprite: [7, 5] });
  world.add(camera, Follow({ target: hero, lag: 0, offset: [0.4, 0.4, 10] }));
  const holes = checks(3, 3, GREEN, [0, 0, 0, 0]);
  const child = world.spawn(
    Transform({ parent: hero, position: [7.3, 0.6, 0], scale: [-1, 1, 1] }),
    Sprite({ texture: holes }),
  );
  const dot = world.spawn(Transform({ position: [-4.45, 3.55, 0] }), Sprite({ size: [1, 1.2] }), Static());
  const picture = draw(4 / 60);
  const wrong = [];
  const seen = new Set();
  const [middle, level] = [width >> 1, picture.data.length / 8 / width];
  for (let y = Math.floor(level) - 10; y < level + 10; y++)
    for (let x = middle - 20; x < middle + 20; x++) {
      const [r, g, b] = picture.at(x, y);
      const drawn = isHero(r, g, b) ? hero : g === 0 ? 0 : r === 0 ? child : dot;
      seen.add(drawn);
      if ((pick(world, x + 0.5, y + 0.5)?.entity ?? 0) !== drawn) wrong.push([x, y]);
    }
  expect([seen.size, wrong]).toEqual([4, []]);
});
