import { expect, onTestFinished, test } from 'vitest';
import { type OpenSceneOptions, openScene } from 'windhover/testing';

async function open(options: OpenSceneOptions = {}) {
  const game = await openScene<typeof import('./scene.js')>('scene.ts', options);
  onTestFinished(() => game.close());
  return game;
}

test('the ball hops only from the ground', async () => {
  const game = await open({ browser: false });
  const hops = () => game.run((world, { Hopper }) => world.get(world.query(Hopper)[0], Hopper).hops);
  await game.press('Space');
  await game.press('Space');
  expect(await hops()).toBe(1);
  await game.advance(1);
  await game.click(320, 180);
  expect(await hops()).toBe(2);
});

test('a hop takes the ball into the ring', async () => {
  const game = await open();
  await game.press('Space');
  await game.advance(0.4);
  // This golden is from the system that CI has. Any other keeps its own beside it.
  await game.expectGolden('goldens/hop.png', { platform: 'linux-x64' });
});
