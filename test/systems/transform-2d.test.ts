import { describe, expect, test } from 'vitest';
import {
  angleOf,
  animation,
  bezierPath,
  cameraControls,
  createClip,
  defineComponent,
  ellipsePath,
  euler,
  Follow,
  field,
  group,
  play,
  Sprite,
  Static,
  sequence,
  Transform,
  tween,
  Velocity,
} from 'windhover';
import { Jumps } from '../../systems/transform/jumps.js';
import { expectError, expectNear, simulate } from '../support/worlds.js';

async function open(transform = {}) {
  const { engine, world } = await simulate({ plugins: [animation(), cameraControls()] });
  const entity = world.spawn(Transform(transform));
  const start = (to, options = {}) => play(world, tween(entity, Transform, to, { duration: 1, ...options }));
  return { engine, world, entity, start, read: () => world.get(entity, Transform) };
}

describe('short forms', () => {
  test('spawn takes z from the default, and set keeps it', async () => {
    const { world, entity, read } = await open({ position: [3, 4], scale: [2, 3] });
    expect(read()).toMatchObject({ position: [3, 4, 0], scale: [2, 3, 1] });
    const other = world.spawn(Transform({ position: [0, 0, 9] }));
    world.set(entity, Transform, { position: [0, 0, 5], scale: 4 });
    world.set(other, Transform, { position: [1, 1] });
    const seen = [];
    world.observe(Transform, { set: (_, given) => seen.push(given.position) });
    world.set(entity, Transform, { position: new Float32Array([6, 7]), scale: [-1, 1] });
    expect([read().position, read().scale, seen]).toEqual([[6, 7, 5], [-1, 1, 4], [[6, 7, 5]]]);
    world.add(entity, Transform({ position: [1, 2] }), Velocity({ linear: [1, 2] }), Follow({ offset: [0, 2] }));
    expect([read().position[2], world.get(entity, Velocity).linear, world.get(entity, Follow).offset]).toEqual([
      0,
      [1, 2, 0],
      [0, 2, 10],
    ]);
  });

  test.each([0, 45, -90, 180, 270, 360, -359])('an angle of %d is a roll, and reads back', async (angle) => {
    const { world, entity, read } = await open({ rotation: angle });
    expectNear(read().rotation, euler(0, 0, angle), 1e-7);
    expect(angleOf(world, entity)).toBeCloseTo(angle, 4);
  });

  test('paths take them', () => {
    expect(
      bezierPath([
        [0, 0],
        [3, 4],
      ]).length,
    ).toBeCloseTo(5);
    expectNear(ellipsePath({ radii: [2, 1], center: [1, 1], rotation: 90 }).pointAt(0), [1, 3, 0]);
  });

  test('what is not one is refused, with nothing changed', async () => {
    const { world, entity, read } = await open({ position: [1, 2, 3] });
    const set = (values) => () => world.set(entity, Transform, values);
    expectError(set({ position: 5 }), 'invalid-value', /position must be 2 or 3 finite numbers, but got 5/);
    expectError(
      set({ position: [0, 0], scale: Number.NaN }),
      'invalid-value',
      /scale must be a number, or 2 or 3.*got NaN/,
    );
    expectError(set({ scale: 1e39 }), 'invalid-value', /Transform.scale/);
    expectError(set({ rotation: Infinity }), 'invalid-value', /or an angle/);
    expect(read().position).toEqual([1, 2, 3]);
    expectError(() => angleOf(world, world.spawn()), 'missing-component', /no Transform/);
    const clip = (key, values) => () => createClip([{ component: Transform, field: key, times: [0, 1], values }]);
    expectError(
      clip('position', [
        [0, 0],
        [1, 1],
      ]),
      'invalid-value',
      /all 3 numbers/,
    );
    expectError(clip('rotation', [0, 360]), 'invalid-value', /within 180 degrees/);
    expect([clip('rotation', [0, 90])().duration, clip('scale', [1, 200])().duration]).toEqual([1, 1]);
  });
});

describe('a tween of some parts', () => {
  test('leaves the others to whatever writes them', async () => {
    const { engine, world, entity, start, read } = await open({ position: [0, 0, 1] });
    world.add(entity, Velocity({ linear: [0, 0, 2] }));
    start({ position: [4, 8], scale: 3 }, { from: { position: { x: 2 } } });
    expect(read().position).toEqual([2, 0, 1]);
    engine.step(30);
    expectNear([...read().position, ...read().scale], [3, 4, 2, 2, 2, 2]);
  });

  test('of x and of y run together, and neither is a jump', async () => {
    const { engine, world, start, read } = await open();
    const playbacks = [start({ position: { x: 6 } })];
    engine.step(15);
    playbacks.push(start({ position: { y: 4 } }, { duration: 0.5, pingPong: true }));
    const { count } = world.resource(Jumps);
    engine.step(15);
    expectNear(read().position, [3, 2, 0]);
    expect(playbacks.map(({ playing }) => playing)).toEqual([true, true]);
    engine.step(60);
    expect([read().position, world.resource(Jumps).count]).toEqual([[6, 0, 0], count]);
  });

  test('takes only those from an earlier one, which stops when it has none', async () => {
    const { engine, start, read } = await open();
    const first = start({ position: [6, 6] });
    engine.step(10);
    start({ position: { x: 1 } }, { duration: 0 });
    engine.step(20);
    expectNear(read().position, [1, 3, 0]);
    expect(first.playing).toBe(true);
    start({ position: { y: 0 } });
    engine.step();
    expect(first.playing).toBe(false);
  });

  test('works on any vector, and in a group', async () => {
    const { engine, world, entity } = await open();
    world.add(entity, Sprite({ size: [8, 2] }));
    const part = (size, duration) => tween(entity, Sprite, { size }, { duration });
    play(world, group([part({ x: 0 }, 1), part({ y: 4 }, 0.5)]));
    engine.step(30);
    expectNear(world.get(entity, Sprite).size, [4, 4]);
    expectError(() => part({ z: 1 }, 1), 'unknown-field', /Sprite.size has no part "z"/);
    expectError(() => part({}, 1), 'invalid-value', /any of x, y/);
    expectError(() => part({ x: '1' }, 1), 'invalid-value', /Sprite.size.x must be a finite number/);
  });
});

describe('a tween to an angle', () => {
  test.each([
    [0, 270],
    [0, -720],
    [350, 370],
  ])('goes from %d through every degree to %d', async (from, to) => {
    const { engine, world, entity, start, read } = await open({ rotation: from });
    world.add(entity, Static);
    start({ rotation: to });
    for (let i = 1; i <= 6; i++) {
      engine.step(10);
      const angle = from + ((to - from) * i) / 6;
      expectNear(read().rotation, euler(0, 0, angle));
      expect(angleOf(world, entity)).toBeCloseTo(angle, 3);
    }
  });

  test('goes on from where the last one ended, until the rotation is set', async () => {
    const { engine, world, entity, start } = await open();
    const turn = (rotation) => tween(entity, Transform, { rotation }, { duration: 1 });
    play(world, sequence([turn(450), turn(540)]));
    engine.step(90);
    expect(angleOf(world, entity)).toBeCloseTo(495);
    engine.step(30);
    start({ rotation: angleOf(world, entity) + 180 });
    engine.step(60);
    expect(angleOf(world, entity)).toBe(720);
    world.set(entity, Transform, { rotation: 0 });
    expect(angleOf(world, entity)).toBe(0);
  });

  test('loops with no jump at a whole turn, and with one otherwise', async () => {
    for (const [rotation, jumps] of [
      [360, 0],
      [300, 2],
    ]) {
      const { engine, world, start } = await open();
      start({ rotation }, { repeat: Infinity });
      const { count } = world.resource(Jumps);
      engine.step(150);
      expect(world.resource(Jumps).count - count).toBe(jumps);
    }
  });

  test('eases a tilt away, and works on any rotation field', async () => {
    const { engine, world, entity, start, read } = await open({ rotation: euler(60, 0, 0) });
    const Dial = defineComponent('Dial', { turn: field.quat(90) });
    world.add(entity, Dial);
    start({ rotation: 360 });
    play(world, tween(entity, Dial, {}, { from: { turn: -450 }, duration: 1 }));
    expectNear(world.get(entity, Dial).turn, euler(0, 0, -450));
    engine.step(30);
    expectNear([...read().rotation, ...world.get(entity, Dial).turn], [...euler(30, 0, 180), ...euler(0, 0, -180)]);
  });
});
