import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadModel } from 'windhover';
import { ROOT } from '../../support/command.js';
import { expectNear } from '../../support/worlds.js';

// Public models with known measures. They are not part of the project, so these tests are skipped where they are absent.
const CORPUS = join(ROOT, '../shared/corpus');
const present = existsSync(CORPUS);
const expected = present ? JSON.parse(readFileSync(join(CORPUS, 'expected.json'), 'utf8')) : { 'obj/': null };

describe.skipIf(!present)('public models', () => {
  test.each(Object.keys(expected).filter((name) => /^(obj|stl)\//.test(name)))(
    '%s has its triangles and bounds',
    async (name) => {
      const { triangles, bounds } = expected[name];
      const model = await loadModel(join(CORPUS, name));
      // Faces with repeated or collinear corners have no one right count.
      if (triangles !== null) expect(model.triangles).toBe(triangles);
      const corners = [...bounds.min, ...bounds.max];
      expectNear([...model.bounds.min, ...model.bounds.max], corners, 1e-6 * Math.max(...corners.map(Math.abs)));
    },
  );
});
