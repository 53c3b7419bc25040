import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, ROOT, run } from '../support/command.js';

const SOUND = {
  'engine/base/a.ts': '',
  'engine/math/a.ts': "import '../base/a.js';",
  'components/a.ts': "import { a } from '../engine/math/a.js';",
  'systems/graphics/sky/a.ts': "import type { A } from '../shaders/a.js';",
  'systems/graphics/shaders/a.ts': '',
  'cli/bin.ts': '',
  'index.ts': '',
  'gpu.ts': '',
  'harness.ts': '',
};

const check = (files) => run(process.execPath, [join(ROOT, 'scripts/layers.mjs')], folderWith({ ...SOUND, ...files }));

test('the layer check passes a stack', async () => {
  expect(await check({})).toEqual({ code: 0, stdout: '', stderr: '' });
});

test.each([
  [/math is not below base/, { 'engine/base/b.ts': "import type { A } from '../math/a.js';" }],
  [/components is not below engine/, { 'engine/base/b.ts': "await import('../../components/a.js');" }],
  [/imports in systems\/graphics form a cycle/, { 'systems/graphics/shaders/b.ts': "export * from '../sky/b.js';" }],
  [/systems\/new has no place/, { 'systems/new/a.ts': '' }],
  [/components has 17 entries/, Object.fromEntries(Array.from({ length: 16 }, (_, i) => [`components/${i}.ts`, '']))],
])('and reports %s', async (message, files) => {
  expect(await check(files)).toMatchObject({ code: 1, stderr: expect.stringMatching(message) });
});
