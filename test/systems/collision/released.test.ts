import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { Collider, moveAndSlide, Transform, worldPosition } from 'windhover';
import { seeded } from '../../support/worlds.js';
import { course } from './course.js';

test('plain moves of boxes and spheres give what they did in release 0.1.0, bit for bit', async () => {
  const { world } = await course();
  const random = seeded(1);
  for (let x = -8; x < 8; x++) world.spawn(Transform({ position: [x, -3, 0] }), Collider({ size: [1, 1, 0] }));
  const movers = Array.from({ length: 12 }, (_, i) =>
    world.spawn(
      Transform({ position: [i - 6, 4 * random() - 2, 0], rotation: i % 3 ? [0, 0, 0, 1] : [0, 0, 0.28, 0.96] }),
      Collider({ shape: i % 2 ? 'box' : 'sphere', size: [1, 0.5 + random(), i % 4 ? 1 : 0] }),
    ),
  );
  const log = [];
  for (let step = 0; step < 40; step++) {
    for (const [i, entity] of movers.entries()) {
      const options = [{}, { bounce: 0.5 }, { snap: 0.25 }, { maxSlope: 0 }][i % 4];
      log.push(
        moveAndSlide(world, entity, [30 * random() - 15, -12 * random(), 0], options),
        worldPosition(world, entity),
      );
    }
  }
  expect(createHash('sha1').update(JSON.stringify(log)).digest('hex')).toBe('7d2809973c13c9220c057c5b1e7ac6a35f68a09d');
});
