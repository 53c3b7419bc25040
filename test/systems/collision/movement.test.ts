import { describe, expect, test } from 'vitest';
import {
  animation,
  collisions,
  defineComponent,
  euler,
  moveAndSlide,
  onCollision,
  overlaps,
  play,
  Spin,
  Transform,
  teleport,
  tween,
  Velocity,
} from 'windhover';
import { hashWorld } from '../../../engine/replay/hash.js';
import { expectError, expectNear, seeded } from '../../support/worlds.js';
import { course, MOVERS } from './course.js';

const SHAPES = Object.keys(MOVERS);
const animated = (scene = {}) => course({ plugins: [collisions(), animation()], ...scene });
const Crate = defineComponent('Crate');

describe('slopes', () => {
  test.each(SHAPES)('a %s keeps its feet over a hill, and is still against a wall on a slope', async (shape) => {
    const { engine, spawn, slab, walker, at } = await course();
    // biome-ignore format: a table
    const line = [[-2, 0], [1, 0], [3, 2], [4, 2], [6, 0], [7, 0], [13, 3]];
    for (let i = 1; i < line.length; i++) spawn([0, 0], { points: [line[i - 1], line[i]] });
    slab(10, 11, 0, 9);
    const hero = spawn([0, 0.5], MOVERS[shape]());
    const state = walker(hero, 6.3);
    engine.step(95);
    const leaning = at(hero);
    for (let i = 0; i < 10; i++) {
      engine.step();
      expectNear(at(hero), leaning, 1e-3);
    }
    expectNear([state.airborne, leaning[0]], [0, 9.5], 1e-3);
  });
});

describe('one-way platforms', () => {
  // biome-ignore format: a table
  const PLATFORMS = {
    box: { size: [2, 0.5, 0], offset: [0, -0.25, 0] },
    segment: { points: [[-1, 0], [1, 0]] },
    polygon: { points: [[-1, 0], [1, 0], [0, -0.5]] },
  };
  const cases = SHAPES.flatMap((shape) => Object.keys(PLATFORMS).map((platform) => [shape, platform]));

  test.each(cases)('a %s jumps through a %s, lands on it, and drops through it', async (shape, platform) => {
    const { engine, spawn, slab, walker, at } = await course();
    const floor = slab(-9, 9, -1, 0);
    const ledges = [-1, 1].map((x) => spawn([x, 2], { ...PLATFORMS[platform], oneWay: true }));
    const hero = spawn([0.1, 0.5], MOVERS[shape]());
    const state = walker(hero);
    // A jump at 8.8 rises 8.8² / 40 = 1.94, less a little for the steps: not quite through, so it must follow its arc back.
    state.fall = 8.8;
    for (let step = 1; step < 50; step++) {
      engine.step();
      expect(at(hero)[1]).toBeCloseTo(0.5 + (8.8 * step) / 60 - (10 * step * (step + 1)) / 3600, 4);
    }
    engine.step(5);
    state.fall = 10;
    engine.step(50);
    expect(ledges).toContain(state.moved.ground);
    expectNear(at(hero), [0.1, 2.5, 0], 1e-3);
    state.options = { drop: true };
    engine.step();
    state.options = {};
    engine.step(30);
    expect(state.moved.ground).toBe(floor);
  });

  test.each(SHAPES)('a %s climbs a one-way slope from its foot, and passes it from behind', async (shape) => {
    const { engine, spawn, slab, walker, at } = await course();
    const floor = slab(-9, 19, -1, 0);
    // biome-ignore format: a table
    for (let i = 0; i < 16; i++) spawn([i / 2, i / 4], { points: [[0, 0], [0.5, 0.25]], oneWay: true });
    const hero = spawn([5, 0.5], MOVERS[shape]());
    const state = walker(hero, -6);
    for (let step = 0; step < 60; step++) {
      // Hops bring it down among the segments' ends.
      if (state.moved?.ground && at(hero)[0] > 1.5) state.fall = 2.5;
      engine.step();
      expect(state.moved.hits.filter(({ entity }) => entity !== floor && at(hero)[0] > 0.7)).toEqual([]);
    }
    Object.assign(state, { speed: 6, airborne: 0 });
    engine.step(70);
    expect([state.airborne, at(hero)[1] > 3.4]).toEqual([0, true]);
    // Running downhill, it is some way before it falls as far as the slope does.
    Object.assign(state, { speed: -6, options: { drop: true } });
    engine.step();
    state.options = {};
    engine.step(36);
    expect(state.moved.ground).toBe(floor);
  });

  test('a drop lasts though one step of gravity is less than the skin, and stops at the next platform', async () => {
    const { engine, spawn, slab, walker } = await course({ stepRate: 480 });
    const [, lower] = [8000, 7999.5].map((top) => slab(-2, 2, top - 0.5, top, { oneWay: true }));
    const state = walker(spawn([0, 8000.5], MOVERS.box()), 0, { drop: true });
    engine.step();
    state.options = {};
    engine.step(130);
    expect(state.moved.ground).toBe(lower);
  });

  test('the solid side turns with the entity, in 3D too', async () => {
    const { world, spawn, at } = await course();
    world.set(spawn([0, 0, 0], { size: [4, 1, 4], oneWay: true }), Transform, { rotation: euler(90, 0, 0) });
    const ball = spawn([0, 0, -3], { radius: 0.5 });
    moveAndSlide(world, ball, [0, 0, 360]);
    expectNear(at(ball), [0, 0, 3]);
    moveAndSlide(world, ball, [0, 0, -360]);
    expectNear(at(ball), [0, 0, 1], 1e-3);
  });

  test.each([true, false])(
    'a rising one catches what falls on it, and can be dropped through (carry: %s)',
    async (carry) => {
      const { engine, spawn, slab, walker, at } = await animated();
      const lift = slab(-2, 2, -0.05, 0, { oneWay: true }, Velocity({ linear: [0, 5, 0] }));
      const hero = spawn([0, 2], MOVERS.box());
      const state = walker(hero, 0, { carry });
      engine.step(20);
      state.airborne = 0;
      engine.step(20);
      expect([state.airborne, state.moved.ground]).toEqual([0, lift]);
      state.options = { carry, drop: true };
      engine.step();
      state.options = { carry };
      engine.step(20);
      expect(at(hero)[1]).toBeLessThan(at(lift)[1] - 1);
    },
  );
});

describe('ground that carries', () => {
  const path = (seconds) => [3 * Math.sin(4 * seconds), 2 * Math.sin(9 * seconds)];
  const DRIVERS = {
    Velocity: (world, lift) => world.add(lift, Velocity({ linear: [2.3, -7, 0] })),
    tween: (world, lift) => play(world, tween(lift, Transform, { position: [-4, 6, 0] }, { duration: 0.5 })),
    set: (world, lift) =>
      world.addSystem('step', ({ time }) => world.set(lift, Transform, { position: path(time.elapsed) })),
    'a late raw write': (world, lift) =>
      world.addSystem('afterStep', ({ time }) => world.store(Transform).position.set(path(time.elapsed), lift * 3)),
    'its parent': (world, lift) =>
      world.set(lift, Transform, { parent: world.spawn(Transform(), Velocity({ linear: [-5, 4, 0] })) }),
  };

  test.each(Object.keys(DRIVERS))('a stack keeps its place in every step on a platform moved by %s', async (driver) => {
    const { engine, world, spawn, slab, walker, at } = await animated();
    const lift = slab(-2, 2, -0.5, 0.5);
    const [hero, crate] = [spawn([0.5, 2], MOVERS.capsule()), spawn([0.5, 1], MOVERS.box())];
    const states = [hero, crate].map((entity) => walker(entity, 0, { carry: true }));
    engine.step(2);
    DRIVERS[driver](world, lift);
    for (let step = 0; step < 40; step++) {
      engine.step();
      const offsets = [hero, crate].flatMap((entity) => at(entity).map((part, i) => part - at(lift)[i]));
      expectNear(offsets, [0.5, 2, 0, 0.5, 1, 0], 1e-3);
    }
    expect([Math.hypot(...at(lift)) > 1, ...states.map(({ airborne }) => airborne)]).toEqual([true, 0, 0]);
  });

  test('rounding far from the origin does not make it drift, and without the option it stays behind', async () => {
    const { engine, spawn, slab, walker, at } = await animated();
    const lift = slab(8000, 8400, -16, 0, {}, Velocity({ linear: [13.37, 0, 0] }));
    const [rider, other] = [8100, 8300].map((x) => spawn([x, 8], MOVERS.box(16)));
    walker(rider, 0, { carry: true }, 900);
    walker(other, 0, {}, 900);
    engine.step(200);
    expectNear([at(rider)[0] - at(lift)[0], at(other)[0]], [-100, 8300], 2e-3);
  });

  test('a turntable takes it round, and a see-saw keeps it on its feet', async () => {
    const { engine, world, spawn, slab, walker, at } = await animated();
    spawn([0, -0.5, 0], { size: [9, 1, 9] }, Spin({ speed: 90 }));
    const rider = spawn([3, 0.5, 0], MOVERS.capsule(1, 1));
    world.addSystem('step', () => moveAndSlide(world, rider, [0, -1, 0], { carry: true }));
    const plank = slab(44, 56, -0.5, 0.5);
    world.addSystem('animate', ({ time }) =>
      world.set(plank, Transform, { rotation: 30 * Math.sin(Math.PI * 2 * time.elapsed) }),
    );
    const sitters = [spawn([54, 1], MOVERS.box()), spawn([46, 1], MOVERS.circle())];
    const states = sitters.map((entity) => walker(entity, 0, { carry: true }));
    engine.step(60);
    expectNear(at(rider), [0, 0.5, -3], 2e-3);
    expectNear([...sitters.flatMap(at), ...states.map(({ airborne }) => airborne)], [54, 1, 0, 46, 1, 0, 0, 0], 0.06);
  });

  test('a wall scrapes it off, a teleport leaves it, and a child of the platform is not moved twice', async () => {
    const { engine, world, spawn, slab, walker, at } = await animated();
    const lift = slab(-9, 9, -1, 0, {}, Velocity({ linear: [6, 0, 0] }));
    slab(2, 3, 0.1, 5);
    const [blocked, child, left] = [0, -4, -7].map((x) => spawn([x, 0.5], MOVERS.box()));
    world.set(child, Transform, { parent: lift, position: [-4, 1] });
    for (const entity of [blocked, child, left]) walker(entity, 0, { carry: true });
    engine.step(30);
    expectNear(
      [blocked, child, left].map((entity) => at(entity)[0]),
      [1.5, -1, -4],
      1e-3,
    );
    world.remove(lift, Velocity);
    world.set(lift, Transform, { position: [-50, -0.5] });
    teleport(world, lift);
    engine.step();
    expectNear([at(left)[0]], [-4], 1e-3);
  });
});

describe('pushing and steps', () => {
  test.each(SHAPES.flatMap((shape) => [30, 240].map((rate) => [shape, rate])))(
    'a %s pushes a crate at its own speed until another crate stops it, at %d steps a second',
    async (shape, stepRate) => {
      const { engine, spawn, slab, walker, at } = await course({ stepRate });
      for (let x = -1; x < 9; x++) slab(x, x + 1, -1, 0);
      const [near, far] = [2, 5].map((x) => spawn([x, 0.5], MOVERS.box(), Crate));
      const hero = spawn([0, 0.5], MOVERS[shape]());
      const state = walker(hero, 4, { push: Crate });
      engine.step(stepRate / 2);
      expectNear([at(hero)[0], at(near)[0], state.moved.velocity[0]], [2, 3, 4], 1e-3);
      engine.step(stepRate / 2);
      expectNear(
        [...at(hero), ...at(near), ...at(far), state.moved.velocity[0]],
        [3, 0.5, 0, 4, 0.5, 0, 5, 0.5, 0, 0],
        1e-3,
      );
      expect(state.moved.hits.filter(({ entity }) => entity === near)).toEqual([{ entity: near, normal: [-1, 0, 0] }]);
    },
  );

  test('a crate goes up a ramp and stops at a wall; from above, only a top-down game pushes it', async () => {
    const { engine, world, spawn, slab, walker, at } = await course();
    slab(-9, 9, -1, 0);
    // biome-ignore format: a table
    spawn([3, 0], { points: [[0, 0], [4, 1], [9, 1], [9, 0]] });
    slab(10, 11, 0, 9);
    const crate = spawn([1.5, 0.5], MOVERS.box(), Crate);
    const hero = spawn([0, 0.5], MOVERS.box());
    walker(hero, 6, { push: Crate });
    engine.step(100);
    expectNear([...at(crate), ...at(hero)], [9.5, 1.5, 0, 8.5, 1.5, 0], 2e-3);

    const [box, pusher] = [spawn([50, 0], MOVERS.box(), Crate), spawn([50, 2], MOVERS.box())];
    expect(moveAndSlide(world, pusher, [0, -120], { push: Crate }).ground).toBe(box);
    moveAndSlide(world, pusher, [0, -120], { push: Crate, maxSlope: 0 });
    expectNear([at(box)[1], at(pusher)[1]], [-2, -1], 1e-3);
  });

  test.each(
    SHAPES.flatMap((shape) => [
      [shape, 20, 0],
      [shape, 120, 1],
    ]),
  )(
    'a %s walks up and down stairs at full speed, but not up a taller ledge (%d steps a second, depth %d)',
    async (shape, stepRate, depth) => {
      const { engine, spawn, walker, at } = await course({ stepRate });
      const block = (left, top) => spawn([left + 10, top - 2, 0], { size: [20, 4, 4 * depth] });
      block(-9, 0);
      for (let i = 1; i <= 4; i++) block(0.6 * i + 1, 0.3 * i);
      block(6, 1.2 + 0.32);
      const hero = spawn([0, 0.5], MOVERS[shape](1, depth));
      const state = walker(hero, 5, { stepHeight: 0.3 });
      engine.step(stepRate);
      expectNear(at(hero), [5, 1.7, 0], 0.01);
      engine.step(stepRate / 2);
      // A round foot of radius 0.5 meets an edge 0.32 high when it is sqrt(0.5² - 0.18²) from it.
      const stop = shape === 'box' ? 5.5 : 6 - Math.sqrt(0.25 - 0.18 ** 2);
      expectNear(at(hero), [stop, 1.7, 0], 0.01);
      state.speed = -5;
      engine.step(stepRate);
      expectNear([...at(hero), state.airborne], [stop - 5, 0.5, 0, 0], 0.01);
    },
  );

  test.each(SHAPES)(
    'a %s rests on the edge of a step, and takes none in the air, up a cliff or under a beam',
    async (shape) => {
      const { engine, spawn, slab, walker, at } = await course();
      slab(-9, 99, -1, 0);
      const tall = shape === 'capsule' ? 2 : 1;
      slab(1, 3, 0, 0.6);
      // biome-ignore format: a table
      spawn([11, 0], { points: [[0, 0], [1, 3], [1, 0]] });
      slab(21, 23, 0, 0.6);
      slab(19, 23, tall + 0.05, 5);
      slab(31, 33, 0, 20);
      const heroes = [
        [0, 0.5],
        [10, 0.5],
        [20, 0.5],
        [30.4, 20.3],
      ].map((position) => spawn(position, MOVERS[shape]()));
      const [first] = heroes.map((hero) => walker(hero, 1, { stepHeight: 0.6 }));
      engine.step(36);
      first.speed = 0;
      const perched = at(heroes[0]);
      engine.step(20);
      expectNear([...at(heroes[0]), first.airborne], [...perched, 0], 1e-3);
      // A round foot whose centre is 0.4 from the edge is 0.3 above it.
      expectNear(
        [perched[0], ...heroes.slice(0, 3).map((hero) => at(hero)[1])],
        [0.6, shape === 'box' ? 1.1 : 0.9, 0.5, 0.5],
        0.01,
      );
      expect(at(heroes[3])[1]).toBeLessThan(15);
    },
  );
});

describe('the events of a move', () => {
  const listen = (world) => {
    const log = [];
    world.on('collisionstart', ({ a, b }) => log.push(`+${a},${b}`));
    world.on('collisionend', ({ a, b }) => log.push(`-${a},${b}`));
    return log;
  };

  test.each(SHAPES)('start once while a %s stands and leans, and end when it leaves', async (shape) => {
    const { engine, world, spawn, slab, walker } = await course();
    const [floor, hero, wall] = [slab(-9, 9, -1, 0), spawn([0, 0.6], MOVERS[shape]()), slab(2, 3, 0.1, 9)];
    const sensor = slab(1, 2, 0.1, 9, { sensor: true, mask: 1 });
    walker(spawn([-5, 0.5], MOVERS.box()));
    const log = listen(world);
    const state = walker(hero, 3, { events: true });
    engine.step(40);
    state.speed = 0;
    engine.step(10);
    expect(log.splice(0)).toEqual([`+${floor},${hero}`, `+${hero},${sensor}`, `+${hero},${wall}`]);
    state.fall = 5;
    engine.step(5);
    state.speed = -1;
    engine.step(30);
    state.stop();
    world.despawn(hero);
    engine.step();
    expect(log).toEqual([
      `-${floor},${hero}`,
      `-${hero},${wall}`,
      `+${floor},${hero}`,
      `-${floor},${hero}`,
      `-${hero},${sensor}`,
    ]);
  });

  test('tell onCollision of a stomp, with the normal from the first to the second', async () => {
    const { engine, world, spawn, walker } = await course();
    const Hero = defineComponent('Hero');
    const [enemy, hero] = [spawn([0, 0], MOVERS.box(), Crate), spawn([0, 2], MOVERS.capsule(), Hero)];
    const heard = [];
    onCollision(world, Hero, Crate, (collision) => {
      heard.push(collision);
      world.despawn(collision.b);
    });
    const log = listen(world);
    walker(hero, 0, { events: true });
    engine.step(40);
    expect([heard, log]).toEqual([[{ a: hero, b: enemy, normal: [0, -1, 0], depth: 0 }], ['+1,2', '-1,2']]);
  });
});

test('whatever its shape, speed and options, nothing leaves a room of segments or ends inside what is in it', async () => {
  const { world, spawn, at } = await course();
  for (let seed = 0; seed < 20; seed++) {
    const random = seeded(seed);
    const [unit, far] = seed % 2 ? [16, 15_000] : [1, 0];
    const sides = 3 + (seed % 6);
    const turn = seed % 3 === 0 ? Math.PI / 4 : random() * 7;
    const corner = (i, radius) =>
      [Math.cos, Math.sin].map((wave) => radius * unit * wave(turn + (2 * Math.PI * i) / sides));
    const outline = (radius) => Array.from({ length: sides }, (_, i) => corner(i, radius));
    const walls = outline(9).map((point, i) => spawn([far, far], { points: [point, corner(i + 1, 9)] }));
    walls.push(spawn([far, far - 2 * unit], { points: outline(1) }));
    const inside = spawn([far, far], { points: outline(9), sensor: true });
    // biome-ignore format: a table
    const shapes = [...SHAPES.map((name) => MOVERS[name](unit)), { points: outline(0.5) }, { points: [[-unit, 0], [unit, 0]] }];
    const movers = [spawn([far, far], shapes[seed % 5]), spawn([far, far + 2.5 * unit], MOVERS.box(unit), Crate)];
    for (let i = 0; i < 30; i++) {
      const velocity = [0, 1].map(() => (random() - 0.55) * unit * 10 ** (i % 5));
      const options = [{}, { bounce: 1 }, { maxSlope: 0, push: Crate }, { stepHeight: unit / 2, push: Crate }][
        seed % 4
      ];
      moveAndSlide(world, movers[0], velocity, options);
      for (const mover of movers) {
        const isClear = !walls.some((wall) => overlaps(world, mover, wall)) && overlaps(world, mover, inside);
        if (!isClear) expect.fail(`seed ${seed}, move ${i}: ${mover} is at ${at(mover)}`);
      }
    }
    for (const entity of world.query()) world.despawn(entity);
  }
});

test('a game with every option plays the same however its steps are grouped into frames', async () => {
  const hashes = [];
  for (const group of [1, 6]) {
    const { engine, world, spawn, slab, walker } = await animated();
    slab(-9, 9, -1, 0, { oneWay: true }, Velocity({ linear: [1, 1, 0] }));
    slab(1, 2, 0, 0.4);
    walker(spawn([4, 0.5], MOVERS.box(), Crate), 0, { carry: true });
    walker(spawn([0, 0.5], MOVERS.capsule()), 4, { carry: true, events: true, push: Crate, stepHeight: 0.5 });
    for (let i = 0; i < 60; i += group) engine.step(group);
    hashes.push(hashWorld(world));
  }
  expect(hashes[0]).toBe(hashes[1]);
});

test('a velocity comes back in as many numbers as it had, and bad options are named', async () => {
  const { world, spawn, at } = await course();
  const hero = spawn([0, 0, 5], MOVERS.box());
  expect(
    [
      [60, 0],
      [0, 60, 0],
    ].map((velocity) => moveAndSlide(world, hero, velocity).velocity),
  ).toEqual([
    [60, 0],
    [0, 60, 0],
  ]);
  expectError(() => moveAndSlide(world, hero, [1]), 'invalid-value', /velocity must be 2 or 3 finite/);
  expectError(() => moveAndSlide(world, hero, [1, 0], { push: true }), 'invalid-value', /push must be the component/);
  expectError(() => moveAndSlide(world, hero, [1, 0], { stepHeight: -1 }), 'invalid-value', /stepHeight/);
  expectError(() => moveAndSlide(world, hero, [1, 0], { carry: 1 }), 'invalid-value', /carry must be true or false/);
  expect(at(hero)).toEqual([1, 1, 5]);
});
