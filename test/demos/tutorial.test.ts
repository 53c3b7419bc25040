import { mkdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { folderWith, ROOT, readPng, run, windhover } from '../support/command.js';

test("the tutorial's game type-checks, passes its own test, and draws", async () => {
  const blocks = [...readFileSync(join(ROOT, 'docs/tutorial.md'), 'utf8').matchAll(/```ts\n(.*?)```/gs)].map(
    ([, code]) => code,
  );
  const folder = folderWith({
    'package.json': '{ "type": "module" }',
    'check.ts': blocks.pop(),
    'catch.ts': blocks.join('\n'),
  });
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(ROOT, join(folder, 'node_modules/windhover'), 'junction');
  const node = (...args) => run(process.execPath, args, folder);
  const strict = ['--noEmit', '--strict', '--module', 'nodenext', '--target', 'es2022', 'catch.ts'];
  expect(await node(join(ROOT, 'node_modules/typescript/bin/tsc'), ...strict)).toMatchObject({ code: 0, stdout: '' });
  await build({
    entryPoints: [join(folder, 'check.ts')],
    outfile: join(folder, 'check.js'),
    bundle: true,
    format: 'esm',
    packages: 'external',
  });
  expect(await node('check.js')).toMatchObject({ code: 0, stderr: '' });
  await windhover(['render', 'catch.ts', '--time', '3', '--out', 'catch.png'], folder);
  expect(readPng(join(folder, 'catch.png')).at(320, 324)).toEqual([0x5f, 0xe0, 0xb0, 255]);
});
