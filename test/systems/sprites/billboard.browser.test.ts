import { expect, test } from 'vitest';
import {
  Billboard,
  Camera,
  euler,
  NineSlice,
  pick,
  raycast,
  Sprite,
  Static,
  Text,
  Transform,
  text,
  worldBounds,
} from 'windhover';
import { drawThroughLosses, GREEN, RED, stage, texels } from '../../support/canvas.js';
import { expectNear } from '../../support/worlds.js';

/** Puts a camera 100 units from the origin, looking at it. */
function orbit(pitch, yaw) {
  const [p, y] = [pitch, yaw].map((degrees) => (degrees * Math.PI) / 180);
  const position = [Math.sin(y) * Math.cos(p), -Math.sin(p), Math.cos(y) * Math.cos(p)].map((part) => 100 * part);
  return Transform({ position, rotation: euler(pitch, yaw, 0) });
}

test('a billboard and its children look the same from three cameras at once as a flat one from the front', async () => {
  const scene = await stage({ size: [192, 64], camera: false, scene: { plugins: [text()] } });
  const { world, draw } = scene;
  for (const [i, transform] of [orbit(0, 0), orbit(-40, 110), orbit(-90, 0)].entries())
    world.spawn(transform, Camera({ projection: 'orthographic', height: 64, viewport: [i / 3, 0, 1 / 3, 1] }));
  const parent = world.spawn(Transform(), Sprite({ color: 'red', size: [40, 8] }));
  const bar = world.spawn(
    Transform({ position: [-20, 0, 0], parent }),
    Sprite({ color: 'lime', size: [12, 4], anchor: [0, 0.5] }),
  );
  const label = world.spawn(Transform({ position: [0, 18, 0], parent }), Text({ text: 'Hi', size: 15 }));
  const flat = draw();
  world.add(parent, Transform({ rotation: euler(20, 70, 30) }), Billboard());
  const picture = await drawThroughLosses(scene);
  for (const left of [0, 64, 128]) {
    let differing = 0;
    for (let i = 0; i < 64 * 64; i++)
      differing += Number(Math.abs(picture.at(left + (i % 64), i >> 6)[1] - flat.at(i % 64, i >> 6)[1]) > 8);
    expect(differing).toBe(0);
    picture.expect(left + 14, 32, GREEN);
    picture.expect(left + 50, 32, RED);
    const picked = [
      pick(world, left + 14, 32),
      pick(world, left + 50, 32),
      pick(world, left + 32, 14),
      pick(world, left + 32, 40),
    ];
    expect(picked.map((hit) => hit?.entity)).toEqual([bar, parent, label, undefined]);
  }
  world.add(parent, Transform());
  world.remove(parent, Billboard);
  expect(draw().differing(flat)).toBe(0);
});

test('an upright billboard turns about Y only, keeps a flip by scale, and is bounded by what it sweeps', async () => {
  const { world, camera, draw } = await stage();
  const tree = world.spawn(
    Transform({ scale: [-2, 2, 2] }),
    Sprite({ size: [5, 20], anchor: [0, 1] }),
    Billboard({ upright: true }),
  );
  world.add(camera, orbit(-60, 135));
  // Seen from 60 degrees above, its 40 units are 20 pixels high.
  const picture = draw();
  expect([picture.count((r) => r === 255), picture.at(22, 12)[0], picture.at(31, 31)[0]]).toEqual([200, 255, 255]);
  const { min, max } = worldBounds(world, tree);
  expectNear([...min, ...max], [-10, 0, -10, 10, 40, 10]);
  expectNear(raycast(world, [50, 30, 5], [-1, 0, 0]).point, [0, 30, 5]);
  expect(raycast(world, [50, 30, -5], [-1, 0, 0])).toBeUndefined();
});

test('an indexed Static billboard shows when only its turned end is in view', async () => {
  const { world, camera, draw } = await stage();
  for (let i = 0; i < 1100; i++) world.spawn(Transform({ position: [i, 500, 0] }), Sprite(), Static);
  const sign = world.spawn(Transform({ position: [0, 0, 200] }), Sprite({ size: [180, 10], anchor: [0, 0.5] }), Static);
  world.add(camera, orbit(0, 90));
  expect([draw().count((r) => r > 0), pick(world, 4, 32)]).toEqual([0, undefined]);
  world.add(sign, Billboard());
  expect([draw().count((r) => r === 255), pick(world, 4, 32)?.entity]).toEqual([12 * 10, sign]);
});

test('under a rotating ship in a pixel view, a nameplate stays the same to the pixel', async () => {
  const { world, camera, draw } = await stage({ antialias: true, scene: { plugins: [text()] } });
  world.set(camera, Camera, { width: 64, fit: 'pixel' });
  const ship = world.spawn(Transform({ position: [0.3, 0.2, 0] }));
  const texture = texels(3, 3, (x, y) => (x === 1 && y === 1 ? GREEN : RED), { filter: 'nearest' });
  const panel = world.spawn(Sprite({ texture, size: [30, 7] }), NineSlice({ left: 1, top: 1, right: 1, bottom: 1 }));
  const parent = world.spawn(Transform({ parent: ship }), Text({ text: 'Ann', size: 12 }), Billboard());
  world.add(panel, Transform({ position: [2.2, 20.3, 0], parent }));
  const pip = world.spawn(Transform({ position: [-20.3, 3.1, 0], parent }), Sprite({ size: [3, 3] }));
  const level = draw();
  expect(level.count((r, g) => r === 0 && g === 255)).toBe(28 * 5);
  for (const angle of [17, 100, 250]) {
    world.set(ship, Transform, { rotation: euler(0, 0, angle) });
    expect(draw().differing(level)).toBe(0);
    expect([pick(world, 34, 12)?.entity, pick(world, 11.5, 29.5)?.entity]).toEqual([panel, pip]);
  }
});
