import { expect, test } from 'vitest';
import { Collider, castRay, moveAndSlide, Static, Transform } from 'windhover';
import { seeded } from '../../support/worlds.js';
import { course, MOVERS } from './course.js';

const TILES = 10;

/** Tile sizes, with how far from the origin the level may be. A tenth is not exact in binary, so those tiles are out of line. */
const SCALES = [
  [16, 16_000],
  [16, 0],
  [1, 1000],
  [0.1, 50],
];

/** Ways to build a surface that rises by `rise` in each tile. They give, for one tile, colliders and their angles. */
// biome-ignore format: a table
const SURFACES = {
  boxes: { rises: [0], tile: () => [[[0.5, -0.5], { size: [1, 1] }]] },
  'turned boxes': { rises: [0.5, -1], tile: (rise) => {
    const length = Math.hypot(1, rise);
    return [[[0.5 + rise / length / 2, rise / 2 - 0.5 / length], { size: [length, 1] }, Math.atan(rise)]];
  } },
  'triangles on boxes': { rises: [1, 0.5, -1], tile: (rise) => [
    [[0, 0], { points: [[0, 0], [1, rise], rise > 0 ? [1, 0] : [0, rise]] }],
    [[0.5, Math.min(0, rise) - 0.5], { size: [1, 1] }],
  ] },
  segments: { rises: [0, 0.75, -0.5], tile: (rise) => [[[0, 0], { points: [[0, 0], [1, rise]] }]] },
};

/** Builds a surface, turned by quarters, and puts a mover exactly on it. */
function build(world, random, surface, shape, [unit, far], quarters) {
  const pick = (list) => list[Math.floor(random() * list.length)];
  const rise = pick(surface.rises);
  const [cos, sin] = [[1, 0, -1, 0][quarters], [0, 1, 0, -1][quarters]];
  const turn = ([x, y]) => [cos * x - sin * y, sin * x + cos * y];
  const origin = [0, 1].map(() => far * (0.6 + 0.4 * random()) * pick([-1, 1]));
  if (random() < 0.5) origin.splice(0, 2, ...origin.map((part) => Math.round(part / unit) * unit));
  const place = (point) => turn(point).map((part, i) => origin[i] + part * unit);
  const tiles = Array.from({ length: TILES }, (_, i) => i).sort(() => random() - 0.5);
  for (const i of tiles) {
    for (const [[x, y], { size, points }, angle = 0] of surface.tile(rise)) {
      const fields = size
        ? { size: [size[0] * unit, size[1] * unit, 0] }
        : { points: points.map((point) => turn(point).map((part) => part * unit)) };
      const rotation = size ? (angle * 180) / Math.PI + (angle ? 90 * quarters : 0) : 0;
      world.spawn(Transform({ position: place([i + x, i * rise + y]), rotation }), Collider(fields), Static);
    }
  }
  const length = Math.hypot(1, rise);
  const [normal, tangent] = [turn([-rise / length, 1 / length]), turn([1 / length, rise / length])];
  const side = pick([-1, 1]);
  const half = unit * pick([0.375, 0.5]);
  const reach = {
    box: half * (Math.abs(normal[0]) + Math.abs(normal[1])),
    circle: half,
    capsule: half * (1 + Math.abs(normal[1])),
  }[shape];
  const start = side > 0 ? 1.5 : TILES - 1.5;
  const position = place([start, start * rise]).map((part, i) => part + normal[i] * reach);
  const mover = world.spawn(Transform({ position }), Collider({ ...MOVERS[shape](2 * half), offset: [0, 0, 0] }));
  return { mover, normal, forward: tangent.map((part) => part * side), place, rise };
}

const cases = Object.keys(SURFACES).flatMap((surface) => Object.keys(MOVERS).map((shape) => [shape, surface]));

test.each(cases)('a %s slides along floors, walls and ceilings of %s with no snag or ghost', async (shape, name) => {
  const { world, at } = await course();
  for (let seed = 0; seed < 16; seed++) {
    const random = seeded(seed * 31 + name.length);
    const scale = SCALES[seed % 4];
    const { mover, normal, forward } = build(world, random, SURFACES[name], shape, scale, (seed >> 2) % 4);
    // Some strides land exactly on the seams. It presses on the surface not at all, gently or hard.
    const speed = scale[0] * (random() < 0.5 ? 15 : 10 + 6 * random());
    const press = speed * [0, 0.002, 0.1, 2][Math.floor(random() * 4)];
    const start = at(mover);
    for (let step = 0; step < 24; step++) {
      const velocity = forward.map((part, i) => part * speed - normal[i] * press);
      // With no slope as ground, every surface but a level floor is slid along alike.
      const moved = moveAndSlide(world, mover, velocity, { maxSlope: 0 });
      const errors = moved.hits.map((hit) => Math.hypot(hit.normal[0] - normal[0], hit.normal[1] - normal[1]));
      const kept = (moved.velocity[0] * forward[0] + moved.velocity[1] * forward[1]) / speed;
      if (Math.max(...errors, Math.abs(kept - 1)) > 1e-5)
        expect.fail(`seed ${seed}, step ${step}: ${JSON.stringify(moved)}`);
    }
    const gone = forward.reduce((sum, part, i) => sum + part * (at(mover)[i] - start[i]), 0);
    expect(gone / ((speed * 24) / 60), `seed ${seed}`).toBeCloseTo(1, 2);
    for (const entity of world.query(Collider)) world.despawn(entity);
  }
});

test.each(cases)('a %s runs over ground of %s at full speed, and rays find no crack in it', async (shape, name) => {
  const { world } = await course();
  for (let seed = 0; seed < 4; seed++) {
    const random = seeded(seed * 17 + name.length);
    const [unit] = SCALES[seed % 4];
    const { mover, normal, forward, place, rise } = build(world, random, SURFACES[name], shape, SCALES[seed % 4], 0);
    const speed = Math.sign(forward[0]) * unit * (10 + 5 * random());
    const isTrue = (hit) => Math.hypot(hit.normal[0] - normal[0], hit.normal[1] - normal[1]) < 1e-5;
    for (let step = 0; step < 24; step++) {
      const moved = moveAndSlide(world, mover, [speed, -unit]);
      if (!moved.ground || moved.velocity[0] !== speed || !moved.hits.every(isTrue))
        expect.fail(`seed ${seed}, step ${step}: ${JSON.stringify(moved)}`);
    }
    for (let seam = 1; seam < TILES; seam++) {
      const lean = seam % 2 ? 0 : 0.6 * (random() - 0.5);
      const hit = castRay(world, place([seam + lean, seam * rise + 1]), [-lean, -1], { ignore: mover });
      if (!hit || !isTrue(hit) || Math.abs(hit.distance / unit - Math.hypot(lean, 1)) > 1e-3)
        expect.fail(`seed ${seed}, seam ${seam}: ${JSON.stringify(hit)}`);
    }
    for (const entity of world.query(Collider)) world.despawn(entity);
  }
});

test.each(Object.keys(MOVERS))('in 3D, a %s crosses a floor of blocks along a wall of blocks', async (shape) => {
  const { world, spawn, at } = await course();
  const unit = 0.3;
  const place = (...cell) => cell.map((part) => 700.1 + part * unit);
  for (let x = 0; x < 12; x++)
    for (const [y, z] of [
      [-1, 0],
      [-1, 1],
      [-1, -1],
      [0, -1],
      [1, -1],
    ])
      spawn(place(x, y, z), { size: [unit, unit, unit] }, Static);
  for (const press of [0, 0.01, 1]) {
    const mover = spawn(place(0, 0, 0), MOVERS[shape](unit, 1));
    for (let step = 0; step < 40; step++) {
      const { velocity, hits } = moveAndSlide(world, mover, [4.5, -press, -press], { seamless: true });
      expect([velocity[0], ...hits.filter(({ normal }) => normal[1] !== 1 && normal[2] !== 1)]).toEqual([4.5]);
    }
    expect(at(mover)[0]).toBeCloseTo(place(10)[0], 2);
    world.despawn(mover);
  }
});
