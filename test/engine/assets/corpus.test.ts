import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadModel } from 'windhover';
import { CORPUS, hasCorpus } from '../../support/corpus.js';
import { expectNear } from '../../support/worlds.js';

const expected = hasCorpus ? JSON.parse(readFileSync(join(CORPUS, 'expected.json'), 'utf8')) : { 'obj/': null };

describe.skipIf(!hasCorpus)('public models', () => {
  test.each(Object.keys(expected).filter((name) => /^(obj|stl|gltf)\//.test(name)))(
    '%s has its triangles and bounds',
    async (name) => {
      const { triangles, bounds } = expected[name];
      const model = await loadModel(join(CORPUS, name));
      // Faces with repeated or collinear corners have no one right count.
      if (triangles !== null) expect(model.triangles).toBe(triangles);
      if (bounds === null) return;
      const corners = [...bounds.min, ...bounds.max];
      // A glTF file's rotations are of unit length only to the digits written. We normalise them; the measures did not.
      const share = name.startsWith('gltf') ? 1e-5 : 1e-6;
      expectNear([...model.bounds.min, ...model.bounds.max], corners, share * Math.max(...corners.map(Math.abs)));
    },
  );
});
