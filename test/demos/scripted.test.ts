import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT } from '../support/command.js';
import { demo, open, textOf } from '../support/kit.js';

const DEMOS = readdirSync(join(ROOT, 'demos')).filter((name) => name !== 'gallery');
const goldenOf = (name) => join(ROOT, 'test/demos/goldens', `${name}.png`);
const yawOf = (scene) => scene.run((world, { Orbit }) => world.get(world.query(Orbit)[0], Orbit).yaw);

/** What to do with each demo, at 480x270, before its picture is compared with its golden. */
const SCRIPTS = {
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
  async viewer(scene) {
    await scene.drag([300, 100], [200, 130]);
    await scene.advance(2);
    expect(await yawOf(scene)).toBeGreaterThan(60);
  },
};

test.each(DEMOS)('%s plays its script, and matches its golden', async (name) => {
  expect(SCRIPTS[name], 'Every demo needs a script in this file.').toBeTypeOf('function');
  const missing = !existsSync(goldenOf(name)) && !process.env.WINDHOVER_UPDATE;
  expect(missing, 'Every demo needs a golden: run with WINDHOVER_UPDATE=1, and look at it.').toBe(false);
  const scene = await open(demo(name), { size: [480, 270] });
  await SCRIPTS[name](scene);
  await scene.expectGolden(goldenOf(name));
  expect(await scene.warnings()).toEqual([]);
});

test.each(JSON.parse(readFileSync(join(ROOT, 'demos/gallery/demos.json'), 'utf8')))(
  'the thumbnail of $name is what render gives today',
  async ({ name, time }) => {
    const scene = await open(demo(name), { size: [800, 450] });
    await scene.advance(time);
    await scene.expectGolden(join(ROOT, 'demos', name, 'thumbnail.png'));
  },
);
