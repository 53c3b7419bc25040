import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { openScene } from 'windhover/testing';
import { folderWith, ROOT } from './command.js';

/** Opens a scene's file with the public kit, until the test ends. */
export async function open(file, options = {}) {
  // The machine may be busy with other tests.
  const scene = await openScene(file, { timeout: 120, ...options });
  onTestFinished(() => scene.close());
  return scene;
}

/** Opens a scene from its text, with other files beside it. */
export const openText = (text, options = {}, files = {}) =>
  open(join(folderWith({ 'main.ts': text, ...files }), 'main.ts'), options);

export const demo = (name) => join(ROOT, 'demos', name, 'scene.ts');

/** All the text that a scene shows. */
export const textOf = (scene) =>
  scene.run((world, { Text }) =>
    world
      .query(Text)
      .map((e) => world.get(e, Text).text)
      .join('\n'),
  );
