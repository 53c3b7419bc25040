import { expect, test } from 'vitest';
import { Collider, collisions, DebugView, debugView, Transform } from 'windhover';
import { stage } from '../../support/canvas.js';

test('the debug view outlines capsules, polygons and segments, and marks the solid side of a one-way one', async () => {
  const { world, draw } = await stage({ scene: { plugins: [collisions(), debugView()] } });
  world.spawn(DebugView({ bounds: false, colliders: true, lights: false, cameras: false, grid: false, axes: false }));
  const spawn = (x, y, fields) => world.spawn(Transform({ position: [x + 0.5, y + 0.5, 0] }), Collider(fields));
  spawn(-16, 10, { shape: 'capsule', size: [16, 36, 0] });
  // biome-ignore format: a table
  spawn(4, 4, { points: [[0, 0], [20, 0], [20, 20]] });
  // biome-ignore format: a table
  spawn(0, -20, { points: [[-20, 0], [20, 0]], oneWay: true });
  const picture = draw();
  const isLit = ([x, y]) => picture.at(32 + x, 31 - y)[1] === 255;
  // biome-ignore format: a table
  const [on, off] = [
    [[-24, 10], [-8, 18], [-17, 28], [-17, -8], [14, 4], [24, 14], [14, 14], [-19, -20], [19, -20], [0, -19]],
    [[-16, 10], [-24, 28], [-16, 20], [4, 14], [20, 8], [22, -20], [0, -22]],
  ];
  expect([on.filter((point) => !isLit(point)), off.filter(isLit)]).toEqual([[], []]);
});
