import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, ROOT, run, sceneText } from '../support/command.js';

test('the short soak finds the wallpapers flat, and a scene that leaks not', async () => {
  const leak = `world.spawn(W.Camera()); const kept = (globalThis.kept = []);
    world.addSystem('step', () => kept.push(new Array(100).fill(0.5)));`;
  const leaky = join(folderWith({ 'leaky/scene.ts': sceneText(leak, 'settings: {},') }), 'leaky/scene.ts');
  const scenes = ['aurora', 'koi', 'spectrum'].map((name) => `demos/${name}/scene.ts`);
  const { code, stdout, stderr } = await run(
    process.execPath,
    ['test/soak/run.mjs', '--minutes', '0', ...scenes, leaky],
    ROOT,
  );
  expect([code, stderr, stdout.match(/ to /g).length], stdout).toEqual([1, 'leaky: its heap grew.\n', 8]);
});
