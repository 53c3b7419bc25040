import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/command.js';
import { FROM_LINUX, openText } from '../support/kit.js';
import { ASSETS, EXAMPLES, SIZE, TIME } from './examples.mjs';

/** The tutorial's label is in a system font, so its pixels differ between machines. */
const TOLERANCES = { tutorial: { pixels: 1500 } };

test('every picture has an example, and every example a picture', () => {
  const files = readdirSync(join(ROOT, 'docs/pictures')).filter((file) => file.endsWith('.png'));
  const shown = new Set(EXAMPLES.map(({ name }) => `${name}.png`));
  // A platform's own goldens, such as text.win32-x64.png, have a second dot.
  expect(new Set(files.filter((file) => file.split('.').length === 2)), 'Run npm run pictures.').toEqual(shown);
});

test.each(EXAMPLES)(
  'the $name example runs with no warning, and matches its picture',
  async ({ name, code, picture }) => {
    const scene = await openText(code, { size: SIZE }, ASSETS);
    await scene.advance(TIME);
    expect(await scene.warnings()).toEqual([]);
    await scene.expectGolden(picture, { ...FROM_LINUX, ...TOLERANCES[name] });
  },
);
