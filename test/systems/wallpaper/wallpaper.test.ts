import { expect, onTestFinished, test, vi } from 'vitest';
import { Parallax, Transform, Wallpaper, wallpaper } from 'windhover';
import { DynamicResolution } from '../../../systems/wallpaper/shell/dynamic-resolution.js';
import { expectError, expectNear, mouse, seeded, simulate } from '../../support/worlds.js';

const hosted = async (options = {}) => {
  const made = await simulate({ plugins: [wallpaper(options)] });
  return { ...made, info: made.world.resource(Wallpaper) };
};

test('a spectrum of any length becomes 64 bands, which rise fast and fall to nothing when the host goes quiet', async () => {
  const { engine, info } = await hosted({ audio: true });
  const levels = () => [info.audio.bass, info.audio.mid, info.audio.treble];
  engine.setHost({ spectrum: [7, 0.5, 0.5, 0.5, 0.25, 0.25, 0.25, 0.25] });
  engine.step();
  expect(levels()[0]).toBeCloseTo(1 - Math.exp(-1 / 60 / 0.03));
  engine.step(13);
  expectNear([...levels(), info.audio.spectrum.length], [1, 0.5, 0.25, 64], 1e-3);
  engine.step(12);
  expect(levels()[0]).toBeCloseTo(0.38, 1);
  engine.step(90);
  expect(levels()).toEqual([0, 0, 0]);
});

test('Parallax follows the pointer, then the tilt, and above both the home screen; it does not drift', async () => {
  const { engine, world } = await hosted();
  const layer = world.spawn(Transform({ position: [10.1, 20, 0] }), Parallax({ amount: [4, 2] }));
  const settled = () => {
    engine.step(300);
    return world.get(layer, Transform).position;
  };
  world.input.inject(mouse(640, 90));
  expectNear(settled(), [6.1, 19, 0]);
  world.input.inject({ type: 'tilt', x: -12.5, y: 40 });
  expectNear(settled(), [12.1, 20, 0]);
  engine.setHost({ offset: [0, 1] });
  expectNear(settled(), [14.1, 22, 0]);
  for (let i = 0, random = seeded(1); i < 3000; i++) {
    engine.setHost({ offset: [random(), random()] });
    engine.step();
  }
  engine.setHost({ offset: [0.5, 0.5] });
  expect(settled()).toEqual([Math.fround(10.1), 20, 0]);
  world.set(layer, Transform, { position: [0, 0, 0] });
  engine.setHost({ offset: [1, 0.5] });
  expectNear(settled(), [-4, 0, 0]);
  world.remove(layer, Parallax);
  expectNear(settled(), [0, 0, 0]);
});

test('the clock is local time until it is set, and what the host said outlasts a level', async () => {
  vi.setSystemTime(new Date(2030, 5, 1, 21, 45));
  onTestFinished(() => vi.useRealTimers());
  const { engine, info } = await hosted();
  expect([info.timeOfDay, info.preview]).toEqual([21.75, false]);
  engine.step(60);
  engine.setHost({ timeOfDay: 23.99, preview: true });
  engine.advance(72);
  expect(info.timeOfDay).toBeCloseTo(0.01, 6);
  const next = await engine.load({ plugins: [wallpaper()], setup() {} });
  expect(next.resource(Wallpaper).preview).toBe(true);
});

test('misuse is named', async () => {
  const [{ engine, info }, plain] = [await hosted(), await simulate()];
  expectError(() => info.audio, 'missing-plugin', /wallpaper\(\{ audio: true \}\)/);
  expectError(() => plain.world.resource(Wallpaper), 'missing-plugin', /wallpaper\(\) plugin/);
  expectError(() => engine.setHost({ preview: true, timeOfDay: 25 }), 'invalid-value', /timeOfDay/);
  expect(info.preview).toBe(false);
});

/** The scale in each second of so many hours, on a device whose rate at a scale is `rate`. */
function govern(hours, rate, goal = 30) {
  const [governor, random] = [new DynamicResolution(), seeded(3)];
  const scales = Array.from({ length: hours * 3600 }, (_, second) => {
    governor.measure(Math.min(goal, rate(governor.scale, second)) * (0.97 + 0.04 * random()), goal);
    return governor.scale;
  });
  return { scales, changes: scales.flatMap((scale, i) => (i > 0 && scale !== scales[i - 1] ? i : [])) };
}

test('render scale settles within seconds on the most that holds the rate, and then tries for more at most once an hour', () => {
  const { scales, changes } = govern(12, (scale) => 12 / scale ** 2);
  expect([scales[10], scales.filter((scale) => scale !== 0.6).length < 80]).toEqual([0.6, true]);
  expect(changes.filter((second) => second > 2 * 3600).length).toBeLessThanOrEqual(20);
});

test('it ignores a stall, comes back after a busy spell, and gives back pixels that were not the cause', () => {
  expect(govern(1, (_, second) => (second % 100 < 2 ? 5 : 60)).changes).toEqual([]);
  const busy = govern(1, (scale, second) => (second < 60 ? 8 / scale ** 2 : 60));
  expect([busy.scales[19], busy.scales[400]]).toEqual([0.5, 1]);
  const slowDisplay = govern(2, () => 50, 60);
  expect([slowDisplay.scales.at(-1), slowDisplay.changes.at(-1) < 30]).toEqual([1, true]);
});
