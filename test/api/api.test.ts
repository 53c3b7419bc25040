import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { folderWith, ROOT, run, windhover } from '../support/command.js';

const MEND = 'If this only adds, run npm run api. To take away or to change is a break.';

test('the public declarations are those of the snapshot, with no any and nothing of twgl', async () => {
  const folder = folderWith();
  expect(await run(process.execPath, ['scripts/api.mjs', folder], ROOT)).toMatchObject({ code: 0 });
  for (const name of ['windhover.txt', 'testing.txt']) {
    const declared = readFileSync(join(folder, name), 'utf8');
    expect(declared, MEND).toBe(readFileSync(join(ROOT, 'test/api', name), 'utf8'));
    expect(declared).not.toMatch(/\bany\b|twgl|WebGL/);
  }
  const listed = readFileSync(join(folder, 'windhover.txt'), 'utf8');
  for (const name of Object.keys(await import('windhover')))
    expect(listed).toMatch(new RegExp(`^(class|const|function) ${name}\\b`, 'm'));
});

test.each([
  ['dev', '--port --root'],
  [
    'render',
    '--out --size --time --duration --fps --seed --set --time-of-day --input --expect --update --tolerance --root --timeout --json',
  ],
  ['export', '--host --out --set --time --interactive --no-interactive --render --root --timeout'],
])('windhover %s keeps its flags', async (command, flags) => {
  const { stdout } = await windhover([command, '--help'], ROOT);
  expect(stdout.match(/(?<=^ {2})--[\w-]+/gm)).toEqual(flags.split(' '));
});
