import { expect, test } from 'vitest';
import { createBuffer, defineKernel, defineStruct, readBufferSync, runKernel } from 'windhover';
import aurora from '../../demos/aurora/scene.js';
import koi from '../../demos/koi/scene.js';
import spectrum from '../../demos/spectrum/scene.js';
import { stage } from '../support/canvas.js';

const DAY = 86_400;

/** How much each of a run of frames differs from the one before. */
async function motionFrom({ engine, draw }, scene, startTime) {
  engine.setHost({ timeOfDay: 12 });
  await engine.load(scene, { startTime });
  let last = draw(0.2);
  return Array.from({ length: 10 }, () => {
    const [before, after] = [last, draw(1 / 15)];
    last = after;
    return after.data.reduce((sum, byte, i) => sum + Math.abs(byte - before.data[i]), 0);
  });
}

// Each run crosses a whole second, where the time that shaders have carries.
test.each(Object.entries({ aurora, koi, spectrum }))('%s moves as evenly on day 30 as on day 0', async (_, scene) => {
  const staged = await stage({ size: [128, 72] });
  const [first, later] = [await motionFrom(staged, scene, 0.5), await motionFrom(staged, scene, 30 * DAY + 0.5)];
  const unevenness = (motion) => Math.max(...motion) / Math.min(...motion);
  expect(unevenness(later)).toBeLessThan(1.25 * unevenness(first));
  // The picture is another by then, and so is the amount of its motion.
  expect(Math.abs(Math.log(later[0] / first[0]))).toBeLessThan(Math.log(2.5));
  expect([unevenness(first) < 1.5, staged.warnings]).toEqual([true, []]);
});

test.each([0, 30 * DAY, 2 ** 24, 3650 * DAY])(
  'cycle() rises evenly through %i seconds, for short periods and long',
  async (seconds) => {
    const { engine } = await stage();
    const Phases = defineStruct('Phases', { of: 'vec3' });
    const code = 'void run(inout Phases p) { p.of = vec3(cycle(0.37), cycle(7.3), cycle(600.0)); }';
    const [kernel, buffer] = [defineKernel('phases', { output: Phases, code }), createBuffer(Phases, 1)];
    const world = await engine.load({ setup() {} }, { startTime: seconds + 0.9 });
    const read = () => {
      engine.step();
      runKernel(world, kernel, buffer);
      return readBufferSync(buffer).get(0, 'of');
    };
    for (let step = 0, last = read(); step < 12; step++) {
      const next = read();
      for (const [i, period] of [0.37, 7.3, 600].entries())
        expect(((next[i] - last[i] + 1) % 1) * period * 60).toBeCloseTo(1, 1.5);
      last = next;
    }
  },
);
