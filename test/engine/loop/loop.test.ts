import { describe, expect, test } from 'vitest';
import { defineComponent, Static } from 'windhover';
import { onDisplay } from '../../support/display.js';

const Timer = defineComponent('Timer', { left: 0 });

describe('the frame cap', () => {
  const cases = [59.94, 60, 75, 120, 144].flatMap((hertz) =>
    [1, 10, 15, 24, 30, 50, 60, 90].map((fps) => ({ hertz, fps })),
  );

  test.each(cases)(
    'of $fps holds within 1% at $hertz Hz with jitter, evenly where it divides',
    async ({ hertz, fps }) => {
      const display = await onDisplay({ hertz, fps, jitter: 1 });
      display.run(2);
      display.frames.length = 0;
      display.run(60);
      const { frames } = display;
      const measured = ((frames.length - 1) * hertz) / (frames.at(-1) - frames[0]);
      expect(Math.abs(measured / Math.min(fps, hertz) - 1)).toBeLessThan(0.01);
      const gaps = new Set(frames.slice(1).map((refresh, i) => refresh - frames[i]));
      if (Math.round(hertz) % fps === 0) expect([...gaps]).toEqual([Math.round(hertz) / fps]);
      // The picture's time is that of the last frame.
      expect(Math.abs(display.world.time.elapsed - frames.at(-1) / hertz)).toBeLessThan(0.05);
    },
  );

  test.each([
    [60, 10],
    [144, 30],
    [144, 5],
  ])('at %d Hz, a cap of %d sleeps between frames', async (hertz, fps) => {
    const display = await onDisplay({ hertz, fps, jitter: 0.5 });
    display.run(20);
    expect(display.callbacks).toBeLessThan(display.frames.length * 1.5);
  });

  test('can be changed while running, and the measured rate follows', async () => {
    const display = await onDisplay({ fps: 1 });
    const rates = [];
    display.engine.on('fps', (fps) => rates.push(Math.round(fps)));
    display.run(0.5);
    for (const fps of [30, Infinity]) {
      display.engine.fps = fps;
      display.run(3);
      expect(display.engine.stats.fps).toBeCloseTo(Math.min(fps, 60));
    }
    display.engine.pause();
    expect([rates.length, rates[1], rates.at(-1)]).toEqual([7, 30, 0]);
  });
});

describe('pausing', () => {
  test('holds no frame and no timer, and time carries on with no jump', async () => {
    const display = await onDisplay({ fps: 10 });
    const events = [];
    for (const event of ['pause', 'resume']) display.engine.on(event, () => events.push(event));
    display.run(1);
    display.engine.pause();
    display.engine.pause();
    const { elapsed } = display.world.time;
    expect(display.quiet()).toBe(true);
    display.run(100);
    display.engine.resume();
    display.run(1 / 60);
    expect([display.world.time.elapsed, events]).toEqual([elapsed, ['pause', 'resume']]);
    display.run(1);
    expect(display.world.time.elapsed).toBeCloseTo(elapsed + 1, 1);
  });

  test('catch-up after a stall is bounded, and the rest is dropped', async () => {
    const display = await onDisplay();
    display.run(1);
    const { elapsed } = display.world.time;
    display.stall(30);
    display.run(2 / 60);
    expect(display.world.time.elapsed - elapsed).toBeCloseTo(0.25 + 1 / 60);
  });

  test('a system that throws stops the loop after one report', async () => {
    const display = await onDisplay();
    const errors = [];
    display.engine.on('error', (error) => errors.push(error));
    display.world.addSystem('step', () => JSON.parse('{'));
    display.run(1);
    expect([errors.length, display.quiet()]).toEqual([1, true]);
  });
});

describe('on demand', () => {
  async function asleep() {
    const display = await onDisplay({ render: 'on-demand' });
    const entity = display.world.spawn(Timer());
    display.run(0.2);
    expect(display.quiet()).toBe(true);
    display.frames.length = 0;
    return Object.assign(display, { entity });
  }

  test.each([
    ['spawn', ({ world }) => world.spawn()],
    ['set', ({ world, entity }) => world.set(entity, Timer, { left: 0 })],
    ['remove', ({ world, entity }) => world.remove(entity, Timer)],
    ['despawn', ({ world, entity }) => world.despawn(entity)],
    ['invalidate', ({ world }) => world.invalidate()],
    ['a new background', ({ world }) => Object.assign(world, { background: 'red' })],
    ['a new scene', ({ engine }) => engine.load({ setup() {} })],
  ])('%s wakes it for a few frames', async (_, change) => {
    const display = await asleep();
    await change(display);
    display.run(1);
    expect(display.frames.length).toBeGreaterThan(0);
    expect(display.frames.length).toBeLessThan(5);
    expect(display.quiet()).toBe(true);
  });

  test("raw writes to the user's own component keep it awake until they stop", async () => {
    const display = await asleep();
    const { left } = display.world.store(Timer);
    display.world.set(display.entity, Timer, { left: 30 });
    display.world.addSystem('step', () => {
      left[display.entity] = Math.max(0, left[display.entity] - 1);
    });
    display.run(2);
    expect([left[display.entity], display.quiet()]).toEqual([0, true]);
  });

  test('setting equal values, or writing to a Static entity, does not; keepAwake does', async () => {
    const display = await asleep();
    const { world, entity } = display;
    const fixed = world.spawn(Timer(), Static());
    world.addSystem('step', () => {
      world.set(entity, Timer, { left: 5 });
      world.store(Timer).left[fixed]++;
    });
    display.run(1);
    expect(display.quiet()).toBe(true);
    world.addSystem('step', world.keepAwake);
    display.run(1);
    expect(display.quiet()).toBe(false);
  });

  test('time passes in sleep with no systems run, but not in a pause', async () => {
    const display = await asleep();
    let steps = 0;
    display.world.addSystem('step', () => steps++);
    display.run(100);
    display.engine.pause();
    display.run(50);
    display.engine.resume();
    display.run(10);
    display.world.invalidate();
    expect(display.world.time.elapsed).toBeCloseTo(110.2, 1);
    expect(steps).toBeLessThan(8);
  });

  test('it sleeps at scale 0 too, and that time never passes', async () => {
    const display = await asleep();
    display.world.time.scale = 0;
    display.run(100);
    expect(display.quiet()).toBe(true);
    display.world.time.scale = 1;
    display.run(0.1);
    expect(display.world.time.elapsed).toBeLessThan(0.4);
  });

  test('the mode can be switched while running', async () => {
    const display = await asleep();
    display.engine.render = 'continuous';
    display.run(1);
    expect(display.frames.length).toBe(60);
    display.engine.render = 'on-demand';
    display.run(0.2);
    expect(display.quiet()).toBe(true);
  });
});
