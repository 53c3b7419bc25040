import fc from 'fast-check';
import { expect, test } from 'vitest';
import { boxesOverlap } from '../../../engine/collections/bvh.js';
import { BvhForest } from '../../../engine/collections/bvh-forest.js';
import { seeded } from '../../support/worlds.js';

const ascending = (a, b) => a - b;

test('a forest finds what a loop over every box finds, through any additions, moves and removals', () => {
  fc.assert(
    fc.property(fc.nat(), (seed) => {
      const random = seeded(seed);
      const box = (size) => {
        const corner = [0, 1, 2].map(() => Math.floor(100 * random()));
        return [...corner, ...corner.map((least) => least + size)];
      };
      const [forest, model] = [new BvhForest(), new Map()];
      for (let round = 0; round < 40; round++) {
        const removing = random() ** 2;
        for (let changes = 4000 ** random(); changes > 0; changes--) {
          const id = Math.floor(random() * 1500);
          if (random() < removing) {
            model.delete(id);
            forest.remove(id);
          } else {
            model.set(id, (random() < 0.2 && model.get(id)) || box(5));
            forest.put(id, model.get(id));
          }
        }
        const [region, found] = [box(60), []];
        forest.search(
          (boxes, at) => boxesOverlap(boxes, at, region, 0),
          (id) => found.push(id),
        );
        const expected = [...model.keys()].filter((id) => boxesOverlap(model.get(id), 0, region, 0));
        expect([forest.count, found.sort(ascending)]).toEqual([model.size, expected.sort(ascending)]);
      }
    }),
    { seed: 3, numRuns: 15 },
  );
});

test('a search looks at few boxes, though they were added one at a time', () => {
  const forest = new BvhForest();
  for (let id = 0; id < 5000; id++) {
    const x = (id * 1237) % 5000;
    forest.put(id, [x, 0, 0, x + 0.5, 1, 1]);
    forest.build();
  }
  let [looked, found] = [0, 0];
  forest.search(
    (boxes, at) => ++looked > 0 && boxesOverlap(boxes, at, [100, 0, 0, 109.9, 1, 1], 0),
    () => found++,
  );
  expect(found).toBe(10);
  expect(looked).toBeLessThan(400);
});
