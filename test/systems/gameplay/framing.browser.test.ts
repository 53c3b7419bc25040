import { expect, test } from 'vitest';
import {
  animation,
  Camera,
  CameraBounds,
  CameraShake,
  cameraControls,
  Follow,
  OnScreen,
  ParallaxLayer,
  parallax,
  pick,
  Sprite,
  Static,
  Transform,
  Velocity,
} from 'windhover';
import { stage } from '../../support/canvas.js';

const COLORS = { red: [255, 0, 0], lime: [0, 255, 0], blue: [0, 0, 255], yellow: [255, 255, 0] };

async function open(size, fields) {
  const scene = await stage({
    size,
    antialias: fields.fit === 'pixel',
    scene: { plugins: [animation(), cameraControls(), parallax()] },
  });
  const { world, camera } = scene;
  world.set(camera, Camera, fields);
  const mark = (color, transform, ...parts) =>
    world.spawn(Transform(transform), Sprite({ color, size: [2, 2] }), ...parts);
  /** Draws, and finds the top left pixel of each colour from column `left` on. No pixel may be a blend. */
  const look = (seconds, left = 0) => {
    const { data } = scene.draw(seconds);
    const found = {};
    for (let i = 0; i < data.length; i += 4) {
      const [x, y] = [(i / 4) % size[0], size[1] - 1 - Math.floor(i / 4 / size[0])];
      if (x < left || data[i] + data[i + 1] + data[i + 2] === 0) continue;
      const name = Object.keys(COLORS).find((color) => COLORS[color].every((byte, c) => data[i + c] === byte));
      if (!name) throw new Error(`The pixel at ${x}, ${y} is a blend.`);
      found[name] = [Math.min(x, found[name]?.[0] ?? x), y];
    }
    return found;
  };
  return { ...scene, mark, look };
}

const distinct = (values) => new Set(values.map(String)).size;
const descends = (values) => values.every((value, i) => i === 0 || value <= values[i - 1]);

test('layers scroll by their factors between steps, with Static children, zoom and two cameras', async () => {
  const { world, camera, mark, look } = await open([64, 32], {});
  const far = world.spawn(Transform(), Static, ParallaxLayer({ factor: [0.5, 1] }));
  mark('red', { parent: far, position: [0, 6] }, Static);
  mark('lime', { position: [0, 3] }, ParallaxLayer({ factor: [0, 0] }));
  mark('blue', {}, Static);
  // Enough for Static entities to be indexed.
  for (let i = 0; i < 1100; i++) world.spawn(Static);
  world.add(camera, Velocity({ linear: [240, 0] }));
  for (let i = 1; i <= 6; i++)
    expect(look(1 / 120)).toEqual({ red: [31 - i, 9], lime: [31, 12], blue: [31 - 2 * i, 15] });
  world.remove(camera, Velocity);
  world.set(camera, Camera, { zoom: 2 });
  expect(look(1 / 60)).toEqual({ red: [18, 2], lime: [30, 8], blue: [6, 14] });

  world.set(camera, Camera, { zoom: 1, viewport: [0, 0, 0.5, 1] });
  world.spawn(
    Transform({ position: [-8, 0, 100] }),
    Camera({ projection: 'orthographic', height: 32, viewport: [0.5, 0, 0.5, 1] }),
  );
  expect(look(0)).toEqual({ red: [9, 9], lime: [15, 12], blue: [3, 15] });
  expect(look(0, 32)).toEqual({ red: [51, 9], lime: [47, 12], blue: [55, 15] });
  world.remove(far, ParallaxLayer);
  expect(look(0).red).toEqual([3, 9]);
});

test.each([
  [[96, 48], 0.1],
  [[97, 49], 0],
])('pixel art on %j does not jitter with a dead zone, look-ahead, bounds and a lag of %d', async (size, lag) => {
  const { world, camera, mark, look } = await open(size, { width: 96, height: 48, fit: 'pixel', zoom: 2 });
  const hero = mark('red', { position: [-3.3, 0] }, Velocity({ linear: [13, 0] }));
  mark('blue', { position: [5, 3] });
  mark('lime', { position: [0.25, 6] }, ParallaxLayer({ factor: [0.3, 1] }));
  mark('yellow', { parent: camera, position: [0, -6, -50] });
  world.add(
    camera,
    Follow({ target: hero, lag, deadZone: [9, 0], lookAhead: [0.1, 0] }),
    CameraBounds({ max: [40, 99] }),
  );
  const frames = Array.from({ length: 180 }, () => look(1 / 90));
  const xs = (color, from = 0, to = 180) => frames.slice(from, to).map((frame) => frame[color][0]);
  // The view waits for the hero, then moves with it, and then stops with its right edge at 40.
  expect([distinct(xs('blue', 0, 20)), distinct(xs('red', 110, 135)), distinct(xs('blue', 165))]).toEqual([1, 1, 1]);
  expect([descends(xs('blue')), descends(xs('lime')), distinct(xs('yellow'))]).toEqual([true, true, 1]);
  expect(frames[179].blue[0]).toBe(size[0] - 2 * (40 - 4));
  expect(Math.abs(xs('lime')[0] - xs('lime')[179] - 0.3 * (xs('blue')[0] - xs('blue')[179]))).toBeLessThan(1);
  for (const color of ['lime', 'yellow', 'blue']) {
    const [x, y] = frames[179][color];
    expect([-0.5, 0.5, 3.5, 4.5].map((by) => Boolean(pick(world, x + by, y + 0.5)))).toEqual([
      false,
      true,
      true,
      false,
    ]);
  }
});

test('pixel scenery is still while the target crosses its dead zone, and never goes back as a lead dies away', async () => {
  const { world, camera, mark, look } = await open([48, 16], { width: 48, height: 16, fit: 'pixel' });
  const hero = mark('red', { position: [0.4, 0] }, Velocity({ linear: [-13, 0] }));
  mark('blue', { position: [0, 4] });
  const scenery = (frames) => Array.from({ length: frames }, () => look(1 / 60).blue[0]);
  world.add(camera, Follow({ target: hero, deadZone: 12 }));
  const leaving = scenery(15);
  world.set(hero, Velocity, { linear: [13, 0] });
  expect(distinct([...leaving, ...scenery(30)])).toBe(1);
  world.add(camera, Follow({ target: hero, lag: 0, lookAhead: 0.5 }));
  scenery(45);
  world.set(hero, Velocity, { linear: [7, 0] });
  expect(descends(scenery(45))).toBe(true);
});

test('a shake moves the world by whole pixels, the same at any frame rate, and not the HUD', async () => {
  const { world, camera, mark, look } = await open([64, 48], { width: 32, height: 24, fit: 'pixel' });
  const target = mark('red', { position: [0.3, 0.2] });
  mark('blue', { position: [4, 0] });
  mark('lime', { position: [4, -4] }, OnScreen({ anchor: [0, 0] }));
  mark('yellow', { position: [-13, -9] }, ParallaxLayer({ factor: [0, 0] }));
  world.add(camera, Follow({ target }));
  const still = look(0);
  const [slow, fast] = [1, 5].map((parts) => {
    world.add(camera, CameraShake({ amplitude: 4, duration: 0.3 }));
    return Array.from({ length: 8 * parts }, () => look(1 / 24 / parts)).filter((_, i) => (i + 1) % parts === 0);
  });
  expect(fast).toEqual(slow);
  expect(distinct(slow.map(({ red }) => red))).toBeGreaterThan(5);
  expect(
    distinct([still, ...slow].map(({ red, blue, lime, yellow }) => [red[0] - blue[0], red[1] - blue[1], lime, yellow])),
  ).toBe(1);
  expect(slow[7]).toEqual(still);
});
