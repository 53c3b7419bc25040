import { readdirSync } from 'node:fs';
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

/** The demos' names. Only folders count, since file managers leave files of their own. */
export const DEMOS = readdirSync(join(ROOT, 'demos'), { withFileTypes: true })
  .filter((entry) => entry.isDirectory() && entry.name !== 'gallery')
  .map(({ name }) => name);

/** The option for a golden of this repository. They are all from Linux x64, and elsewhere a mismatch is skipped with a notice. */
export const FROM_LINUX = { platform: 'linux-x64' };

export const demo = (name) => join(ROOT, 'demos', name, 'scene.ts');

/** All the text that a scene shows. */
export const textOf = (scene) =>
  scene.run((world, { Text }) =>
    world
      .query(Text)
      .map((e) => world.get(e, Text).text)
      .join('\n'),
  );
