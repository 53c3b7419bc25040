import fc from 'fast-check';
import { describe, expect, test, vi } from 'vitest';
import { createEngine, defineComponent, defineScene, Transform } from 'windhover';
import { expectError, simulate } from '../support/worlds.js';

function countSteps(world) {
  const counter = { steps: 0 };
  world.addSystem('step', () => counter.steps++);
  return counter;
}

describe('time', () => {
  test('is a count of steps, with no drift from adding floats', async () => {
    const { engine, world } = await simulate();
    const counter = countSteps(world);
    for (let i = 0; i < 600; i++) engine.advance(1 / 60);
    expect([counter.steps, world.time.elapsed, engine.stats.frames]).toEqual([600, 10, 600]);
    for (let i = 0; i < 1440; i++) engine.advance(1 / 144);
    engine.advance(600);
    expect([counter.steps, world.time.elapsed]).toEqual([37_200, 620]);
  });

  test('steps run up to or past the frame, which is shown at its own time', async () => {
    const { engine, world } = await simulate({ stepRate: 10 }, { startTime: 100 });
    const log = [];
    for (const phase of ['step', 'frame'])
      world.addSystem(phase, ({ time }) => log.push(`${phase} ${time.elapsed.toFixed(2)} ${time.delta.toFixed(2)}`));
    engine.advance(0.15);
    engine.advance(0.03);
    expect(log).toEqual(['step 100.10 0.10', 'step 100.20 0.10', 'frame 100.15 0.15', 'frame 100.18 0.03']);
  });

  test('the scale changes how often steps come, from the step that sets it', async () => {
    const { engine, world } = await simulate();
    const counter = countSteps(world);
    world.time.scale = 0.5;
    engine.advance(1);
    expect(counter.steps).toBe(30);
    const frames = [];
    world.addSystem('frame', ({ time }) => frames.push([time.delta > 0, time.realDelta]));
    world.addSystem('step', ({ time }) => {
      if (counter.steps === 40) time.scale = 0;
    });
    engine.advance(5);
    engine.advance(2);
    expect([counter.steps, frames]).toEqual([
      40,
      [
        [true, 5],
        [false, 2],
      ],
    ]);
    expectError(() => Object.assign(world.time, { scale: -1 }), 'invalid-value', /time.scale/);
  });

  test('the state after n steps is the same at any frame rate', async () => {
    const Life = defineComponent('Life', { left: 0 });
    const scene = defineScene({
      capacity: 1000,
      setup(world) {
        const { position } = world.store(Transform);
        const { left } = world.store(Life);
        world.addSystem('step', ({ time, random }) => {
          const parent = world.query(Life).at(-Math.floor(random() * 9)) ?? 0;
          world.spawn(Transform({ parent }), Life({ left: random() }));
          for (const e of world.query(Life)) {
            position[e * 3] += Math.sin(time.elapsed) * random();
            left[e] -= time.delta;
            if (left[e] < 0) world.despawn(e);
          }
        });
        world.addSystem('frame', ({ random }) => random());
      },
    });
    const stateAfter = async (seed, run) => {
      const engine = createEngine();
      const world = await engine.load(scene, { seed });
      run(engine);
      return [world.time.elapsed, world.query(Life).map((e) => [e, world.get(e, Transform), world.get(e, Life)])];
    };
    await fc.assert(
      fc.asyncProperty(
        fc.nat(),
        fc.array(fc.integer({ min: 0, max: 2000 }), { maxLength: 200, size: 'max' }),
        async (seed, cuts) => {
          const times = [0, ...cuts.sort((a, b) => a - b), 2000];
          const uneven = await stateAfter(seed, (engine) =>
            times.slice(1).map((time, i) => engine.advance((time - times[i]) / 1000)),
          );
          expect(uneven).toEqual(await stateAfter(seed, (engine) => engine.step(120)));
        },
      ),
      { seed: 2, numRuns: 25 },
    );
  });

  test('random numbers follow the seed, and are spread evenly', async () => {
    const draw = async (seed) => Array.from({ length: 4000 }, (await simulate({}, { seed })).world.random);
    const numbers = await draw(7);
    expect(await draw(7)).toEqual(numbers);
    expect((await draw(8))[0]).not.toBe(numbers[0]);
    for (let quarter = 0; quarter < 4; quarter++) {
      expect(Math.abs(numbers.filter((value) => Math.floor(value * 4) === quarter).length - 1000)).toBeLessThan(110);
    }
  });
});

describe('loading', () => {
  test('a scene loaded twice gives independent worlds, and ends the first', async () => {
    const scene = defineScene({ setup: (world) => world.spawn(Transform({ position: [world.data, 0, 0] })) });
    const engine = createEngine();
    const first = await engine.load(scene, { data: 1 });
    const counter = countSteps(first);
    const second = await engine.load(scene, { data: 2 });
    engine.step();
    expect([first, second].map((world) => [world.get(1, Transform).position[0], world.signal.aborted])).toEqual([
      [1, true],
      [2, false],
    ]);
    expect([counter.steps, engine.world === second]).toEqual([0, true]);
  });

  test('a failed load leaves the current world running', async () => {
    const { engine, world } = await simulate();
    const counter = countSteps(world);
    let signal: AbortSignal;
    const broken = {
      async setup(next) {
        signal = next.signal;
        throw new Error('no level');
      },
    };
    await expect(engine.load(broken)).rejects.toThrow('no level');
    engine.step();
    expect([signal.aborted, world.signal.aborted, counter.steps]).toEqual([true, false, 1]);
  });

  test('the latest load wins, and earlier ones reject at once', async () => {
    const engine = createEngine();
    const stuck = expect(engine.load({ setup: () => new Promise(() => {}) })).rejects.toMatchObject({
      code: 'cancelled',
    });
    await Promise.resolve();
    const quick = expect(engine.load({ setup() {} })).rejects.toMatchObject({ code: 'cancelled' });
    const last = await engine.load({ setup() {} });
    await Promise.all([stuck, quick]);
    expect(engine.world).toBe(last);
  });

  test('world.load changes level between steps, and the new level gets the rest of the time', async () => {
    const { engine, world } = await simulate();
    const log = [];
    const next = { setup: (level) => level.addSystem('step', () => log.push(`next ${level.data}`)) };
    world.addSystem('step', () => world.load(next, { data: 'two' }));
    world.addSystem('afterStep', () => log.push('old'));
    engine.advance(3 / 60);
    expect(log).toEqual(['old', 'next two', 'next two']);
  });

  test('asking for a slow level in every step loads it once', async () => {
    const { engine, world } = await simulate();
    const next = { setup: vi.fn(async () => {}) };
    world.addSystem('step', () => void world.load(next));
    engine.step(5);
    await vi.waitFor(() => expect(world.signal.aborted).toBe(true));
    expect(next.setup).toHaveBeenCalledOnce();
  });

  test('asking with other options is a later load, which wins', async () => {
    const { world } = await simulate();
    const level = { async setup() {} };
    const first = world.load(level, { data: { number: 2 } });
    expect(world.load(level, { data: { number: 2 } })).toBe(first);
    expect((await world.load(level, { data: { number: 3 } })).data).toEqual({ number: 3 });
  });

  test('advanceAsync waits at the step that changes level, and reports its failure', async () => {
    const { engine, world } = await simulate();
    const broken = { setup: () => Promise.reject(new Error('no level')) };
    const slow = {
      async setup(level) {
        await new Promise((resolve) => setTimeout(resolve));
        level.addSystem('step', ({ time }) => time.elapsed > 2.5 && level.load(broken));
      },
    };
    world.addSystem('step', ({ time }) => time.elapsed >= 1 && world.load(slow));
    await engine.advanceAsync(3);
    expect([world.time.elapsed, engine.world.time.elapsed, engine.stats.frames]).toEqual([1, 2, 1]);
    await expect(engine.advanceAsync(3)).rejects.toThrow('no level');
  });

  test('a level whose set-up throws stops the steps, and is reported once', async () => {
    const { engine, world } = await simulate();
    const errors = [];
    engine.on('error', (error) => errors.push(error));
    world.addSystem('step', () => world.load({ setup: () => JSON.parse('{') }));
    engine.advance(1);
    await Promise.resolve();
    expect([errors.length, world.time.elapsed]).toEqual([1, 1 / 60]);
  });

  test('a level that fails is reported as an error', async () => {
    const { engine, world } = await simulate();
    const errors = [];
    engine.on('error', (error) => errors.push(error.message));
    world.load({ setup: () => Promise.reject(new Error('missing level')) });
    await vi.waitFor(() => expect(errors).toEqual(['missing level']));
    expect(engine.world).toBe(world);
  });

  test('dispose cancels a load, ends the world and refuses more work', async () => {
    const { engine, world } = await simulate();
    const loading = engine.load({ setup: () => new Promise(() => {}) });
    engine.dispose();
    await expect(loading).rejects.toMatchObject({ code: 'cancelled' });
    expect(world.signal.aborted).toBe(true);
    expectError(() => engine.advance(1), 'disposed', /after dispose/);
  });
});

describe('errors', () => {
  function explode() {
    throw new Error('boom');
  }

  test('a system that throws pauses the engine and is reported once, by name', async () => {
    const { engine, world } = await simulate();
    const errors = [];
    engine.on('error', (error) => errors.push(error));
    const remove = world.addSystem('step', explode);
    engine.advance(1);
    expect(errors).toMatchObject([
      { code: 'system-failed', message: `The 'step' system "explode" threw: boom`, cause: { message: 'boom' } },
    ]);
    expect(engine.paused).toBe(true);
    remove();
    engine.resume();
    engine.advance(1);
    expect([engine.paused, errors.length]).toEqual([false, 1]);
  });

  test('with no listener, advance throws it', async () => {
    const { engine, world } = await simulate();
    world.addSystem('frame', explode);
    expectError(() => engine.advance(0), 'system-failed', /"explode"/);
  });

  test('misuse is named', async () => {
    const { engine, world } = await simulate();
    expectError(() => createEngine().advance(1), 'no-scene', /load/);
    expectError(() => createEngine({ fsp: 30 }), 'unknown-field', /no option "fsp"/);
    expectError(() => createEngine({ fps: 0 }), 'invalid-value', /fps/);
    expectError(() => createEngine({ canvas: null }), 'invalid-value', /canvas/);
    expectError(() => createEngine({ render: 'lazy' }), 'invalid-value', /'on-demand'/);
    expectError(() => engine.advance(Number.NaN), 'invalid-value', /NaN/);
    expectError(() => engine.step(0.5), 'invalid-value', /whole number/);
    expectError(() => engine.on('tick', () => {}), 'invalid-value', /'frame'/);
    expectError(() => defineScene({ background: 'nope', setup() {} }), 'invalid-value', /background/);
    expectError(() => defineScene({ capacity: 3e6, setup() {} }), 'invalid-value', /capacity/);
    const magnets = () => () => {};
    await expect(engine.load({ plugins: [magnets], setup() {} })).rejects.toThrow('plugins: [magnets()]');
    world.addSystem('step', () => engine.step());
    expectError(() => engine.step(), 'system-failed', /while a step or a frame is running/);
  });
});

test('storage outlasts a level, holds copies, and refuses what JSON would spoil', async () => {
  const { engine, world } = await simulate();
  expect(world.storage.get('best', 0)).toBe(0);
  world.storage.set('best', { score: 5 });
  expectError(() => world.storage.set('best', { score: Number.NaN }), 'invalid-value', /JSON/);
  const { storage } = await engine.load({ setup() {} });
  expect(storage.get('best')).toEqual({ score: 5 });
  storage.remove('best');
  expect(storage.get('best')).toBeUndefined();
});

test('an engine with no canvas runs in real time in Node', async () => {
  const { engine, world } = await simulate();
  engine.start();
  await vi.waitFor(() => expect(world.time.elapsed).toBeGreaterThan(0.1), 20_000);
});
