import fc from 'fast-check';
import { mat4, vec3 } from 'gl-matrix';
import { describe, expect, test } from 'vitest';
import {
  box,
  Collider,
  collisions,
  createTexture,
  defineComponent,
  euler,
  Mesh,
  moveAndSlide,
  onCollision,
  overlaps,
  plane,
  queryBox,
  querySphere,
  Sprite,
  sphere,
  Transform,
  worldMatrix,
  worldPosition,
} from 'windhover';
import { Bvh, boxesOverlap } from '../../../engine/collections/bvh.js';
import { BroadPhase } from '../../../systems/collision/broad-phase.js';
import { SUMMARY, Summaries } from '../../../systems/collision/shapes/summaries.js';
import { expectError, expectNear, seeded, simulate } from '../../support/worlds.js';

async function arena() {
  const { engine, world } = await simulate({ plugins: [collisions()], capacity: 500 });
  const log = [];
  world.on('collisionstart', ({ a, b }) => log.push(`+${a},${b}`));
  world.on('collisionend', ({ a, b }) => log.push(`-${a},${b}`));
  return {
    engine,
    world,
    log,
    block: (position, size = [1, 1, 1], transform = {}, extra = {}) =>
      world.spawn(Transform({ position, ...transform }), Collider({ size, ...extra })),
    ball: (position, radius = 0.5) => world.spawn(Transform({ position }), Collider({ shape: 'sphere', radius })),
    put: (e, position) => world.set(e, Transform, { position }),
  };
}

const picture = (rows) =>
  createTexture({
    width: rows[0].length,
    height: rows.length,
    data: [...rows.join('')].flatMap((texel) => [0, 0, 0, texel === '#' ? 255 : 0]),
  });

describe('shapes', () => {
  test('a box turns with its entity, and touching is not overlapping', async () => {
    const { world, block, put } = await arena();
    const [a, b] = [block([0, 0, 0]), block([1, 0, 0])];
    expect(overlaps(world, a, b)).toBe(false);
    world.set(b, Transform, { rotation: euler(0, 0, 45) });
    for (const [position, expected] of [
      [[1.2, 0, 0], true],
      [[1.21, 0, 0], false],
      [[0.9, 0.9, 0], false],
      [[0.8, 0.8, 0], true],
    ]) {
      put(b, position);
      expect(overlaps(world, a, b)).toBe(expected);
    }
  });

  test('boxes that only their crossed edges part do not overlap', async () => {
    const { world, block } = await arena();
    const a = block([0, 0, 0], [9, 1, 1], { rotation: euler(45, 0, 0) });
    const others = [1.41, 1.42].map((y) => block([0, y, 0], [1, 1, 9], { rotation: euler(0, 0, 45) }));
    expect(others.map((b) => overlaps(world, a, b))).toEqual([true, false]);
  });

  test('they are sized from the mesh or sprite under the whole transform, unless given', async () => {
    const { world } = await arena();
    const parent = world.spawn(Transform({ scale: [2, 2, 2] }));
    const reach = (...parts) => {
      const e = world.spawn(Transform({ parent }), ...parts);
      let x = 0;
      while (querySphere(world, [x + 0.25, 0, 0], 0.01).includes(e)) x += 0.5;
      return x;
    };
    expect([
      reach(Mesh({ geometry: box({ width: 3 }) }), Collider()),
      reach(Mesh({ geometry: sphere({ radius: 2 }) }), Collider({ shape: 'sphere' })),
      reach(Sprite({ size: [5, 1], anchor: [0, 0.5] }), Collider()),
      reach(Mesh({ geometry: box({ width: 3 }) }), Collider({ size: [1, 1, 1], offset: [0.5, 0, 0] })),
    ]).toEqual([3, 4, 10, 2]);
  });

  test('a size and a radius stand in for each other', async () => {
    const { world } = await arena();
    const get = (fields) => world.get(world.spawn(Collider(fields)), Collider);
    expect([
      get({ radius: 16 }),
      get({ shape: 'box', radius: 2 }),
      get({ shape: 'sphere', size: [8, 8, 8] }),
    ]).toMatchObject([{ shape: 'sphere', fit: false }, { size: [4, 4, 4] }, { radius: 4 }]);
  });

  test('sprites meet at any depth; planes only where they cross', async () => {
    const { world } = await arena();
    const pair = (part, z) =>
      [0, 1].map((i) => world.spawn(Transform({ position: [i / 2, 0, i * z] }), part, Collider()));
    const sheet = Mesh({ geometry: plane() });
    expect([pair(Sprite(), 5), pair(sheet, 5), pair(sheet, 0)].map(([a, b]) => overlaps(world, a, b))).toEqual([
      true,
      false,
      true,
    ]);
  });

  test('pictures touch only where both are opaque, however they are turned, scaled and flipped', async () => {
    const { world } = await arena();
    const rows = [
      ['#....', '#....', '#..#.', '###..'],
      ['.#.', '...', '#.#'],
    ];
    const sprites = rows.map((texels) =>
      world.spawn(Transform(), Sprite({ texture: picture(texels), anchor: [0, 0] }), Collider({ shape: 'pixels' })),
    );
    const random = seeded(3);
    const outcomes = { true: 0, false: 0 };
    for (let round = 0; round < 300; round++) {
      const scale = () => (random() < 0.3 ? -1 : 1) * (0.5 + random());
      for (const e of sprites)
        world.set(e, Transform, {
          position: [random() * 2, random() * 2, random()],
          rotation: euler(0, 0, random() * 360),
          scale: [scale(), scale(), 1],
        });
      // Points all over the first's texels, looked up in the second: first well inside both, then with a margin around both.
      const intoSecond = mat4.multiply(
        [],
        mat4.invert([], worldMatrix(world, sprites[1])),
        worldMatrix(world, sprites[0]),
      );
      const solid = (texels, x, y, margin) =>
        [-margin, margin].some((dx) =>
          [-margin, margin].some((dy) => texels[Math.floor(dy - y)]?.[Math.floor(x + dx)] === '#'),
        );
      const meet = (margin) => {
        for (let x = -0.175; x < 5.2; x += 0.05) {
          for (let y = 0.175; y > -4.2; y -= 0.05)
            if (
              solid(rows[0], x, y, margin) &&
              solid(rows[1], ...vec3.transformMat4([], [x, y, 0], intoSecond).slice(0, 2), margin)
            )
              return true;
        }
        return false;
      };
      const result = overlaps(world, ...sprites);
      outcomes[result]++;
      expect(meet(result ? 0.12 : 0), `round ${round}`).toBe(result);
    }
    expect(Math.min(outcomes.true, outcomes.false)).toBeGreaterThan(40);
  });

  test('a picture follows an update of its texture, and meets circles', async () => {
    const { world, ball } = await arena();
    const texture = picture(['###', '#.#', '###']);
    const [ring, dot] = [world.spawn(Sprite({ texture }), Collider({ shape: 'pixels' })), ball([0, 0, 9], 0.45)];
    expect(overlaps(world, ring, dot)).toBe(false);
    texture.data.fill(255);
    texture.update();
    expect(overlaps(world, dot, ring)).toBe(true);
  });
});

describe('events', () => {
  test('come once, ends first, in ascending order, with the normal and the depth', async () => {
    const { engine, world, log, block, ball, put } = await arena();
    const [a, b, c] = [ball([0, 0.9, 0]), block([0, 0, 0]), ball([0, 1.8, 0])];
    const starts = [];
    world.on('collisionstart', ({ normal, depth }) => starts.push(...normal, depth));
    engine.step(3);
    expectNear(starts, [0, -1, 0, 0.1, 0, 1, 0, 0.1]);
    put(c, [0, -0.8, 0]);
    engine.step(3);
    world.despawn(b);
    engine.step();
    expect(log).toEqual([`+${a},${b}`, `+${a},${c}`, `-${a},${c}`, `+${b},${c}`, `-${a},${b}`, `-${b},${c}`]);
  });

  test('an upright pair has the normal and depth that it has under a parent, where shapes are tested in full', async () => {
    const random = seeded(4);
    for (let round = 0; round < 60; round++) {
      const { engine, world } = await arena();
      const vector = () => [0, 1, 2].map(() => 0.2 + random());
      const parts = [0, 1].map((i) => [
        vector(),
        Collider({
          shape: (round >> i) & 1 ? 'box' : 'sphere',
          radius: 1,
          size: vector().map((side, axis) => (axis === 2 && round & 4 ? 0 : side + 1)),
        }),
      ]);
      const found = [];
      world.on('collisionstart', ({ normal, depth }) => found.push([...normal, depth]));
      for (const parent of [0, world.spawn(Transform({ position: [99, 0, 0] }))])
        for (const [position, collider] of parts) world.spawn(Transform({ position, parent }), collider);
      engine.step();
      expectNear(found[0], found[1]);
    }
  });

  test('need both masks to agree, and onCollision puts its components in order', async () => {
    const { engine, world, log, block } = await arena();
    const [Wall, Shot] = [defineComponent('Wall'), defineComponent('Shot')];
    const wall = block([0, 0, 0], [1, 1, 1], {}, { layer: 1, mask: 2 });
    const shot = block([0.5, 0, 0], [1, 1, 1], {}, { layer: 2, mask: 1 });
    block([0, 0, 0], [1, 1, 1], {}, { layer: 4 });
    world.add(wall, Wall);
    world.add(shot, Shot);
    onCollision(world, Shot, Wall, ({ a, normal }) => {
      log.push([a, normal]);
      world.despawn(a);
    });
    engine.step();
    expect(log).toEqual(['+1,2', [shot, [-1, 0, 0]], '-1,2']);
    expect(queryBox(world, { min: [0, 0, 0], max: [1, 1, 1] }, { mask: 4 })).toEqual([3]);
  });

  test('the broad phase and region queries agree with brute force on random, changing scenes', async () => {
    await fc.assert(
      fc.asyncProperty(fc.nat(), async (seed) => {
        const { engine, world, log, block, ball, put } = await arena();
        const random = seeded(seed);
        const vector = (size) => [0, 1, 2].map(() => random() * size + 0.01);
        const makers = [
          () => block(vector(12), vector(random() < 0.1 ? 30 : 3), { rotation: euler(...vector(360)) }),
          () => ball(vector(12), random() + 0.1),
          () => block(vector(12), vector(3), { scale: [-1, 1, 2] }, { offset: vector(1) }),
          () =>
            world.spawn(
              Transform({ position: vector(12) }),
              Sprite(),
              Collider({ shape: random() < 0.5 ? 'box' : 'sphere' }),
            ),
          () =>
            world.spawn(
              Transform({ position: vector(12), rotation: euler(0, 0, random() * 360) }),
              Sprite(),
              Collider(),
            ),
        ];
        for (let i = 0; i < 60; i++) makers[i % 5]();
        const touching = new Set();
        for (let step = 0; step < 20; step++) {
          // Most drift, so that pairs are kept from step to step; a few jump, and now and then many.
          for (const e of world.query(Collider)) {
            const drifted = worldPosition(world, e).map((value, axis) => value + 0.05 * Math.sin(e + axis));
            put(e, random() < (step % 7 === 6 ? 0.5 : 0.02) ? vector(12) : drifted);
          }
          if (step % 2) world.despawn(world.query(Collider)[step]);
          if (step % 3) makers[step % 5]();
          engine.step();
          for (const entry of log.splice(0)) touching[entry[0] === '+' ? 'add' : 'delete'](entry.slice(1));
          const all = world.query(Collider);
          const expected = all.flatMap((a) =>
            all.filter((b) => a < b && overlaps(world, a, b)).map((b) => `${a},${b}`),
          );
          expect([expected.length > 5, [...touching].sort()]).toEqual([true, expected.sort()]);
          const probe = ball(vector(12), 3);
          expect(querySphere(world, worldPosition(world, probe), 3)).toEqual(
            world.query(Collider).filter((e) => overlaps(world, probe, e)),
          );
          world.despawn(probe);
        }
      }),
      { seed: 11, numRuns: 6 },
    );
  });

  test('between refits, boxes that jump, grow, come and go are paired as brute force pairs them, far from the origin too', () => {
    fc.assert(
      fc.property(fc.nat(), fc.constantFrom(0, 1e6 / 3), (seed, origin) => {
        const random = seeded(seed);
        const summaries = new Summaries(600);
        const boxes = summaries.floats;
        const broadPhase = new BroadPhase(600, summaries);
        const ids = Array.from({ length: 600 }, (_, i) => i + 1);
        const absent = new Set(ids.slice(560));
        const place = (e) => {
          // On a lattice of thirds, many boxes just touch, where a float rounded inwards would lose the pair.
          const least = [0, 1, 2].map(() => Math.floor(random() * 45));
          const box = [...least, ...least.map((side) => side + 1 + Math.floor(random() * 5))];
          boxes.set(
            box.map((side) => origin + side / 3),
            e * SUMMARY,
          );
          if (random() < 0.05) [boxes[e * SUMMARY + 2], boxes[e * SUMMARY + 5]] = [-Infinity, Infinity];
        };
        ids.forEach(place);
        for (let step = 0; step < 25; step++) {
          for (const e of ids) {
            if (random() < 0.004) place(e);
            if (random() < 0.004 && !absent.delete(e)) absent.add(e);
            if (e % 40 === 0) boxes[e * SUMMARY + 3] += 0.05;
          }
          const present = ids.filter((e) => !absent.has(e));
          broadPhase.update(present);
          const found = [];
          broadPhase.pairs((a, b) => found.push(`${a},${b}`));
          const meeting = (a) => present.filter((b) => boxesOverlap(boxes, a * SUMMARY, boxes, b * SUMMARY));
          expect(found.join(' ')).toBe(
            present.flatMap((a) => meeting(a).flatMap((b) => (a < b ? `${a},${b}` : []))).join(' '),
          );
          const near = [];
          broadPhase.search(boxes.subarray(present[step] * SUMMARY), (e) => near.push(e));
          expect(near.sort((a, b) => a - b)).toEqual(meeting(present[step]));
        }
      }),
      { seed: 5, numRuns: 4 },
    );
  });

  test('an entity that a listener despawns starts no more collisions', async () => {
    const { engine, world, log, ball } = await arena();
    const [bullet] = [ball([0, 0, 0]), ball([0.9, 0, 0]), ball([-0.9, 0, 0])];
    world.on('collisionstart', () => world.despawn(bullet));
    engine.step(2);
    expect(log).toEqual(['+1,2', '-1,2']);
  });

  test('queries within one system see what it spawns, sets and carries', async () => {
    const { engine, world, block, put } = await arena();
    const parent = world.spawn(Transform());
    const [moved, carried] = [block([0, 0, 0]), block([0, 0, 0], [1, 1, 1], { parent })];
    const found = [];
    world.addSystem('step', () => {
      for (const change of [
        () => {},
        () => put(moved, [50, 0, 0]),
        () => block([50, 0, 0]),
        () => put(parent, [50, 0, 0]),
      ]) {
        change();
        found.push(querySphere(world, [50, 0, 0], 1));
      }
    });
    engine.step();
    expect(found).toEqual([[], [moved], [moved, 4], [moved, carried, 4]]);
  });

  test.each([
    [
      'a huge floor',
      (i) =>
        i === 0
          ? [-1e5, -1, -1e5, 1e5, 0, 1e5]
          : [(i % 64) * 2, 0, (i >> 6) * 2, (i % 64) * 2 + 1, 1, (i >> 6) * 2 + 1],
    ],
    ['a stack of long planks', (i) => [0, i, 0, 1000, i + 1, 1]],
  ])('%s takes a few comparisons a box', (_, boxOf) => {
    const tree = new Bvh();
    tree.build(Array.from({ length: 4096 }, (_each, i) => boxOf(i)).flat(), 4096);
    let pairs = 0;
    expect(tree.pairs(() => pairs++)).toBeLessThan(4096 * 12);
    expect(pairs).toBe(4095);
  });
});

describe('moveAndSlide', () => {
  test('nothing escapes a thin-walled room, at any speed', async () => {
    await fc.assert(
      fc.asyncProperty(fc.nat(), fc.boolean(), fc.constantFrom(0, 1), async (seed, round, bounce) => {
        const { world, block, ball } = await arena();
        const random = seeded(seed);
        const parent = world.spawn(Transform({ rotation: euler(random() * 90, random() * 90, 0) }));
        const walls = [0, 1, 2].flatMap((axis) =>
          [-3, 3].map((side) => block([0, 0, 0].with(axis, side), [7, 7, 7].with(axis, 0.001), { parent })),
        );
        const e = round ? ball([0, 0, 0], 0.2) : block([0, 0, 0], [0.3, 0.6, 0.2], { rotation: euler(10, 20, 30) });
        for (let i = 0; i < 40; i++) {
          moveAndSlide(
            world,
            e,
            [0, 1, 2].map(() => (random() - 0.5) * 10 ** (1 + (i % 5))),
            { bounce },
          );
          const inRoom = vec3.transformMat4([], worldPosition(world, e), mat4.invert([], worldMatrix(world, parent)));
          expect([Math.max(...inRoom.map(Math.abs)) < 3, walls.some((wall) => overlaps(world, e, wall))]).toEqual([
            true,
            false,
          ]);
        }
      }),
      { seed: 12, numRuns: 30 },
    );
  });

  test('a ball is reflected with the rest of its travel', async () => {
    const { world, block, ball } = await arena();
    const [wall, e] = [block([3, 0, 0], [1, 99, 99]), ball([0, 0, 0])];
    const { velocity, hits } = moveAndSlide(world, e, [180, 60, 0], { bounce: 1 });
    expectNear([...worldPosition(world, e), ...velocity], [1, 1, 0, -180, 60, 0], 1e-3);
    expect(hits).toEqual([{ entity: wall, normal: [-1, 0, 0] }]);
  });

  test.each([
    [1, 1],
    [16, 0],
  ])('a character %d across runs over the seams of tiles, through a sensor and up to a wall', async (unit, depth) => {
    const { world, block } = await arena();
    const size = [unit, unit, depth];
    for (let i = 0; i < 30; i++) block([(100 + i) * unit, -unit, 0], size);
    block([110 * unit, 0, 0], size, {}, { sensor: true });
    block([125 * unit, 0, 0], size);
    const e = block([100 * unit, 0, 0], size);
    let fall = 0;
    for (let i = 1; i <= 300; i++) {
      const { velocity, ground } = moveAndSlide(world, e, [6 * unit, fall - 0.4 * unit, 0]);
      fall = velocity[1];
      expect(ground).not.toBe(0);
      expectNear(worldPosition(world, e), [Math.min(124, 100 + i / 10) * unit, 0, 0], unit / 200);
    }
  });

  test.each([
    [30, false],
    [60, true],
  ])('on a slope of %d degrees, sliding is %s', async (degrees, slides) => {
    const { world, block, ball } = await arena();
    block([0, 0, 0], [99, 0.01, 9], { rotation: euler(0, 0, degrees) });
    const e = ball([0, 1.5, 0]);
    for (let i = 0; i < 200; i++) moveAndSlide(world, e, [0, -3, 0]);
    expect(Math.abs(worldPosition(world, e)[0]) > 1e-3).toBe(slides);
  });

  /** Runs a character under gravity, and returns how many steps it spent off the ground. */
  function run(world, e, steps, speed, options = {}, each = () => {}) {
    let airborne = 0;
    for (let i = 0, fall = 0; i < steps; i++) {
      each();
      const { velocity, ground } = moveAndSlide(world, e, [speed(i), fall - 9.8 / 60, 0], options);
      fall = velocity[1];
      airborne += Number(ground === 0);
    }
    return airborne;
  }

  test.each([50, 75, 85])('a run does not climb a slope of %d degrees', async (degrees) => {
    const { world, block } = await arena();
    block([0, -1, 0], [99, 1, 9]);
    block([3, -0.5, 0], [99, 0.01, 9], { rotation: euler(0, 0, degrees) });
    const e = block([0, 0, 0]);
    run(world, e, 180, () => 6);
    expectNear(worldPosition(world, e), [2.5, 0, 0], 0.02);
  });

  test('it keeps its feet up and down a slope, on a falling lift, and far from the origin', async () => {
    const { world, block, put } = await arena();
    block([0, 0, 0], [99, 0.01, 9], { rotation: euler(0, 0, 30) });
    const walker = block([0, 0.8, 0]);
    run(world, walker, 20, () => 0);
    expect(run(world, walker, 180, (i) => [6, 0, -6][Math.floor(i / 60)])).toBe(0);
    const [lift, rider] = [block([8000, -1, 0]), block([8000, 0, 0])];
    expect(run(world, rider, 60, () => 0)).toBe(0);
    expect(
      run(
        world,
        rider,
        60,
        () => 0,
        { snap: 0.1 },
        () => put(lift, [8000, worldPosition(world, lift)[1] - 2 / 60, 0]),
      ),
    ).toBe(0);
  });

  test('being crushed does not put it through the floor', async () => {
    const { world, block, put } = await arena();
    block([0, -0.6, 0], [99, 0.2, 99]);
    const [press, e] = [block([0, 6, 0], [9, 9, 9]), block([0, 0, 0])];
    run(
      world,
      e,
      100,
      () => 0,
      {},
      () => put(press, [0, worldPosition(world, press)[1] - 0.03, 0]),
    );
    expectNear([worldPosition(world, e)[1]], [0], 0.01);
  });

  test('it is pushed out of what moved into it, lands on the texels of a picture, and moves in world space under a parent', async () => {
    const { world, block } = await arena();
    world.spawn(Sprite({ texture: picture(['#...#', '#...#', '#####']) }), Collider({ shape: 'pixels' }));
    const e = block([0, 2, 0], [0.25, 0.25, 0], {
      parent: world.spawn(Transform({ scale: [2, 2, 2], rotation: euler(0, 0, 180), position: [0, 9, 0] })),
    });
    moveAndSlide(world, e, [0, -6000, 0]);
    expectNear(worldPosition(world, e), [0, -0.25, 0], 1e-3);
    block([0.6, 0.4, 0], [1, 1.8, 0]);
    moveAndSlide(world, e, [0, 0, 0]);
    expectNear(worldPosition(world, e), [-0.15, -0.25, 0], 1e-3);
  });
});

test('bad input is named', async () => {
  const { engine, world } = await arena();
  expectError(
    () => world.spawn(Collider({ size: [0, 0, 0] })),
    'invalid-value',
    /Collider: its size must be above zero/,
  );
  expectError(() => Collider({ shape: 'sphere', radius: 0 }), 'invalid-value', /Collider.radius/);
  expectError(() => overlaps(world, world.spawn(), world.spawn()), 'missing-component', /no Collider/);
  const e = world.spawn(Collider());
  expectError(() => engine.step(), 'system-failed', /Collider of entity 3 has no size/);
  world.set(e, Collider, { shape: 'pixels' });
  expectError(() => overlaps(world, e, e), 'missing-component', /no Sprite/);
  const bare = await simulate();
  expectError(() => bare.world.spawn(Collider()), 'missing-plugin', /Collider needs the collisions\(\) plugin/);
  expectError(() => querySphere(bare.world, [0, 0, 0], 1), 'missing-plugin', /collisions\(\)/);
});
