import { expect, test } from 'vitest';
import { PAGES } from './pages.js';
import { checkSamples } from './samples.js';

/** A page with an error of each kind. It goes through the same run, to show that the run can fail. */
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
  const { count, errors } = await checkSamples({ ...PAGES, 'wrong.md': WRONG });
  const planted = (error) => error.startsWith('wrong.md:');

  expect(errors.filter((error) => !planted(error)).join('\n'), 'Free names go in test/docs/context.ts.').toBe('');
  expect(count).toBe([...Object.values(PAGES), WRONG].join('').match(/```(ts|typescript)\b/g).length);
  const lines = errors.filter(planted).map((error) => Number(error.split(':')[1]));
  expect(lines.sort((a, b) => a - b)).toEqual([3, 6, 7, 8, 11, 12]);
});
