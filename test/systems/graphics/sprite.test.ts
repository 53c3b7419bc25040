import { expect, test, vi } from 'vitest';
import { createTexture, Sprite } from 'windhover';
import { simulate } from '../../support/worlds.js';

const image = (width, height) => ({ width, height, data: new Uint8Array(width * height * 4) });

/** A texture that counts who watches it. */
function watched(width, height) {
  const texture = createTexture(image(width, height));
  const watch = texture.watch.bind(texture);
  const counts = { started: 0, open: 0 };
  vi.spyOn(texture, 'watch').mockImplementation((watcher) => {
    const stop = watch(watcher);
    counts.started++;
    counts.open++;
    return () => {
      counts.open--;
      stop();
    };
  });
  return { texture, counts };
}

test("a sprite follows its texture's size until it is given or written its own", async () => {
  const { world } = await simulate();
  const [texture, other] = [createTexture(image(2, 3)), createTexture(image(4, 5))];
  const sprites = Array.from({ length: 5 }, () => world.spawn(Sprite({ texture })));
  const [, moved, sized, written, both] = sprites;
  world.set(moved, Sprite, { texture: other });
  world.set(sized, Sprite, { size: [2, 3] });
  world.store(Sprite).size[written * 2] = 9;
  world.set(both, Sprite, { texture: other, size: [8, 8] });
  texture.update(image(6, 7));
  other.update(image(1, 2));
  expect(sprites.map((e) => world.get(e, Sprite).size.join())).toEqual(['6,7', '1,2', '2,3', '9,3', '8,8']);
});

test('a texture is watched once however often sprites come back to it, and its size is kept up meanwhile', async () => {
  const { engine, world } = await simulate();
  const { texture, counts } = watched(2, 2);
  const e = world.spawn(Sprite());
  for (let i = 0; i < 10; i++) world.set(e, Sprite, { texture: i % 2 === 0 ? texture : null });
  texture.update(image(3, 4));
  world.set(e, Sprite, { texture });
  expect([world.get(e, Sprite).size, counts]).toEqual([[3, 4], { started: 1, open: 1 }]);
  engine.dispose();
  expect(counts.open).toBe(0);
});

test('large textures that no sprite shows any more are let go', async () => {
  const { world } = await simulate();
  const kept = watched(2, 2);
  const follower = world.spawn(Sprite({ texture: kept.texture }));
  const slides = Array.from({ length: 4 }, () => watched(1024, 1024));
  for (const { texture } of slides) world.despawn(world.spawn(Sprite({ texture })));
  expect(slides.map(({ counts }) => counts.open)).toEqual([0, 0, 0, 0]);
  kept.texture.update(image(5, 6));
  expect(world.get(follower, Sprite).size).toEqual([5, 6]);
});
