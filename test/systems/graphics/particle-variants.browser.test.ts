import { expect, test } from 'vitest';
import {
  Attractor,
  Camera,
  createBuffer,
  defineKernel,
  defineParticleUpdate,
  defineStruct,
  Emitter,
  euler,
  Fog,
  particleBuffer,
  particles,
  readBufferSync,
  runKernel,
  sky,
  Transform,
} from 'windhover';
import { runKernelVariants } from 'windhover/gpu';
import { LARGE_RING } from '../../../systems/graphics/particles/step-variants.js';
import { BLACK, BLUE, GREEN, RED, solid, stage, WHITE } from '../../support/canvas.js';
import { expectNear } from '../../support/worlds.js';

const STILL = { rate: 0, burst: 1, speed: [0, 0], lifetime: [1, 1], size: 16, color: 'white', texture: solid(WHITE) };

const staged = (options = {}) => stage({ scene: { plugins: [particles(), sky()] }, ...options });

function itemsOf(buffer) {
  const read = readBufferSync(buffer);
  return Array.from({ length: read.length }, (_, i) => read.get(i));
}

const alive = (world, emitter) => itemsOf(particleBuffer(world, emitter)).filter(({ age, lifetime }) => age < lifetime);

test("a kernel's variants are one run: each reads the old items, with the same random numbers", async () => {
  const Item = defineStruct('Item', { runs: 'float', chance: 'float', marked: 'float' });
  const code = `void run(inout Item item) {
    item.runs += 1.0;
    item.chance = random();
    #ifdef MARK
    item.marked = 1.0;
    #endif
  }`;
  const { world } = await staged();
  // Kernels of one name have the same seeds, and 64 items lie in rows of 8.
  const [plain, varied] = [0, 1].map(() => ({
    kernel: defineKernel('count', { output: Item, code }),
    buffer: createBuffer(Item, 64),
  }));
  runKernel(world, plain.kernel, plain.buffer);
  runKernelVariants(world, varied.kernel, varied.buffer, {}, [
    { defines: [], start: 0, end: 64 },
    { defines: ['MARK'], start: 19, end: 25 },
    { defines: ['MARK'], start: 60, end: 90 },
  ]);
  const isMarked = (i) => (i >= 16 && i < 32) || i >= 56;
  expect(itemsOf(varied.buffer)).toEqual(
    itemsOf(plain.buffer).map(({ chance }, i) => ({ runs: 1, chance, marked: Number(isMarked(i)) })),
  );
});

test('a large ring loses no birth as it wraps, or in a burst', async () => {
  const { world, engine } = await staged();
  const emitter = world.spawn(Emitter({ ...STILL, burst: 0, rate: 60 * 701, lifetime: [0.2, 0.2] }));
  // Particles are born 1 / 701 of a step apart, so those of the last ten steps have each of these ages once.
  const ticks = Array.from({ length: 7010 }, (_, i) => i);
  const youngest = () =>
    alive(world, emitter)
      .map(({ age }) => Math.round(age * 60 * 701))
      .filter((tick) => tick < ticks.length)
      .sort((a, b) => a - b);
  engine.step(10);
  expect(particleBuffer(world, emitter).length).toBeGreaterThan(LARGE_RING);
  for (let step = 0; step < 20; step++) {
    engine.step();
    expect(youngest()).toEqual(ticks);
  }
  world.set(emitter, Emitter, { rate: 0, burst: 30_000 });
  engine.step();
  expect(alive(world, emitter).filter(({ age }) => Math.abs(age * 60 - 1) < 1e-4).length).toBe(30_001);
});

const lift = defineParticleUpdate('Lift', { code: 'void update(inout Particle p) { p.velocity.z += delta; }' });

test.each([
  ['noise', { noise: 5 }],
  ['an attractor', { attractors: 1 }],
  ['a floor', { floor: true, floorHeight: -0.2 }],
  ['an update', { update: lift }],
])('a large ring feels %s as a small one does, from the step in which it is set', async (_, force) => {
  const { world, engine } = await staged();
  const emitting = (burst) => world.spawn(Emitter({ ...STILL, burst, velocity: [1, -2, 0], attractors: 0 }));
  const [large, small, free] = [LARGE_RING, 1, 1].map(emitting);
  engine.step(2);
  if ('attractors' in force) world.spawn(Transform({ position: [2, 3, 1] }), Attractor({ strength: 6, radius: 2 }));
  for (const emitter of [large, small]) world.set(emitter, Emitter, force);
  engine.step(20);
  const [inLarge, inSmall, unforced] = [large, small, free].map((emitter) => alive(world, emitter).at(-1).position);
  expectNear(inLarge, inSmall, 1e-6);
  expect(Math.hypot(...inSmall.map((part, i) => part - unforced[i]))).toBeGreaterThan(0.01);
});

test.each([
  ['one colour', '#f80', [255, 136, 0]],
  ['one that fades', ['#f80', '#ff880000'], [191, 102, 0]],
  ['one that fades to a clear other', ['#f80', '#00f0'], [191, 102, 0]],
  ['two', ['#f00', '#00f'], [191, 0, 64]],
  ['three', ['#f00', '#0f0', '#00f'], [128, 128, 0]],
  ['three of one hue', ['#0f00', '#0f0', '#0f00'], [0, 128, 0]],
])('a quarter through its life, a particle with %s is as CSS would blend it', async (_, color, expected) => {
  const { world, draw } = await staged();
  world.spawn(Emitter({ ...STILL, color }));
  draw(0.25).expect(32, 32, [...expected, 255]);
});

test('a list of sizes goes with one colour, and a list of colours with one size', async () => {
  const { world, draw } = await staged();
  world.spawn(Transform({ position: [-16, 0, 0] }), Emitter({ ...STILL, size: [0, 40, 0], color: '#00f' }));
  world.spawn(Transform({ position: [16, 0, 0] }), Emitter({ ...STILL, size: 6, color: ['#f00', '#f00', '#0f0'] }));
  const picture = draw(0.25);
  expect([picture.count((_r, _g, b) => b === 255), picture.count((r) => r === 255)]).toEqual([400, 36]);
});

test('a soft dot is the same in fog that does not reach it, where its fragments encode its colour', async () => {
  const { world, draw } = await staged();
  world.spawn(Emitter({ ...STILL, texture: [], size: 40, color: '#c84', intensity: 0.5 }));
  const clear = draw(0.1);
  // Half the light of #c84 is (149, 98, 48), and half way out the dot has (1 - 0.5²)² of its alpha.
  const alpha = (1 - (9.5 ** 2 + 0.5 ** 2) / 20 ** 2) ** 2;
  clear.expect(41, 32, [...[149, 98, 48].map((channel) => Math.round(channel * alpha)), 255]);
  world.spawn(Fog({ color: '#000', near: 900, far: 1000 }));
  expect(draw().differing(clear)).toBe(0);
});

test('stretch can be set while it runs, and trails behind the particle', async () => {
  const { world, draw } = await staged();
  const emitter = world.spawn(Emitter({ ...STILL, size: 2, velocity: [40, 0, 0] }));
  const row = (picture) => [39, 44, 52, 54].map((x) => picture.at(x, 32));
  expect(row(draw(0.5))).toEqual([BLACK, BLACK, WHITE, BLACK]);
  world.set(emitter, Emitter, { stretch: 0.25 });
  expect(row(draw())).toEqual([BLACK, WHITE, WHITE, BLACK]);
});

test.each(['world', 'local'])(
  'in %s space far from the origin, it faces a rolled camera and shrinks with distance',
  async (space) => {
    const { world, draw } = await staged({ camera: false });
    // It looks along -X, rolled so that a world's axis is neither its right nor its up.
    const rig = world.spawn(Transform({ position: [5000, 0, 0], rotation: euler(0, 90, 0) }));
    world.spawn(Transform({ parent: rig, rotation: euler(0, 0, 30) }), Camera({ fov: 90 }));
    for (const [away, color] of [
      [16, '#f00'],
      [8, '#0f0'],
      [4, '#00f'],
    ])
      world.spawn(
        Transform({ position: [5000 - away, 0, 0] }),
        Emitter({ ...STILL, space, color, size: (away * away) / 16 }),
      );
    // With 64 pixels across 90 degrees, the squares' sides are 32, 16 and 8 pixels.
    const picture = draw(0.1);
    expect([16, 24, 28].map((at) => picture.at(at, at))).toEqual([RED, GREEN, BLUE]);
    expect(picture.count((r, g, b) => r + g + b > 0)).toBe(32 * 32);
  },
);
