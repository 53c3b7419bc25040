import { vec3 } from 'gl-matrix';
import { describe, expect, test } from 'vitest';
import {
  Animator,
  after,
  animation,
  bezierPath,
  catmullRomPath,
  createClip,
  createTexture,
  defineComponent,
  ellipsePath,
  euler,
  every,
  Flipbook,
  FollowPath,
  group,
  Material,
  Name,
  play,
  Spin,
  Sprite,
  Static,
  sequence,
  Transform,
  tween,
  Velocity,
} from 'windhover';
import { easingFunction } from '../../engine/math/easing.js';
import { Poses } from '../../systems/transform/poses.js';
import { onDisplay } from '../support/display.js';
import { expectError, expectNear, simulate } from '../support/worlds.js';

const Dial = defineComponent('Dial', { value: 0, other: 0, label: '' });

async function animated(...parts) {
  const { engine, world } = await simulate({ plugins: [animation()], stepRate: 100 });
  const e = world.spawn(Transform(), Dial(), ...parts);
  const ends = [];
  world.on('animationend', ({ kind }) => ends.push(`${kind} ${world.time.elapsed}`));
  /** The dial at each of these times. */
  const at = (...times) =>
    times.map((time) => {
      engine.advance(time - world.time.elapsed);
      return world.get(e, Dial).value;
    });
  return {
    engine,
    world,
    e,
    at,
    ends,
    to: (value, options = {}) => tween(e, Dial, { value }, { duration: 1, ...options }),
  };
}

describe('tweens', () => {
  test("move the user's own field from where it is when they begin, end exactly, and say so once", async () => {
    const { world, e, at, to, ends } = await animated();
    const playback = play(world, to(0.3, { delay: 0.5 }), { onComplete: () => ends.push('done') });
    at(0.2);
    world.set(e, Dial, { value: 0.1 });
    expectNear(at(0.4, 1), [0.1, 0.2]);
    expect([at(1.5, 3), ends, playback.playing]).toEqual([[0.3, 0.3], ['done', 'playback 1.5'], false]);
  });

  test('blend vectors, rotations along their arc, and colours in linear light', async () => {
    const { world, e, at } = await animated(Material({ color: 'red' }));
    play(
      world,
      group([
        tween(e, Transform, { position: [4, 8, 0], rotation: euler(0, 120, 0) }, { duration: 1 }),
        tween(e, Material, { color: 'blue' }, { duration: 1 }),
      ]),
    );
    at(0.25);
    const { position, rotation } = world.get(e, Transform);
    expectNear(
      [...position, ...rotation, ...world.store(Material).color.subarray(e * 3, e * 3 + 3)],
      [1, 2, 0, ...euler(0, 30, 0), 0.75, 0, 0.25],
    );
  });

  test('every easing runs from 0 to 1, and an overshoot stays within the limits of its field', async () => {
    for (const curve of ['Quad', 'Cubic', 'Quart', 'Sine', 'Expo', 'Circ', 'Back', 'Elastic', 'Bounce']) {
      for (const form of ['in', 'out', 'inOut']) expectNear([0, 1].map(easingFunction(form + curve)), [0, 1]);
      expectNear([easingFunction(`inOut${curve}`)(0.5)], [0.5]);
    }
    const { world, e, at, to } = await animated(Material({ opacity: 0 }));
    play(
      world,
      group([to(1, { ease: 'outQuad' }), tween(e, Material, { opacity: 1 }, { duration: 1, ease: 'outBack' })]),
    );
    expectNear([...at(0.5), world.get(e, Material).opacity], [0.75, 1]);
  });

  test.each([
    [{ repeat: 1 }, [2, 2, 8, 8], 2],
    [{ pingPong: true }, [2, 6, 0, 0], 2],
    [{ pingPong: true, repeat: 2 }, [2, 6, 2, 8], 3],
  ])('with %j', async (timing, values, end) => {
    const { world, at, to, ends } = await animated();
    play(world, to(8, timing));
    expectNear(at(0.25, 1.25, 2.25, 9), values);
    expect(ends).toEqual([`playback ${end}`]);
  });

  test('a sequence carries time over between its steps, and calls each function once a play', async () => {
    const { world, at, to } = await animated();
    const calls = [];
    const note = (name) => () => calls.push(`${name} ${world.time.elapsed}`);
    play(
      world,
      sequence([note('a'), to(10, { duration: 0.005 }), 0.495, note('b'), to(20, { duration: 0.5 }), note('c')], {
        repeat: 1,
      }),
    );
    expectNear(at(0.01, 0.75, 1.25, 1.75, 5), [10, 15, 10, 15, 20]);
    expect(calls).toEqual(['a 0.01', 'b 0.5', 'c 1', 'a 1', 'b 1.5', 'c 2']);
  });

  test('a sequence plays backwards in a ping-pong, and one description can be played again', async () => {
    const { world, e, at, to } = await animated();
    const there = sequence([to(10), to(30)], { pingPong: true });
    play(world, there);
    expectNear(at(1.5, 2.5, 3.5, 4), [20, 20, 5, 0]);
    world.set(e, Dial, { value: 4 });
    play(world, there);
    expectNear(at(4.5), [7]);
  });

  test('a later tween takes over only its own field', async () => {
    const { world, e, at, to } = await animated();
    play(world, tween(e, Dial, { value: 100, other: 100 }, { duration: 10 }));
    at(1);
    const endless = play(world, to(0, { repeat: Infinity }));
    at(1.5);
    play(world, to(-1));
    expectNear([...at(5), world.get(e, Dial).other], [-1, 50]);
    expect(endless.playing).toBe(false);
  });

  test('a looping sequence does not take a field back', async () => {
    const { world, at, to } = await animated();
    play(world, sequence([to(1), to(0)], { repeat: Infinity }));
    at(0.5);
    play(world, to(50));
    expect(at(9)).toEqual([50]);
  });

  test('start values show at once unless there is a delay, and nothing is called after a stop', async () => {
    const { world, e, at, to, ends } = await animated();
    play(world, to(9, { from: { value: 7 }, delay: 5 }));
    play(world, tween(e, Dial, {}, { from: { other: 3 } }));
    const playback = play(world, sequence([() => playback.stop(), () => ends.push('late')]));
    expect(world.get(e, Dial)).toMatchObject({ value: 0, other: 3 });
    at(1);
    expect([world.get(e, Dial).other, ends]).toEqual([0, ['playback 0.3']]);
  });

  test('follow their own speed and the time scale, and can be stopped', async () => {
    const { engine, world, e, to, ends } = await animated();
    const playback = play(world, to(100));
    playback.speed = 0.5;
    world.time.scale = 0.2;
    engine.advance(1);
    playback.stop();
    engine.advance(100);
    expect([Math.round(world.get(e, Dial).value), ends]).toEqual([10, []]);
  });

  test("a despawn cancels its entity's, and spares whoever gets its id", async () => {
    const { engine, world, e, to, ends } = await animated();
    const playback = play(world, sequence([to(5), () => ends.push('called')]));
    after(world, 1, () => ends.push('timer'), { owner: e });
    engine.step();
    world.despawn(e);
    engine.step();
    expect(world.spawn(Dial())).toBe(e);
    engine.advance(3);
    expect([playback.playing, world.get(e, Dial).value, ends]).toEqual([false, 0, []]);
  });

  test('show on a Static entity', async () => {
    const { world, e, at } = await animated(Static());
    at(0.1);
    play(world, tween(e, Transform, { position: [3, 0, 0] }));
    at(1);
    expect(world.resource(Poses).matrices[e * 12 + 3]).toBe(3);
  });

  test('bad input is named', async () => {
    const { world, e, to } = await animated();
    expectError(() => to(1, { ease: 'easeOut' }), 'invalid-value', /easing must be one of 'linear'.*"easeOut"/);
    expectError(() => tween(e, Dial, { vlaue: 1 }), 'unknown-field', /Dial has no field "vlaue"/);
    expectError(() => tween(e, Dial, { label: 'x' }), 'invalid-value', /Dial.label cannot be animated/);
    expectError(() => to(Number.NaN), 'invalid-value', /Dial.value/);
    expectError(() => to(1, { duration: 0, repeat: Infinity }), 'invalid-value', /duration/);
    expectError(() => play(world, tween(e, Material, { opacity: 0 })), 'missing-component', /no Material/);
    expectError(() => play(world, tween(99, Dial, { value: 0 })), 'dead-entity', /99/);
    const bare = await simulate();
    for (const use of [
      () => play(bare.world, to(1)),
      () => after(bare.world, 1, () => {}),
      () => bare.world.spawn(Spin()),
    ]) {
      expectError(use, 'missing-plugin', /needs the animation\(\) plugin/);
    }
  });
});

describe('timers', () => {
  test('run on simulated time, in order, with no drift', async () => {
    const { engine, world } = await animated();
    const log = [];
    let ticks = 0;
    every(world, 0.003, () => ticks++);
    after(world, 0.3, () => log.push(`first ${world.time.elapsed}`));
    after(world, 0.3, () => cancel());
    const cancel = after(world, 0.3, () => log.push('cancelled'));
    after(world, 0.1, () => after(world, 0, () => log.push(`nested ${world.time.elapsed}`)));
    engine.advance(30);
    expect([log, ticks]).toEqual([['nested 0.11', 'first 0.3'], 10_000]);
  });

  test('an on-demand engine sleeps after a tween and until a timer, and wakes on its very step', async () => {
    const display = await onDisplay({ render: 'on-demand', plugins: [animation()] });
    const { world } = display;
    const e = world.spawn(Dial());
    play(world, tween(e, Dial, { value: 1 }, { delay: 0.2, duration: 0.3 }));
    display.run(1);
    expect([world.get(e, Dial).value, display.quiet()]).toEqual([1, true]);
    const fired = [];
    world.invalidate();
    const start = world.time.elapsed;
    for (const seconds of [20, 50]) after(world, seconds, () => fired.push(world.time.elapsed - start));
    display.frames.length = 0;
    display.run(60);
    expectNear(fired, [20, 50], 1e-9);
    expect([display.frames.length < 20, display.quiet()]).toEqual([true, true]);
  });
});

describe('clips', () => {
  const track = (values, rest = {}) => ({
    component: Dial,
    field: 'value',
    times: values.map((_, i) => i),
    values,
    ...rest,
  });

  test.each([
    ['step', [0, 10, 10, 40]],
    ['linear', [5, 10, 25, 40]],
    // Hermite at the middle of a span is its mean, plus an eighth of the first slope less the second.
    ['cubic', [5 - 20 / 8, 10, 25 + 20 / 8, 40]],
  ])('interpolate by %s, and end once', async (interpolation, values) => {
    const { at, ends } = await animated(
      Animator({ clip: createClip([track([0, 10, 40], { interpolation })]), mode: 'once' }),
    );
    expectNear(at(0.5, 1, 1.5, 7), values);
    expect(ends).toEqual(['clip 2']);
  });

  test('loop, reach named children, and keep cubic rotations of unit length', async () => {
    const clip = createClip([
      track([0, 10]),
      {
        target: 'arm',
        component: Transform,
        field: 'rotation',
        times: [0, 1],
        values: [euler(0, 0, 0), euler(0, 0, 160)],
        interpolation: 'cubic',
      },
    ]);
    const { world, e, at } = await animated(Animator({ clip }));
    const arm = world.spawn(Transform({ parent: world.spawn(Transform({ parent: e })) }), Name({ value: 'arm' }));
    expectNear([...at(3.5), ...world.get(arm, Transform).rotation], [5, ...euler(0, 0, 80)]);
  });

  test('cross-fade, also in the middle of a fade, and fade unused fields back to rest', async () => {
    const [low, high, none] = [
      createClip([track([10]), track([6], { field: 'other' })]),
      createClip([track([30])]),
      createClip([track([0])]),
    ];
    const { world, e, at } = await animated(Animator({ clip: low, fade: 1 }));
    at(1);
    world.set(e, Animator, { clip: high });
    expectNear([...at(1.5), world.get(e, Dial).other], [20, 3]);
    world.set(e, Animator, { clip: none });
    expectNear([...at(1.51, 2, 3), world.get(e, Dial).other], [20.2 * 0.99, 15, 0, 0]);
  });

  test('bad tracks are named', async () => {
    expectError(
      () => createClip([track([0, 1], { times: [1, 1] })]),
      'invalid-value',
      /Time 1 of the track for Dial.value/,
    );
    expectError(() => createClip([track([0, 1], { values: [0] })]), 'invalid-value', /one for each time/);
    const { engine } = await animated(Animator({ clip: createClip([track([0], { target: 'tail' })]) }));
    expectError(() => engine.step(), 'system-failed', /"tail"/);
  });
});

describe('paths', () => {
  const points = [
    [0, 0, 0],
    [0.1, 0, 0],
    [5, 4, 1],
    [9, 0, 0],
  ];

  test.each([
    ['Bezier', bezierPath(points)],
    ['Catmull-Rom', catmullRomPath(points)],
    ['elliptical', ellipsePath({ radii: [6, 1.5] })],
  ])('a %s one is followed at an even speed, facing forward', async (_, path) => {
    const { engine, world, e } = await animated(FollowPath({ path, speed: 2, face: '-z' }));
    let last = path.pointAt(0);
    for (let i = 0; i < 400; i++) {
      engine.step();
      const { position, rotation } = world.get(e, Transform);
      const moved = vec3.sub([], position, last);
      expect(Math.abs(vec3.length(moved) / 0.02 - 1)).toBeLessThan(0.03);
      expect(vec3.dot(vec3.normalize(moved, moved), vec3.transformQuat([], [0, 0, -1], rotation))).toBeGreaterThan(
        0.99,
      );
      last = position;
    }
  });

  test('have their true lengths, and a Catmull-Rom passes through its points', () => {
    expectNear(
      [
        ellipsePath({ radii: [2, 2] }).length,
        bezierPath([
          [0, 0, 0],
          [3, 4, 0],
        ]).length,
      ],
      [4 * Math.PI, 5],
      1e-3,
    );
    const loop = catmullRomPath(
      [
        [1, 0, 0],
        [0, 1, 0],
        [-1, 0, 0],
        [0, -1, 0],
      ],
      { closed: true },
    );
    expectNear(
      [1, 2, 4].flatMap((quarter) => loop.pointAt((loop.length * quarter) / 4)),
      [0, 1, 0, -1, 0, 0, 1, 0, 0],
    );
    expectError(() => bezierPath([...points, [1, 1, 1]]), 'invalid-value', /3n \+ 1/);
    expectError(() => catmullRomPath([points[0], points[0]]), 'invalid-value', /no length/);
  });

  test.each([
    ['once', 2, 0, ['path 2']],
    ['loop', 0.5, 0, []],
    ['ping-pong', 1.5, 180, []],
  ])('in mode %s', async (mode, x, degrees, events) => {
    const { world, e, at, ends } = await animated(
      FollowPath({
        path: bezierPath([
          [0, 0, 0],
          [2, 0, 0],
        ]),
        mode,
        face: '+x',
      }),
    );
    at(2.5);
    const { position, rotation } = world.get(e, Transform);
    expectNear([position[0], ...rotation.map(Math.abs)], [x, ...euler(0, 0, degrees)]);
    expect(ends).toEqual(events);
  });

  test('one that has ended leaves the Transform alone, and a new one starts from its beginning', async () => {
    const { world, e, at } = await animated(
      FollowPath({
        path: bezierPath([
          [0, 0, 0],
          [1, 0, 0],
        ]),
        mode: 'once',
      }),
    );
    at(2);
    world.set(e, Transform, { position: [0, 7, 0] });
    at(3);
    expectNear(world.get(e, Transform).position, [0, 7, 0]);
    world.set(e, FollowPath, {
      path: bezierPath([
        [0, 0, 0],
        [0, 0, 9],
      ]),
    });
    at(3.5);
    expectNear(world.get(e, Transform).position, [0, 0, 0.5]);
  });
});

test('Velocity and Spin are steady', async () => {
  const { world, e, at } = await animated(Velocity({ linear: [1, -2, 0] }), Spin({ axis: [0, 0, 5], speed: 40 }));
  at(2);
  const { position, rotation } = world.get(e, Transform);
  expectNear([...position, ...rotation], [2, -4, 0, ...euler(0, 0, 80)], 1e-4);
});

test.each([
  ['loop', '01201201', []],
  ['ping-pong', '01210121', []],
  ['once', '01222222', ['flipbook 0.3']],
])('a flipbook in mode %s', async (mode, order, events) => {
  const frames = [1, 2, 3].map((width) => createTexture({ width, height: 1, data: new Uint8Array(width * 4) }));
  const { world, e, at, ends } = await animated(Sprite(), Flipbook({ frames, fps: 10, mode }));
  const shown = [...order].map((_, i) => at(i / 10) && frames.indexOf(world.get(e, Sprite).texture));
  expect([shown.join(''), ends]).toEqual([order, events]);
  world.set(e, Flipbook, { frames: frames.toReversed() });
  expect(world.get(e, Sprite).size).toEqual([3, 1]);
});
