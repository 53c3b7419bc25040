import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { euler, Transform, tween } from 'windhover';
import { serve } from '../../cli/server/server.js';
import { LIMITS, requireWithin } from '../../engine/assets/loading/limits.js';
import { folderWith, sceneText } from '../support/command.js';
import { openText } from '../support/kit.js';

test.each([[Number.NaN], [[0, 0, 45]], [[45]], [{ z: 45 }], ['45deg']])(
  'a rotation of %j points to euler',
  (rotation) => {
    const mend = /Transform.rotation must be a quaternion \(euler\(x, y, z\) makes one from degrees/;
    expect(() => Transform({ rotation })).toThrow(mend);
    expect(() => tween(1, Transform, { rotation })).toThrow(mend);
    expect(() => tween(1, Transform, { rotation: euler(0, 0, 0) }, { from: { rotation } })).toThrow(mend);
  },
);

test.each([
  ['fileBytes', 'bytes'],
  ['elements', 'vertices, face corners or animation keys'],
  ['nodes', 'nodes and parts'],
  ['nodeDepth', 'levels of nested nodes'],
  ['texels', 'texels'],
])('the limit %s says what it counts', (key, unit) => {
  expect(() => requireWithin({ ...LIMITS, [key]: 1024 }, key, 1025, 'a.glb')).toThrow(`at least 1025 ${unit}, and`);
});

test('a 404 offers a near name among the files that are served', async () => {
  const names =
    'assets/Hero.png assets/sounds/jump.ogg assets/tiles.png.png assets/a.png main.ts .keys/token.txt node_modules/x/logo.png';
  const folder = folderWith(
    Object.fromEntries([...names.split(' ').map((name) => [`game/${name}`, '']), ['out/secret.txt', '']]),
  );
  symlinkSync(join(folder, 'out'), join(folder, 'game/link'), 'junction');
  const server = await serve({ folder: join(folder, 'game') });
  onTestFinished(() => server.close());
  const offers = {
    'hero.png': 'assets/Hero.png',
    'assets/hero.jpg': 'assets/Hero.png',
    'assets/hero.pgn': 'assets/Hero.png',
    'assets/hero': 'assets/Hero.png',
    'asset/HERO.PNG': 'assets/Hero.png',
    'assets/heros.png': 'assets/Hero.png',
    'assets/jump.mp3': 'assets/sounds/jump.ogg',
    'assets/tiles.png': 'assets/tiles.png.png',
    'assets/b.png': undefined,
    'assets/jump.png': undefined,
    'main.png': undefined,
    'token.txt': undefined,
    'logo.png': undefined,
    'secret.txt': undefined,
  };
  for (const [path, near] of Object.entries(offers)) {
    const { status, statusText } = await fetch(server.url + path);
    expect([path, status, statusText]).toEqual([path, 404, near ? `Not Found. Did you mean ${near}?` : 'Not Found']);
  }
});

test.each([true, false])("a loader's error has the near name, with browser: %s", async (browser) => {
  const opening = openText(sceneText("await W.loadTexture('勇者 1.png');"), { browser }, { 'art/勇者 1.png': '' });
  await expect(opening).rejects.toThrow(/404 Not Found. Did you mean art\/勇者 1.png\?$/);
});
