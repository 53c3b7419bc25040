import { expect, test } from 'vitest';
import { animation, createSpriteSheet, createTexture, Flipbook, loadSpriteSheet, Sprite } from 'windhover';
import { expectError, simulate } from '../../support/worlds.js';

const image = createTexture({ width: 4, height: 2, data: new Uint8Array(32) });
const sheetWith = (animations) => createSpriteSheet(image, { width: 1, height: 1, animations });

test.each([
  [{ from: 4, to: 6 }, '45645645'],
  [{ from: 2, to: 0 }, '21021021'],
  [{ from: 7, to: 7, mode: 'ping-pong' }, '77777777'],
  [{ from: 0, to: 3, mode: 'ping-pong' }, '01232101'],
  [{ frames: [5, 1, 1, 3], mode: 'once' }, '51133333'],
  [{ from: 0, to: 3, fps: 5 }, '00112233'],
])('a grid animation %j shows the cells %s, though it is set in every step', async (walk, cells) => {
  const sheet = sheetWith({ walk: { fps: 10, ...walk } });
  const { engine, world } = await simulate({ plugins: [animation()] });
  const hero = world.spawn(Sprite(), Flipbook(sheet.animation('walk')));
  world.addSystem('step', () => world.set(hero, Flipbook, sheet.animation('walk')));
  let shown = '';
  for (let i = 0; i < 8; i++, engine.advance(0.1)) shown += sheet.frames.indexOf(world.get(hero, Sprite).texture);
  expect(shown).toBe(cells);
});

test('another animation starts from its first frame, and keeps nothing of the last', async () => {
  const sheet = sheetWith({ hit: { from: 0, to: 3, fps: 30, mode: 'once' }, idle: { from: 4, to: 7 } });
  const { engine, world } = await simulate({ plugins: [animation()] });
  const hero = world.spawn(Sprite(), Flipbook(sheet.animation('hit')));
  engine.advance(0.1);
  world.set(hero, Flipbook, sheet.animation('idle'));
  expect(world.get(hero, Flipbook)).toMatchObject({ played: 0, fps: 12, mode: 'loop' });
  expect(world.get(hero, Sprite).texture).toBe(sheet.frames[4]);
  expect([sheet.animationNames, sheet.animation().frames.length]).toEqual([['hit', 'idle'], 8]);
  expectError(() => sheet.animation('idel'), 'unknown-field', /no animation "idel". Did you mean "idle"/);
});

test.each([
  [{ from: 0, to: 8 }, /"to" of the animation "walk", on a grid of 8 cells, .* at most 7/],
  [{ from: 1 }, /"to" of the animation "walk"/],
  [{ frames: [0, 1.5] }, /Each frame of the animation "walk".*whole/],
  [{ frames: [] }, /frames of the animation "walk" .* a list/],
  [{ frames: [0], from: 0, to: 1 }, /either "from" and "to", or "frames"/],
  [{}, /either "from" and "to", or "frames"/],
  [[0, 3], /such as \{ from: 0, to: 3 \}/],
  [{ frames: [0], fps: -1 }, /fps of the animation "walk"/],
  [{ frames: [0], mode: 'yoyo' }, /mode of the animation "walk" .*'ping-pong'/],
])('the grid animation %j is refused', (walk, message) => {
  expectError(() => sheetWith({ walk }), 'invalid-value', message);
});

test('an image given to loadSpriteSheet points to createSpriteSheet', async () => {
  const gif = new Blob(['GIF89a', Uint8Array.of(4, 0, 2, 0, 0, 0, 0)]);
  await expect(loadSpriteSheet(gif)).rejects.toThrow(/it is an image.*createSpriteSheet/);
});
