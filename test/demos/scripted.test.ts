import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { acceptanceIn } from '../../cli/golden/accept.js';
import { ROOT } from '../support/command.js';
import { DEMOS, demo, FROM_LINUX, open, textOf } from '../support/kit.js';
import { finger } from '../support/worlds.js';

const CARDS = JSON.parse(readFileSync(join(ROOT, 'demos/gallery/demos.json'), 'utf8'));
const goldenOf = (name) => join(ROOT, 'test/demos/goldens', `${name}.png`);
const yawOf = (scene) => scene.run((world, { Orbit }) => world.get(world.query(Orbit)[0], Orbit).yaw);

/** What to do with each demo, at 480x270 and from the moment of its thumbnail, before its picture is compared with its golden. */
const SCRIPTS = {
  async aurora(scene) {
    await scene.setHost({ offset: [1, 0.5] });
    await scene.setSettings({ low: '#ff5c8a', high: '#4d7dff' });
    await scene.advance(1);
    const shifts = await scene.run((world, { Parallax, worldPosition }) =>
      world.query(Parallax).map((e) => worldPosition(world, e)[0]),
    );
    expect(shifts.map((shift, i) => shift < (shifts[i - 1] ?? 0))).toEqual([true, true, true, true]);
  },
  async koi(scene) {
    const nearest = () =>
      scene.run((world, { Mesh, worldPosition }) =>
        Math.min(...world.query(Mesh).map((e) => Math.hypot(...worldPosition(world, e).slice(0, 2)))),
      );
    expect(await nearest()).toBeLessThan(1.2);
    await scene.setHost({ timeOfDay: 20.5 });
    await scene.touch(240, 135, { seconds: 1.5 });
    expect(await nearest()).toBeGreaterThan(2);
  },
  async spectrum(scene) {
    await scene.setHost({
      spectrum: Array.from({ length: 64 }, (_, band) => Math.exp(-band / 30) * (0.5 + 0.4 * Math.sin(band))),
    });
    await scene.advance(0.2);
  },
  async hello(scene) {
    await scene.advance(1.5);
    expect(await scene.stats()).toMatchObject({ triangles: 12, drawCalls: 1 });
  },
  async breakout(scene) {
    await scene.press('ArrowLeft', { seconds: 0.2 });
    await scene.press('Space');
    await scene.advance(0.85);
    expect(await textOf(scene)).toMatch(/Score [1-9]/);
  },
  async hopper(scene) {
    await scene.press('Enter');
    await scene.send({ type: 'key', code: 'ArrowUp', down: true });
    await scene.advance(0.4);
    await scene.press('Space', { seconds: 0.3 });
    const height = await scene.run(
      (world, { Name, worldPosition }) =>
        worldPosition(
          world,
          world.query(Name).find((e) => world.get(e, Name).value === 'hero'),
        )[1],
    );
    expect(height).toBeGreaterThan(1);
  },
  async village(scene) {
    const people = () =>
      scene.run((world, { Villager, Follow, worldPosition }) =>
        [world.get(world.query(Follow)[0], Follow).target, ...world.query(Villager)].map((e) =>
          worldPosition(world, e),
        ),
      );
    const before = await people();
    // The inn is in the way, and stops the player at its door.
    await scene.press('ArrowUp', { seconds: 0.7 });
    expect((await people())[0][1]).toBeCloseTo(-180, -1);
    // A click behind the well takes the player round it.
    await scene.click(...(await scene.run((world, { worldToScreen }) => worldToScreen(world, [248, -200, 0]))));
    await scene.advance(2);
    const after = await people();
    expect(Math.hypot(after[0][0] - 248, after[0][1] + 200)).toBeLessThan(2);
    expect(after.filter(([x, y], i) => Math.hypot(x - before[i][0], y - before[i][1]) > 16).length).toBeGreaterThan(4);
  },
  async carousel(scene) {
    await scene.click(350, 135);
    await scene.advance(1);
    expect([await yawOf(scene), await textOf(scene)]).toEqual([36, 'Afterglow']);
  },
  async touch(scene) {
    await scene.drag([100, 200], [340, 220], { kind: 'touch' });
    await scene.advance(0.2);
    expect(await scene.run((world, { Spin }) => world.get(world.query(Spin)[0], Spin).speed)).toBeGreaterThan(0);
  },
  async swarm(scene) {
    await scene.advance(0.5);
    expect(await scene.stats()).toMatchObject({ drawCalls: 1 });
  },
  async lights(scene) {
    await scene.drag([240, 100], [180, 110], { seconds: 0.05 });
    expect(await yawOf(scene)).toBe(24);
  },
  async filters(scene) {
    // The buttons are 42.75 pixels apart: this turns off the shader, and turns on pixels and the kernel.
    for (const x of [26, 154, 454]) await scene.click(x, 254);
    const chain = await scene.run((world, { Effects }) =>
      world.get(world.query(Effects)[0], Effects).chain.map(({ effect }) => effect),
    );
    expect(chain).toEqual(['bloom', 'pixelate', 'dither', 'vignette']);
  },
  async fountain(scene) {
    await scene.send(finger(1, 60, 80, true), finger(2, 130, 60, true), finger(3, 400, 130, true));
    await scene.advance(0.4);
    const rates = await scene.run((world, { Emitter }) => world.query(Emitter).map((e) => world.get(e, Emitter).rate));
    expect(rates.slice(0, 5)).toEqual([1500, 700, 700, 700, 0]);
  },
  async ripples(scene) {
    await scene.drag([60, 200], [400, 90], { seconds: 0.5 });
  },
  async balls(scene) {
    await scene.send({ type: 'tilt', x: -60, y: 10 }, finger(1, 300, 90, true));
    await scene.advance(0.6);
    expect(await scene.stats()).toMatchObject({ drawCalls: 2 });
  },
  async mirror(scene) {
    const inside = () =>
      scene.run((world, { Camera, readPixels }) =>
        readPixels(world, world.get(world.query(Camera)[0], Camera).target).data.reduce((sum, byte) => sum + byte),
      );
    const before = await inside();
    await scene.advance(2);
    expect(await inside()).not.toBe(before);
  },
  async valley(scene) {
    await scene.drag([240, 100], [300, 120], { seconds: 0.05 });
    expect([await yawOf(scene), (await scene.stats()).drawCalls]).toEqual([-22, 11]);
  },
  async viewer(scene) {
    await scene.drag([300, 100], [200, 130]);
    await scene.advance(2);
    expect(await yawOf(scene)).toBeGreaterThan(60);
  },
};

test.each(DEMOS)('%s looks like its thumbnail, plays its script, and matches its golden', async (name) => {
  expect(SCRIPTS[name], 'Every demo needs a script in this file.').toBeTypeOf('function');
  const missing = !existsSync(goldenOf(name)) && !acceptanceIn(process.env).update;
  expect(missing, 'Every demo needs a golden: run with --mode update-goldens, and look at it.').toBe(false);
  const scene = await open(demo(name), { size: [800, 450] });
  await scene.advance(CARDS.find((card) => card.name === name).time);
  await scene.expectGolden(join(ROOT, 'demos', name, 'thumbnail.png'), FROM_LINUX);
  await scene.resize(480, 270);
  await SCRIPTS[name](scene);
  await scene.expectGolden(goldenOf(name), FROM_LINUX);
  expect(await scene.warnings()).toEqual([]);
});
