import { quat } from 'gl-matrix';
import { expect, test } from 'vitest';
import { Animator, animation, createClip, euler, Name, Transform } from 'windhover';
import { seeded, simulate } from '../support/worlds.js';

test("a rotation track stores the very bits of gl-matrix's slerp over its length, forwards and backwards", async () => {
  const { engine, world } = await simulate({ plugins: [animation()] });
  const random = seeded(1);
  // Every other pair of keys is close enough to be blended linearly.
  const values = Array.from({ length: 6 }, () => [0, 1, 2].map(() => 80 * random())).flatMap(([x, y, z]) => [
    euler(x, y, z),
    euler(x + 0.01, y, z),
  ]);
  const clip = createClip([{ component: Transform, field: 'rotation', times: values.map((_, i) => i), values }]);
  const entity = world.spawn(Transform(), Animator({ clip }));
  for (let i = 0; i < 500; i++) {
    world.set(entity, Animator, { time: 0.5 + 10 * random(), speed: i % 2 ? 3 : -3 });
    engine.step(1);
    const { time } = world.get(entity, Animator);
    const key = Math.floor(time);
    const blend = quat.slerp([], values[key], values[key + 1], time - key);
    expect(world.get(entity, Transform).rotation).toEqual(
      blend.map((part) => Math.fround(part / Math.hypot(...blend))),
    );
  }
});

test('a clip leaves alone an entity that has taken the id of its target', async () => {
  const { engine, world } = await simulate({ plugins: [animation()] });
  const values = [
    [0, 0, 0],
    [60, 0, 0],
  ];
  const clip = createClip([{ target: 'arm', component: Transform, field: 'position', times: [0, 1], values }]);
  const parent = world.spawn(Transform(), Animator({ clip }));
  const arm = world.spawn(Transform({ parent }), Name({ value: 'arm' }));
  engine.step(2);
  expect(world.get(arm, Transform).position[0]).toBeCloseTo(2);
  world.despawn(arm);
  while (world.spawn(Transform()) !== arm);
  engine.step(2);
  expect(world.get(arm, Transform).position).toEqual([0, 0, 0]);
});
