import { symlinkSync, writeFileSync } from 'node:fs';
import { get } from 'node:http';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { BIN, folderWith, sceneText, solidPng, spawnWindhover, startServer } from '../support/command.js';
import { eventually, openPage } from '../support/page.js';
import { skipping, WINDOWS } from '../support/platform.js';

const scene = (color, extra = '') => `import * as W from 'windhover';
export default W.defineScene({ title: '<b>&amp;', async setup(world) {
  world.spawn(W.Transform({ position: [0, 0, 1] }), W.Camera());
  world.spawn(W.Sprite({ color: '${color}', texture: await W.loadTexture('tile.png') }));
  ${extra}
} });`;

test('reloads for code and assets, shows errors as text, and recovers', async () => {
  const folder = folderWith({ 'main.ts': scene('white'), 'tile.png': solidPng([255, 255, 0, 255]) });
  const { url, stop } = await startServer([BIN, 'dev', 'main.ts', '--port', '0'], folder);
  const { page, shows } = await openPage(url);
  const write = (name, content) => writeFileSync(join(folder, name), content);
  const says = (selector, pattern) => eventually(async () => expect(await page.textContent(selector)).toMatch(pattern));
  await shows([255, 255, 0, 255]);
  await says('#stats', /2 entities/);
  expect(await page.title()).toBe('<b>&amp;');
  write('tile.png', solidPng([0, 255, 255, 255]));
  await shows([0, 255, 255, 255]);
  write('main.ts', 'export default <i>{{');
  await says('#error', /main.ts:1:.*<i>/s);
  write('main.ts', scene('white', 'world.addSystem("step", function wobble() { throw new Error("<u>boom"); });'));
  await says('#error', /"wobble" threw: <u>boom\s+at main.ts:5/);
  write('main.ts', scene('blue'));
  await shows([0, 0, 255, 255]);
  const code = await stop();
  if (!skipping("the check of dev's exit code", !WINDOWS, 'Windows has no SIGTERM to catch')) expect(code).toBe(0);
});

test("serves only this machine, and only the scene's folder", async () => {
  const folder = folderWith({
    'secret.txt': 'x',
    'game-old/secret.txt': 'x',
    'game/.env': 'x',
    'game/main.ts': scene('red'),
    'game/a b.txt': 'fine',
  });
  symlinkSync(join(folder, 'game-old'), join(folder, 'game/linked'), 'junction');
  if (!skipping('the check of a link to a file', !WINDOWS, 'Windows lets few users make one'))
    symlinkSync(join(folder, 'secret.txt'), join(folder, 'game/link.txt'));
  const { url } = await startServer([BIN, 'dev', 'game/main.ts', '--port', '0'], folder);
  const { hostname, port } = new URL(url);
  const status = (path, headers = {}) =>
    new Promise((resolve) =>
      get({ hostname, port, path, headers }, (response) => resolve(response.resume().statusCode)),
    );
  expect([hostname, await status('/a%20b.txt?v=1')]).toEqual(['127.0.0.1', 200]);
  for (const path of [
    '/../secret.txt',
    '/%2e%2e%2fsecret.txt',
    '/..%5csecret.txt',
    '/../game-old/secret.txt',
    '/link.txt',
    '/linked/secret.txt',
    '/.env',
    '/a%00',
    '/%',
    encodeURI(`/${folder}/secret.txt`),
  ]) {
    expect(await status(path), path).toBeGreaterThanOrEqual(400);
  }
  expect(await status('/a%20b.txt', { host: 'elsewhere.example' })).toBe(403);
  expect(await spawnWindhover(['dev', 'game/main.ts', '--port', port], folder)).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('in use'),
  });
});

test("its panel changes settings, keeps them in the address, and stands in for a wallpaper's host", async () => {
  const body = `world.spawn(W.Camera());
    const tinted = W.box({ faceColors: Array(6).fill('red') });
    for (const [geometry, side] of [[tinted, 'front'], [W.box(), 'front'], [W.plane(), 'front'], [W.plane(), 'both']])
      world.spawn(W.Transform({ position: [3, 0, -9] }), W.Mesh({ geometry }), W.Material({ shading: 'unlit', side }));
    world.addSystem('step', function slow() { for (const end = performance.now() + 1; performance.now() < end; ); });
    const info = world.resource(W.Wallpaper);
    world.addSystem('step', ({ time }) => {
      world.background = world.settings.tint;
      globalThis.seen = { offset: info.offset[0], loud: info.audio.bass > 0, night: info.timeOfDay >= 23, time: time.elapsed };
    });`;
  const declared = "plugins: [W.wallpaper({ audio: true })], settings: { tint: { type: 'color', default: 'red' } },";
  const { url } = await startServer(
    [BIN, 'dev', 'main.ts', '--port', '0'],
    folderWith({ 'main.ts': sceneText(body, declared) }),
  );
  const { page, shows } = await openPage(url, { width: 800, height: 200 });
  await page.fill('[name=tint]', '#00ff00');
  await page.waitForURL(/tint/);
  await page.reload();
  await shows([0, 255, 0, 255]);
  await page.fill('[name=offset]', '1');
  await page.fill('[name=clock]', '23');
  await page.check('[name=audio]');
  await eventually(async () =>
    expect(await page.evaluate('seen')).toMatchObject({ offset: 1, loud: true, night: true }),
  );
  await page.click('#profile summary');
  await eventually(async () =>
    expect(await page.textContent('#profile')).toMatch(
      /^(?=.*\d {2}step: slow\n)(?=.*render: draw\n).*split by\n +1 {2}another geometry\n +1 {2}another side$/s,
    ),
  );
  await page.check('[name=pause]');
  const { time } = await page.evaluate('seen');
  await page.waitForTimeout(200);
  expect(await page.evaluate('seen.time')).toBe(time);
});
