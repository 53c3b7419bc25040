import { expect, test } from 'vitest';
import { Collider, collisions, createTexture, overlaps, Sprite, Transform } from 'windhover';
import { simulate } from '../../support/worlds.js';

test("a flip mirrors a 'pixels' collider about the anchor, and leaves a box where it is", async () => {
  const { world } = await simulate({ plugins: [collisions()] });
  // Only its top right texel is solid.
  const texture = createTexture({
    width: 2,
    height: 2,
    data: Array.from({ length: 16 }, (_, i) => (i === 7 ? 255 : 0)),
  });
  const sprite = { texture, size: [4, 4], anchor: [0, 1] };
  const mask = world.spawn(Transform(), Sprite(sprite), Collider({ shape: 'pixels' }));
  const box = world.spawn(Transform(), Sprite(sprite), Collider());
  const probes = [-3, -1, 1, 3].flatMap((x) =>
    [-3, -1, 1, 3].map((y) => ({
      x,
      y,
      probe: world.spawn(Transform({ position: [x, y, 0] }), Collider({ size: [1, 1, 0] })),
    })),
  );
  const touched = (entity) => probes.flatMap(({ x, y, probe }) => (overlaps(world, entity, probe) ? `${x},${y}` : []));
  expect(touched(mask)).toEqual(['3,3']);
  for (const entity of [mask, box]) world.set(entity, Sprite, { flipX: true });
  expect(touched(mask)).toEqual(['-3,3']);
  expect(touched(box)).toEqual(['1,1', '1,3', '3,1', '3,3']);
  world.set(mask, Sprite, { flipY: true, size: [-4, 4] });
  expect(touched(mask)).toEqual(['3,-3']);
});
