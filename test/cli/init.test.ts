import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, ROOT, windhover } from '../support/command.js';

const read = (...path) => readFileSync(join(...path), 'utf8');

test('writes a project that depends on this clone', async () => {
  const folder = folderWith();
  expect(await windhover(['init', 'a/My "Game"'], folder)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('npm test'),
  });
  const project = join(folder, 'a/My "Game"');
  const { name, dependencies } = JSON.parse(read(project, 'package.json'));
  expect([name, resolve(project, dependencies.windhover.replace('file:', ''))]).toEqual(['my-game', resolve(ROOT)]);
  expect([read(project, '.github/workflows/test.yml'), read(project, '.gitignore')]).toEqual([
    expect.stringContaining('vitest run'),
    expect.stringContaining('windhover-report'),
  ]);
});

test("keeps a folder's own package.json, and says what to install", async () => {
  const folder = folderWith({ 'package.json': 'mine' });
  const { stdout } = await windhover(['init', '.'], folder);
  expect([read(folder, 'package.json'), read(folder, 'scene.ts'), stdout]).toEqual([
    'mine',
    expect.stringContaining('defineScene'),
    expect.stringMatching(/Kept your own package.json.*npm install --save-dev "windhover@file:.*vitest/s),
  ]);
});

test.each([
  ['scene.ts', 2, /already has scene.ts. Nothing was written/],
  ['goldens', 1, /Cannot write/],
])('with %s in the way, it writes nothing', async (name, code, message) => {
  const folder = folderWith({ [name]: 'mine' });
  expect(await windhover(['init', '.'], folder)).toMatchObject({ code, stderr: expect.stringMatching(message) });
  expect([readdirSync(folder), read(folder, name)]).toEqual([[name], 'mine']);
});
