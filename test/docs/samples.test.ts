import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/command.js';
import { checkSamples } from './samples.js';

const MANUAL = readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
const PAGES = ['README.md', 'CONTRIBUTING.md', ...MANUAL.map((name) => `docs/${name}`)];

/** A page with a fault of each kind. It goes through the same run, to show that the run can fail. */
const WRONG = `# Wrong
~~~ts
const crate = world.spawn(Transform({ positon: [0, 0, 0] }));
~~~
~~~ts
world.despawn(crate.id);
canvas.colour = 'red';
world.despawn(stranger);
~~~
~~~ts
import { loadPicture } from 'windhover';
createEngine();
~~~
`.replaceAll('~', '`');

test("the docs' samples type-check, and wrong ones do not", async () => {
  const pages = Object.fromEntries(PAGES.map((page) => [page, readFileSync(join(ROOT, page), 'utf8')]));
  const { count, faults } = await checkSamples({ ...pages, 'wrong.md': WRONG });
  const planted = (fault) => fault.startsWith('wrong.md:');

  expect(faults.filter((fault) => !planted(fault)).join('\n'), 'Free names go in test/docs/context.ts.').toBe('');
  expect(count).toBe([...Object.values(pages), WRONG].join('').match(/```(ts|typescript)\b/g).length);
  const lines = faults.filter(planted).map((fault) => Number(fault.split(':')[1]));
  expect(lines.sort((a, b) => a - b)).toEqual([3, 6, 7, 8, 11, 12]);
});
