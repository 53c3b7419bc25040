import { expect, test } from 'vitest';
import { sceneText } from '../../support/command.js';
import { openText } from '../../support/kit.js';
import { expectNear, key } from '../../support/worlds.js';

/** A hero drops through a ledge onto a lift, walks off it, climbs a step, and pushes a crate to the wall. */
const LEVEL = sceneText(
  `const { rows } = await W.loadJson('assets/level.json');
  const tiles = { '#': { properties: { solid: true } }, '=': { properties: { oneWay: true } } };
  world.spawn(W.TileMap({ source: W.createTileMap({ tiles, layers: { rows }, cellSize: [16, 16] }) }));
  const body = (x, y, size, ...rest) => world.spawn(W.Transform({ position: [x, y] }), W.Collider({ size }), ...rest);
  const Crate = W.defineComponent('Crate');
  const hero = body(24, -8, [10, 14], W.Name({ value: 'hero' }));
  body(24, -50, [64, 4], W.Velocity({ linear: [4, 0] }));
  body(160, -62, [64, 4]);
  body(150, -53.9, [12, 12], Crate);
  let fall = 0;
  world.addSystem('step', ({ input, time }) => {
    const options = { carry: true, stepHeight: 5, push: Crate, drop: input.pressed('ArrowDown') };
    fall = W.moveAndSlide(world, hero, [90 * input.value('ArrowRight'), fall - 900 * time.delta], options).velocity[1];
  });`,
  'plugins: [W.tileMaps(), W.collisions(), W.animation()],',
);

const ROWS = ['            #', '===         #', '            #', '            #', '#############'];

async function play(options) {
  const scene = await openText(
    LEVEL,
    { ...options, trace: true },
    { 'assets/level.json': JSON.stringify({ rows: ROWS }) },
  );
  const after = async (steps, ...events) => {
    await scene.send(...events);
    await scene.step(steps);
    return scene.run((world, { Name, worldPosition }) =>
      worldPosition(
        world,
        world.query(Name).find((e) => world.get(e, Name).value === 'hero'),
      ).slice(0, 2),
    );
  };
  const onLedge = await after(30);
  const onLift = await after(30, key('ArrowDown', true));
  const carried = await after(60);
  const atWall = await after(150, key('ArrowRight', true));
  expectNear([...onLedge, onLift[1], carried[0] - onLift[0], ...atWall], [24, -9, -41, 4, 192 - 12 - 5, -53], 0.05);
  return scene.hashes();
}

test('a platformer plays alike, step for step, in a page at 24 frames a second and in Node at 144', async () => {
  const [page, node] = await Promise.all([play({ fps: 24, size: [32, 32] }), play({ fps: 144, browser: false })]);
  expect(Object.keys(page).length).toBeGreaterThan(270);
  expect(node).toEqual(page);
});
