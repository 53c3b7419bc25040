import { expect, test, vi } from 'vitest';
import {
  animation,
  Backdrop,
  Billboard,
  DrawOrder,
  Emitter,
  Flash,
  Light,
  Mesh,
  particles,
  pick,
  plane,
  play,
  Sprite,
  Static,
  Text,
  Tint,
  Transform,
  text,
  tween,
} from 'windhover';
import {
  BLACK,
  byteOf,
  drawThroughLosses,
  linearOf,
  RED,
  read,
  sleep,
  solid,
  stage,
  WHITE,
} from '../../support/canvas.js';

test('tints reach sprites, meshes, text and particles, and nested ones multiply', async () => {
  const scene = await stage({ scene: { plugins: [text(), particles()] } });
  const { world, draw, square } = scene;
  const outer = world.spawn(Transform());
  const parent = world.spawn(Transform({ parent: outer }));
  const at = (x, y, scale = 1) => ({ position: [x, y, 0], scale: [scale, scale, 1], parent });
  world.spawn(Light({ type: 'ambient', intensity: 1 }));
  world.spawn(Transform(at(-24, 24)), Sprite({ size: [8, 8] }));
  square({}, { ...at(-8, 24), scale: [-8, 8, 1] });
  world.spawn(Transform(at(8, 24, 8)), Mesh({ geometry: plane() }));
  world.spawn(Transform(at(0, -8)), Text({ text: 'I', size: 40, weight: 900 }));
  const plain = draw();
  world.add(outer, Tint({ color: '#ff8080', opacity: 0.8 }));
  world.add(parent, Tint({ color: '#ffff80', opacity: 0.5 }));
  const color = [255 * 0.4, 128 * 0.4, byteOf(linearOf(128) ** 2) * 0.4, 255];
  const picture = await drawThroughLosses(scene);
  const points = [
    [8, 8],
    [24, 8],
    [40, 8],
    [32, 40],
  ];
  for (const [x, y] of points) {
    plain.expect(x, y, WHITE);
    picture.expect(x, y, color);
  }
  const sparks = Emitter({ texture: solid(WHITE), size: 8, speed: [0, 0], rate: 10, lifetime: [9, 9], color: 'white' });
  const emitter = world.spawn(Transform(at(24, 24)), sparks);
  draw(0.15).expect(56, 8, color);
  world.despawn(emitter);

  world.store(Tint).opacity[outer] = 0;
  expect(draw().count((r) => r > 0)).toBe(0);
  expect(points.map(([x, y]) => pick(world, x, y))).toEqual(points.map(() => undefined));
  for (const entity of [outer, parent]) world.remove(entity, Tint);
  expect([draw().differing(plain), points.every(([x, y]) => pick(world, x, y))]).toEqual([0, true]);
});

test('indexed Static children follow a tween, and lose the tint with their parent', async () => {
  const { world, draw } = await stage({ scene: { plugins: [animation()] } });
  const parent = world.spawn(Tint({ color: 'red' }));
  const [first] = Array.from({ length: 1100 }, (_, i) =>
    world.spawn(Transform({ position: [100 * i, 0, 0], parent }), Sprite({ size: [8, 8] }), Static),
  );
  draw().expect(32, 32, RED);
  play(world, tween(parent, Tint, { opacity: 0 }, { duration: 1 }));
  draw(0.5).expect(32, 32, [128, 0, 0, 255]);
  draw(0.5).expect(32, 32, BLACK);
  world.set(first, Transform, { parent: 0 });
  draw().expect(32, 32, WHITE);
});

test('an on-demand engine sleeps with all of these, and draws a raw write to a tint', async () => {
  const { world, engine, canvas } = await stage({ render: 'on-demand' });
  const parts = [Tint(), Flash({ amount: 0 }), Backdrop(), Billboard(), DrawOrder({ ySort: true })];
  const sprite = world.spawn(Transform(), Sprite({ texture: solid(WHITE) }), ...parts);
  const shown = [];
  engine.on('frame', () => shown.push(read(canvas).at(0, 0)));
  const sleepsOn = (color) =>
    vi.waitFor(async () => {
      const { length } = shown;
      await sleep(80);
      expect([shown.length, shown.at(-1)]).toEqual([length, color]);
    }, 10_000);
  engine.start();
  await sleepsOn(WHITE);
  world.store(Tint).color.set([1, 0, 0], sprite * 3);
  world.invalidate();
  await sleepsOn(RED);
});
