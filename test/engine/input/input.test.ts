import fc from 'fast-check';
import { expect, test } from 'vitest';
import { onDisplay } from '../../support/display.js';
import { expectError, expectNear, finger, key, mouse, simulate, tap } from '../../support/worlds.js';

test('no press is lost or doubled at any frame rate, in steps or in frames', async () => {
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.nat(3), fc.integer({ min: 1, max: 90 })), { maxLength: 40 }),
      async (frames) => {
        const { engine, world } = await simulate({ capacity: 1 });
        const seen = { pressed: 0, released: 0, down: 0, frames: 0, wheel: 0, wheelInFrames: 0 };
        let framesWithPress = 0;
        let pressedAtLastFrame = 0;
        world.addSystem('step', ({ input }) => {
          for (const state of ['pressed', 'released', 'down']) seen[state] += input[state]('Space');
          seen.wheel += input.wheel.y;
        });
        world.addSystem('frame', ({ input }) => {
          seen.frames += input.pressed('Space');
          seen.wheelInFrames += input.wheel.y;
          framesWithPress += Number(seen.pressed > pressedAtLastFrame);
          pressedAtLastFrame = seen.pressed;
        });
        let taps = 0;
        for (const [count, milliseconds] of frames) {
          for (let i = 0; i < count; i++, taps++) world.input.inject(...tap('Space'), { type: 'wheel', y: 1 });
          engine.advance(milliseconds / 1000);
        }
        engine.advance(5);
        expect(seen).toEqual({
          pressed: taps,
          released: taps,
          down: taps,
          frames: framesWithPress,
          wheel: taps,
          wheelInFrames: taps,
        });
      },
    ),
    { seed: 10, numRuns: 40 },
  );
});

test('an action answers to each of its controls, and is held until the last comes up', async () => {
  const { engine, world } = await simulate();
  const { input } = world;
  input.bind({ jump: ['Space', 'GamepadA', 'Pointer'] });
  const after = (...events) => {
    input.inject(...events);
    engine.step();
    return ['pressed', 'down', 'released'].filter((state) => input[state]('jump')).join(' ');
  };
  expect(after(key('Space', true))).toBe('pressed down');
  expect(after(key('Space', true))).toBe('down');
  expect(after({ type: 'gamepad', index: 2, buttons: [1] })).toBe('pressed down');
  expect([input.down('Gamepad3A'), input.down('Gamepad1A')]).toEqual([true, false]);
  expect(after(key('Space', false))).toBe('down');
  expect(after({ type: 'gamepad', index: 2 })).toBe('released');
  expect(after(finger(4, 1, 1, true))).toBe('pressed down');
  expect(after({ type: 'blur' })).toBe('released');
  expect([after(), input.pointer.cancelled]).toEqual(['', true]);
});

test('sticks have a dead zone, and sticks and tilt are analogue', async () => {
  const { engine, world } = await simulate();
  const { input } = world;
  input.inject({ type: 'gamepad', axes: [0.1, -0.1, -0.575, 0] }, { type: 'tilt', x: 15, y: -60 });
  engine.step();
  expectNear(
    [
      input.value('GamepadLeftStickRight'),
      input.axis('GamepadRightStickLeft', 'GamepadRightStickRight'),
      input.value('TiltRight'),
      input.value('TiltUp'),
      input.tilt.y,
    ],
    [0, -0.5, 0.5, 1, -60],
  );
});

test('fingers are told apart, and a press is seen where it happened', async () => {
  const { engine, world } = await simulate();
  const step = () => {
    engine.step();
    return world.input.pointers.map(({ id, x, dx, startX, down, pressed, released }) => [
      id,
      x,
      dx,
      startX,
      down,
      pressed,
      released,
    ]);
  };
  world.input.inject(
    finger(7, 10, 0, true),
    finger(8, 50, 0, true),
    finger(7, 12, 0),
    finger(7, 15, 0),
    finger(8, 50, 0, false),
  );
  expect(step()).toEqual([
    [7, 10, 0, 10, true, true, false],
    [8, 50, 0, 50, true, true, false],
  ]);
  expect(step()).toEqual([
    [7, 15, 5, 10, true, false, false],
    [8, 50, 0, 50, false, false, true],
  ]);
  expect([step(), world.input.pointer.id]).toEqual([[[7, 15, 0, 10, true, false, false]], 7]);
});

test('the primary pointer shows every press, and passes to a finger that is still down', async () => {
  const { engine, world } = await simulate();
  const log = [];
  world.addSystem('step', ({ input: { pointer } }) =>
    log.push(`${pointer.id}${pointer.pressed ? '+' : pointer.released ? '-' : ''}`),
  );
  for (const events of [
    [finger(1, 0, 0, true)],
    [finger(1, 0, 0, false), finger(2, 0, 0, true)],
    [],
    [finger(3, 0, 0, true)],
    [finger(2, 0, 0, false)],
    [],
  ]) {
    world.input.inject(...events);
    engine.step();
  }
  expect(log).toEqual(['1+', '1-', '2+', '2', '2-', '3']);
});

test("a pause menu in the 'input' phase works while time is stopped", async () => {
  const { engine, world } = await simulate();
  world.addSystem('input', ({ input, time }) => {
    if (input.pressed('Escape')) time.scale = 1 - time.scale;
  });
  for (const expected of [0, 1, 0]) {
    world.input.inject(...tap('Escape'));
    for (let i = 0; i < 5; i++) engine.advance(1 / 30);
    expect(world.time.scale).toBe(expected);
  }
});

test('a held key outlasts a change of level, without being pressed again', async () => {
  const { engine, world } = await simulate();
  world.input.inject(key('KeyW', true));
  engine.step();
  const { input } = await engine.load({ setup() {} });
  engine.step();
  expect([input.down('KeyW'), input.pressed('KeyW')]).toEqual([true, false]);
});

test('input wakes an on-demand engine, which stays awake while it is held', async () => {
  const display = await onDisplay({ render: 'on-demand' });
  for (const [event, quiet] of [
    [key('KeyA', true), false],
    [key('KeyA', false), true],
    [mouse(1, 1, true), false],
    [mouse(1, 1, false), true],
    [{ type: 'tilt', x: 40, y: 0 }, true],
    [{ type: 'wheel', y: 1 }, true],
  ]) {
    display.run(0.3);
    display.world.input.inject(event);
    expect(display.quiet()).toBe(false);
    display.run(0.3);
    expect(display.quiet()).toBe(quiet);
  }
});

test('bad names and events are refused whole', async () => {
  const { engine, world } = await simulate();
  expectError(() => world.input.down('a'), 'invalid-value', /'KeyA'.*got "a"/);
  expectError(
    () => world.input.bind({ go: ['Space'], stop: ['Spacebar'] }),
    'invalid-value',
    /action "stop".*"Spacebar"/,
  );
  expectError(() => world.input.down('go'), 'invalid-value', /"go"/);
  expectError(
    () => world.input.inject(key('Space', true), mouse(Number.NaN, 0)),
    'invalid-value',
    /'pointer' event's x/,
  );
  expectError(() => world.input.inject({ type: 'key', key: 'Space' }), 'unknown-field', /"key"/);
  engine.step();
  expect(world.input.down('Space')).toBe(false);
});

test('an unknown action lists those that are bound', async () => {
  const { world } = await simulate();
  expect(() => world.input.down('jump')).toThrow('none is bound');
  world.input.bind({ left: ['KeyA'], leap: ['Space'] });
  world.input.down('KeyB');
  expect(() => world.input.down('jump')).toThrow("input.bind ('left', 'leap')");
});
