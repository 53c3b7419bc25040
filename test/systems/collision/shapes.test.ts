import { vec3 } from 'gl-matrix';
import { describe, expect, test } from 'vitest';
import {
  box,
  Collider,
  castRay,
  castShape,
  createTexture,
  euler,
  Mesh,
  overlaps,
  queryBox,
  querySphere,
  Sprite,
  Static,
  Transform,
} from 'windhover';
import { Colliders } from '../../../systems/collision/colliders.js';
import { separation } from '../../../systems/collision/shapes/separation.js';
import { Shape } from '../../../systems/collision/shapes/shape.js';
import { expectError, expectNear, seeded } from '../../support/worlds.js';
import { course } from './course.js';

// biome-ignore format: a table
const [TRIANGLE, LINE] = [[[0, 0], [2, 0], [0, 2]], [[-1, 0], [1, 0]]];

const flatten = ({ distance, point, normal }) => [distance, ...point, ...normal];

/** The least distance between two sets of points, each linear in every one of its three numbers, by coordinate descent. */
function distanceOf(first, second) {
  const between = (at) => vec3.subtract([], first(at.slice(0, 3)), second(at.slice(3)));
  const descend = (start) => {
    const at = [start[0], 0.5, 0.5, start[1], 0.5, 0.5];
    for (let turn = 0, before = Infinity; turn < 6000; turn++) {
      const from = between(at.with(turn % 6, 0));
      const along = vec3.subtract([], between(at.with(turn % 6, 1)), from);
      if (vec3.length(along) > 0)
        at[turn % 6] = Math.max(0, Math.min(1, -vec3.dot(from, along) / vec3.dot(along, along)));
      if (turn % 6 > 0) continue;
      if (before - vec3.length(between(at)) < 1e-7) break;
      before = vec3.length(between(at));
    }
    return vec3.length(between(at));
  };
  // At a triangle's tip the first number has no effect, so one descent may stall there.
  return Math.min(...[0, 1, 2, 3].map((corner) => descend([corner & 1, corner >> 1])));
}

describe('capsules, polygons and segments', () => {
  test('take their sizes from their fields, from what is drawn, and from the transform', async () => {
    const { world } = await course();
    const extents = (collider, transform = {}, ...parts) => {
      const entity = world.spawn(Transform(transform), Collider(collider), ...parts);
      const bounds = new Float64Array(6);
      world.resource(Colliders).shapes.read(entity, new Shape()).writeBounds(bounds, 0);
      return [...bounds].map((side) => Math.round(side * 1e4) / 1e4 + 0);
    };
    const flat = (left, bottom, right, top) => [left, bottom, -Infinity, right, top, Infinity];
    expect(extents({ radius: 1, height: 6 }, { rotation: 90, scale: [2, 1, 1] })).toEqual([-3, -2, -2, 3, 2, 2]);
    expect(extents({ shape: 'capsule', size: [12, 24], offset: [0, 12] })).toEqual(flat(-6, 0, 6, 24));
    expect(extents({ shape: 'capsule', radius: 4, height: 2 })).toEqual([-1, -1, -1, 1, 1, 1]);
    expect(extents({ shape: 'capsule', radius: 4 })).toEqual([-4, -4, -4, 4, 4, 4]);
    expect(extents({ shape: 'capsule' }, {}, Sprite({ size: [2, 6], anchor: [0.5, 1] }))).toEqual(flat(-1, 0, 1, 6));
    expect(extents({ shape: 'capsule' }, {}, Mesh({ geometry: box({ height: 4 }) }))).toEqual([
      -0.5, -2, -0.5, 0.5, 2, 0.5,
    ]);
    expect(extents({ points: TRIANGLE, offset: [1, 0, 0] }, { scale: [-1, 2, 1] })).toEqual(flat(-3, 0, -1, 4));
    expect(extents({ points: LINE }, { rotation: 90, position: [5, 0] })).toEqual(flat(5, -1, 5, 1));
    expect(extents({ points: LINE }, { scale: 0 })[0]).toBe(Infinity);
  });

  test('every pair is as far apart as its nearest points, and moving by the depth parts it', async () => {
    const { world } = await course();
    const random = seeded(8);
    const { shapes } = world.resource(Colliders);
    const vector = (size) => [0, 1, 2].map(() => (random() - 0.5) * size);
    // Each kind: its fields, its radius, and a point of its core from three numbers in [0, 1].
    const kinds = [
      [(depth) => ({ size: [2, 1, depth] }), 0, ([u, v, w], depth) => [2 * u - 1, v - 0.5, (w - 0.5) * depth]],
      [(depth) => ({ shape: 'sphere', size: [1, 1, depth] }), 0.5, () => [0, 0, 0]],
      [(depth) => ({ shape: 'capsule', size: [1, 3, depth] }), 0.5, ([u]) => [0, 2 * u - 1, 0]],
      [
        () => ({ points: random() < 0.5 ? TRIANGLE : TRIANGLE.toReversed() }),
        0,
        ([u, v]) => [2 * u * (1 - v), 2 * v, 0],
      ],
      [() => ({ points: LINE }), 0, ([u]) => [2 * u - 1, 0, 0]],
    ];
    const counts = [0, 0];
    for (let round = 0; round < 150; round++) {
      const depth = round % 3 === 0 ? 1 : 0;
      const pair = depth ? [2, Math.floor(round / 3) % 3] : [2 + ((round % 7) % 3), round % 5];
      const parts = pair.map((kind) => {
        const [fields, radius, core] = kinds[kind];
        const position = vector(4).with(2, depth * random());
        const rotation = depth ? euler(...vector(360)) : euler(0, 0, 360 * random());
        const entity = world.spawn(Transform({ position, rotation }), Collider(fields(depth)));
        const point = (at) => vec3.add([], position, vec3.transformQuat([], core(at, depth), rotation));
        return { entity, position, radius, point };
      });
      if (random() < 0.5) parts.reverse();
      const [a, b] = parts;
      const normal = [0, 0, 0];
      const gapNow = () => separation(shapes.read(a.entity, new Shape()), shapes.read(b.entity, new Shape()), normal);
      let gap = gapNow();
      counts[Number(gap < 0)]++;
      expect(overlaps(world, a.entity, b.entity)).toBe(gap < 0);
      if (gap < 0) {
        vec3.scaleAndAdd(b.position, b.position, normal, -gap);
        world.set(b.entity, Transform, { position: b.position });
        gap = gapNow();
        expect(gap).toBeCloseTo(0, 5);
      }
      const distance = distanceOf(a.point, b.point) - a.radius - b.radius;
      // Between sharp shapes that are apart, the gap is that along the best side, which is no more than their distance.
      expect(gap, `round ${round}`).toBeLessThan(distance + 1e-5);
      if (a.radius + b.radius > 0 || gap < 1e-5) expect(gap, `round ${round}`).toBeGreaterThan(distance - 2e-3);
      for (const { entity } of parts) world.despawn(entity);
    }
    expect(Math.min(...counts)).toBeGreaterThan(30);
  });

  test('send events and answer queries, also asleep among a thousand', async () => {
    const { engine, world, spawn } = await course({ capacity: 1200 });
    const forms = [{ points: TRIANGLE }, { points: LINE }, { shape: 'capsule', size: [1, 3, 0] }];
    const row = Array.from({ length: 1050 }, (_, i) => spawn([10 * i, 0, 7], forms[i % 3], Static));
    engine.step(4);
    expect(world.resource(Colliders).sleep.awake.entities()).toEqual([]);
    const found = [];
    world.on('collisionstart', ({ a, normal, depth }) => found.push(a, ...normal, depth));
    for (const position of [
      [1.25, 1.25],
      [10, -0.25],
      [20, 1.75],
      [31.5, 1.5],
    ])
      spawn(position, { radius: 0.5 });
    engine.step();
    const half = Math.SQRT1_2;
    expectNear(found, [row[0], half, half, 0, 0.5 - half / 2, row[1], 0, -1, 0, 0.25, row[2], 0, 1, 0, 0.25]);
    expect([querySphere(world, [61.2, 1.2], 0.2), querySphere(world, [61.2, 1.2], 0.3)]).toEqual([[], [row[6]]]);
    expect(queryBox(world, { min: [61, -1], max: [79.6, 0.1] })).toEqual([row[6], row[7], row[8]]);
    expectNear(flatten(castRay(world, [9015, 0.5], [-1, 0])), [13.5, 9001.5, 0.5, 0, half, half, 0], 1e-6);
    expect(castShape(world, { radius: 1 }, [9005, 2.4], [1, 0]).entity).toBe(row[902]);
    world.set(row[900], Collider, { shape: 'segment', points: LINE });
    expect(castRay(world, [9015, 0.5], [-1, 0]).entity).toBe(row[899]);
  });

  test('bad points are named, and the points are copied', async () => {
    const { world } = await course();
    // biome-ignore format: a table
    for (const [fields, message] of [
      [{ points: [[0, 0], [4, 0], [1, 1], [0, 4]] }, /concave at point 2, \[1, 1\]/],
      [{ points: [[0, 0], [1, 1], [1, 0], [0, 1]] }, /edges cross/],
      [{ points: [[0, 3], [2, -3], [-3, 1], [3, 1], [-2, -3]] }, /edges cross/],
      [{ points: [[0, 0], [1, 1], [2, 2]] }, /on one line/],
      [{ points: [[1, 1], [1, 1]] }, /the same point/],
      [{ points: [[0, 0], [1, Number.NaN]] }, /Collider.points\[1\] must be 2 finite/],
      [{ points: [] }, /two or more/],
      [{ shape: 'polygon' }, /'polygon' needs three or more points, but it has 0/],
      [{ shape: 'segment', points: TRIANGLE }, /'segment' needs two points, but it has 3/],
    ]) expectError(() => world.spawn(Collider(fields)), 'invalid-value', message);
    // biome-ignore format: a table
    const points = [[0, 0], [1, 0], [2, 0], [0, 2], [0, 0]];
    const entity = world.spawn(Collider({ points }));
    points[2][0] = 99;
    expect(world.get(entity, Collider)).toMatchObject({ shape: 'polygon', points: { 2: [2, 0] } });
  });
});

describe('casts', () => {
  test('a ray meets each shape where geometry says', async () => {
    const { world, spawn } = await course();
    const texture = createTexture({ width: 2, height: 1, data: [0, 0, 0, 0, 0, 0, 0, 255] });
    spawn([5, 0, 0], { size: [2, 2, 2] });
    spawn([5, 10, 0], { radius: 1 });
    spawn([5, 20, 0], { radius: 1, height: 4 });
    spawn([5, 30, 0], { shape: 'pixels' }, Sprite({ texture }));
    const from = (y, z = 0) => castRay(world, [0, y, z], [2, 0, 0]);
    expectNear(flatten(from(0.5)), [4, 4, 0.5, 0, -1, 0, 0], 1e-9);
    expectNear(flatten(from(10.6)), [4.2, 4.2, 10.6, 0, -0.8, 0.6, 0]);
    expectNear(flatten(from(20.5, 0.6)), [4.2, 4.2, 20.5, 0.6, -0.8, 0, 0.6]);
    expectNear(flatten(from(21.6)), [4.2, 4.2, 21.6, 0, -0.8, 0.6, 0]);
    expectNear(flatten(from(30.25, 9)), [5, 5, 30.25, 9, -1, 0, 0], 1e-9);
    expect([from(0, 1.01), from(11.01), castRay(world, [5, 0.5], [0, 1]).distance]).toEqual([undefined, undefined, 0]);
  });

  test('options choose what is hit, and a one-way collider is hit from above alone', async () => {
    const { world, spawn } = await course();
    const hero = spawn([0, 0, 0], { radius: 0.5 });
    world.set(spawn([0, 1, 0], { radius: 0.2 }), Transform, { parent: hero });
    const sensor = spawn([0, 2, 0], { radius: 0.5, sensor: true });
    const platform = spawn([0, 3, 0], { points: LINE, oneWay: true });
    const [near, far] = [spawn([0, 5, 50], { radius: 1 }), spawn([0, 9, 0], { radius: 1, layer: 2 })];
    const up = (options) => castRay(world, [0, 0], [0, 1], options)?.entity;
    expect([
      up({}),
      up({ ignore: hero }),
      up({ ignore: hero, sensors: true }),
      up({ ignore: [hero, near] }),
      up({ mask: 2 }),
      up({ ignore: hero, maxDistance: 3.9 }),
      up({ ignore: hero, maxDistance: 4 }),
      castRay(world, [0, 0, 0], [0, 1, 0], { ignore: hero }).entity,
      castRay(world, [0, 3.5], [0, -1]).entity,
    ]).toEqual([hero, near, sensor, far, far, undefined, near, far, platform]);
    expectError(() => castRay(world, [0, 0], [0, 0]), 'invalid-value', /direction of castRay must be of some length/);
    expectError(() => up({ layers: 1 }), 'unknown-field', /castRay has no option "layers"/);
    expectError(() => castShape(world, { height: 1 }, [0, 0], [0, 1]), 'invalid-value', /castShape's shape must be/);
  });

  test('a shape stops where it touches, and says where that is', async () => {
    const { world, spawn, slab } = await course();
    slab(0, 4, -1, 0);
    const hero = spawn([50, 50], { shape: 'capsule', size: [1, 2, 0], offset: [0, 1, 0] });
    const down = (shape, x) => flatten(castShape(world, shape, [x, 5], [0, -1]));
    expectNear(down({ radius: 1 }, -0.6), [4.2, 0, 0, 0, -0.6, 0.8, 0]);
    expectNear(down({ size: [2, 2] }, 1.5), [4, 1.5, 0, 0, 0, 1, 0]);
    expectNear(down({ size: [2, 2] }, 4.5), [4, 4, 0, 0, 0, 1, 0]);
    expectNear(down({ size: [2, 2], rotation: 45 }, 1), [5 - Math.SQRT2, 1, 0, 0, 0, 1, 0]);
    expectNear(down({ radius: 0.5, height: 4 }, 1), [3, 1, 0, 0, 0, 1, 0]);
    expectNear(down({ points: LINE }, 2), [5, 2, 0, 0, 0, 1, 0]);
    expectNear(down(hero, 3), [5, 3, 0, 0, 0, 1, 0]);
    // Along a floor that it only touches, seams and all, it meets nothing.
    slab(4, 8, -1, 0);
    expect(castShape(world, { size: [2, 2] }, [1, 1], [1, 0], { maxDistance: 9 })).toBeUndefined();
    // Two bars that cross in 3D meet edge to edge.
    world.set(spawn([0, -20, 0], { size: [9, 1, 1] }), Transform, { rotation: euler(45, 0, 0) });
    const bar = castShape(world, { size: [1, 1, 9], rotation: 45 }, [2, -10, 1], [0, -1, 0]);
    expectNear(flatten(bar), [10 - Math.SQRT2, 2, Math.SQRT1_2 - 20, 0, 0, 1, 0]);
  });
});
