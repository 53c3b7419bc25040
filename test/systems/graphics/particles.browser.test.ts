import { expect, test } from 'vitest';
import {
  Attractor,
  animation,
  Camera,
  defineParticleUpdate,
  Emitter,
  Fog,
  Hidden,
  particleBuffer,
  particles,
  play,
  readBufferSync,
  Sprite,
  sky,
  Transform,
  teleport,
  tween,
} from 'windhover';
import { BLACK, BLUE, GREEN, RED, sleep, solid, stage, texels, WHITE } from '../../support/canvas.js';
import { expectNear } from '../../support/worlds.js';

const STILL = { rate: 0, burst: 1, speed: [0, 0], lifetime: [1, 1], size: 16, color: 'white', texture: solid(WHITE) };

async function emitting(values, transform = {}, options = {}) {
  const staged = await stage({ scene: { plugins: [particles(), sky()] }, ...options });
  const { world } = staged;
  const emitter = world.spawn(Transform(transform), Emitter({ ...STILL, ...values }));
  const alive = (entity = emitter) => {
    const buffer = readBufferSync(particleBuffer(world, entity));
    return Array.from({ length: buffer.length }, (_, i) => buffer.get(i)).filter(({ age, lifetime }) => age < lifetime);
  };
  return { ...staged, emitter, alive };
}

const mean = (list, of) => list.reduce((sum, item) => sum + of(item), 0) / list.length;

test('gravity, drag, an attractor and a bouncing floor agree with a reference', async () => {
  const forces = { gravity: [0, -30, 0], drag: 0.5, floor: true, floorHeight: -1, bounce: 0.6, friction: 0.25 };
  const { world, engine, alive } = await emitting({ ...forces, velocity: [4, 2, 0], lifetime: [9, 9] });
  world.spawn(Transform({ position: [2, 3, 1] }), Attractor({ strength: 6, radius: 2 }));
  world.spawn(Transform(), Attractor({ strength: 500, mask: 2 }));
  let [p, v, bounces] = [[0, 0, 0], [4, 2, 0], 0];
  for (let step = 0; step < 90; step++) {
    const to = [2, 3, 1].map((part, i) => (part - p[i]) / 2);
    const pull = (6 * 3 ** 1.5) / (Math.hypot(...to) ** 2 + 2) ** 1.5;
    v = v.map((part, i) => (part + (forces.gravity[i] + pull * to[i]) / 60) * Math.exp(-0.5 / 60));
    p = p.map((part, i) => part + v[i] / 60);
    if (p[1] >= -1) continue;
    [p[1], v] = [-1 + 0.6 * (-1 - p[1]), [0.75 * v[0], -0.6 * v[1], 0.75 * v[2]]];
    bounces++;
  }
  engine.step(90);
  expectNear([...alive()[0].position, ...alive()[0].velocity], [...p, ...v], 1e-3);
  expect(bounces).toBeGreaterThan(1);
});

test('each shape is filled evenly, and ranges are spanned', async () => {
  const { world, engine, alive } = await emitting({});
  const sample = (values) => {
    const emitter = world.spawn(Emitter({ ...STILL, burst: 4000, speed: [1, 3], lifetime: [2, 4], ...values }));
    engine.step();
    return alive(emitter).map((one) => ({
      ...one,
      start: one.position.map((part, i) => part - one.velocity[i] / 60),
      speed: Math.hypot(...one.velocity),
    }));
  };
  const point = sample({ velocity: [0, 0, 0] });
  const moments = [
    (p) => p.speed,
    (p) => p.lifetime,
    (p) => p.velocity[1],
    (p) => (p.velocity[2] / p.speed) ** 2,
    (p) => Math.hypot(...p.start),
  ];
  expectNear([point.length, ...moments.map((of) => mean(point, of))], [4000, 2, 3, 0, 1 / 3, 0], 0.05);
  const box = sample({ shape: 'box', extent: [2, 4, 6], spread: [3, 0, 0] });
  expectNear(
    [...[0, 1, 2].map((i) => mean(box, (p) => Math.abs(p.start[i]))), mean(box, (p) => Math.abs(p.velocity[0]))],
    [0.5, 1, 1.5, 1.5],
    0.05,
  );
  expectNear([mean(sample({ shape: 'sphere', radius: 2 }), (p) => Math.hypot(...p.start))], [1.5], 0.03);
  const leans = sample({ shape: 'cone', angle: 60 }).map((p) => p.velocity[1] / p.speed);
  expectNear([Math.min(...leans), mean(leans, Number)], [0.5, 0.75], 0.01);
  expect(sample({ shape: 'sphere', flat: true, noise: 5 }).every(({ position }) => position[2] === 0)).toBe(true);
});

test('curl noise pushes, and has no divergence', async () => {
  // Sets of six probes lie about a point, and are stopped so that the next step's velocity is the push alone.
  const update = defineParticleUpdate('Probes', {
    code: `void update(inout Particle p) {
      if (p.age > 1.5 * delta) return;
      p.position = vec3(0.3, 0.45, 0.6) + float(index / 6) * vec3(1.0, 2.0, -3.0);
      p.position[index % 3] += index % 6 < 3 ? 0.005 : -0.005;
      p.velocity = vec3(0.0);
    }`,
  });
  const { engine, alive } = await emitting({ burst: 60, noise: 60, update });
  engine.step(2);
  const all = alive();
  const slopes = Array.from({ length: 10 }, (_, set) =>
    [0, 1, 2].map((i) => 100 * (all[set * 6 + i].velocity[i] - all[set * 6 + 3 + i].velocity[i])),
  );
  expect(mean(slopes, ([x]) => Math.abs(x))).toBeGreaterThan(0.3);
  expectNear(
    slopes.map(([x, y, z]) => x + y + z),
    new Array(10).fill(0),
    0.02,
  );
});

test('a stream is evenly spaced in time and along its way, unless the emitter teleports', async () => {
  const { world, engine, emitter, alive } = await emitting({ burst: 0, rate: 150 });
  engine.step(2);
  for (const x of [1, 2]) {
    world.set(emitter, Transform, { position: [x, 0, 0] });
    engine.step();
  }
  const youngest = () =>
    alive()
      .sort((a, b) => a.age - b.age)
      .slice(0, 5);
  expectNear(
    youngest().flatMap(({ age, position }) => [age * 150, position[0]]),
    [0, 2, 1, 1.6, 2, 1.2, 3, 0.8, 4, 0.4],
    1e-4,
  );
  world.set(emitter, Transform, { position: [50, 0, 0] });
  teleport(world, emitter);
  engine.step();
  expect(youngest().map(({ position }) => Math.round(position[0]))).toEqual([50, 50, 2, 2, 1]);
});

test.each([
  [
    'a tween that takes no time',
    (world, e) => play(world, tween(e, Transform, { position: [50, 0, 0] }, { duration: 0 })),
  ],
  ['a new parent', (world, e) => world.set(e, Transform, { parent: world.spawn(Transform({ position: [50, 0, 0] })) })],
])('no particles are laid along %s', async (_, jump) => {
  const { world, engine, emitter, alive } = await emitting({ burst: 0, rate: 600 });
  animation()(world);
  engine.step(2);
  jump(world, emitter);
  engine.step(2);
  expect(new Set(alive().map(({ position }) => Math.round(position[0])))).toEqual(new Set([0, 50]));
});

test('the ring grows and wraps with no particle lost, and past the limit the oldest give way', async () => {
  const { world, engine, emitter, alive } = await emitting({ burst: 0, rate: 60, lifetime: [0.505, 0.505] });
  engine.step(100);
  world.set(emitter, Emitter, { burst: 500 });
  engine.step(3);
  const ages = () =>
    alive()
      .map(({ age }) => Math.round(age * 60))
      .sort((a, b) => a - b);
  expect([ages().length, ages().at(-1), world.get(emitter, Emitter).burst]).toEqual([531, 30, 0]);
  const limited = world.spawn(Emitter({ ...STILL, burst: 25, rate: 60, limit: 10 }));
  engine.step(20);
  expect(
    alive(limited)
      .map(({ age }) => Math.round(age * 60))
      .sort(),
  ).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9]);
});

test('none that has died or given way is read as alive, and a long life costs nothing ahead', async () => {
  const { world, engine, emitter, alive } = await emitting({ burst: 300 });
  engine.step(10);
  expect(alive().length).toBe(300);
  world.set(emitter, Emitter, { limit: 10 });
  engine.step();
  expect(alive().length).toBe(10);
  engine.step(60);
  expect(alive()).toEqual([]);
  const slow = world.spawn(Emitter({ ...STILL, burst: 0, rate: 1, prewarm: 100, lifetime: [1e5, 1e5] }));
  engine.step();
  expectNear([alive(slow).length, Math.max(...alive(slow).map(({ age }) => age))], [100, 99], 0.05);
  expect(particleBuffer(world, slow).length).toBeLessThan(200);
});

test('size and colour follow its life, it moves between steps, and it ends', async () => {
  const { draw, engine, world, emitter } = await emitting({
    size: [0, 40],
    color: ['#f00', '#00f'],
    velocity: [0, 0, 0],
  });
  const half = draw(0.5);
  half.expect(32, 32, [128, 0, 128, 255]);
  expect([half.count((r) => r > 0), engine.stats.drawCalls]).toEqual([400, 1]);
  for (const seconds of [0.501, 0.004, 0.015]) expect(draw(seconds).count((_r, _g, b) => b > 0)).toBe(0);
  engine.step();
  world.add(emitter, Emitter({ ...STILL, size: 2, velocity: [1200, 0, 0] }));
  expect([draw(1 / 120).at(42, 32), draw(1 / 240).at(47, 32)]).toEqual([WHITE, WHITE]);
});

test('textures come from the atlas upright, by life or at random, or stand alone', async () => {
  const tall = texels(1, 2, (_, y) => (y === 0 ? RED : GREEN), { filter: 'nearest' });
  const { world, draw, emitter } = await emitting({ texture: [tall, solid(BLUE)], frameMode: 'life' });
  const first = draw(0.25);
  expect([first.at(32, 26), first.at(32, 38), first.at(38, 26), draw(0.5).at(38, 26)]).toEqual([
    RED,
    GREEN,
    BLACK,
    BLUE,
  ]);
  world.set(emitter, Emitter, { texture: solid(GREEN, { anisotropy: 4 }) });
  expect(draw().at(32, 32)).toEqual(GREEN);
  world.add(
    emitter,
    Emitter({ ...STILL, burst: 400, size: 2, shape: 'box', extent: [60, 60, 0], texture: [solid(RED), solid(BLUE)] }),
  );
  const mixed = draw(0.1);
  expectNear([mixed.count((r) => r === 255) / mixed.count((_r, _g, b) => b === 255)], [1], 0.25);
});

test('an emitter takes its turn among sprites, blends as it is told, and obeys fog and Hidden', async () => {
  const { world, draw, emitter } = await emitting({ color: '#f00' });
  const sprite = (x, z, color) => world.spawn(Transform({ position: [x, 0, z] }), Sprite({ size: [4, 4], color }));
  for (const [x, z] of [
    [-6, -1],
    [0, 0],
    [6, 1],
  ])
    sprite(x, z, '#0f0');
  const row = () => [26, 32, 38].map((x) => draw().at(x, 32));
  draw(0.1);
  expect(row()).toEqual([RED, GREEN, GREEN]);
  world.set(emitter, Emitter, { blending: 'additive' });
  expect(row()[0]).toEqual([255, 255, 0, 255]);
  world.set(emitter, Emitter, { blending: 'normal' });
  world.spawn(Fog({ color: '#00f', near: 0, far: 50 }));
  expect(draw().at(32, 26)).toEqual(BLUE);
  world.add(emitter, Hidden);
  expect(draw().at(32, 26)).toEqual(BLACK);
});

test.each([
  ['world', 16],
  ['local', 48],
])('in %s space, a particle ends at pixel %i once its emitter has moved', async (space, x) => {
  const { world, draw, emitter } = await emitting({ space }, { position: [-16, 0, 0] });
  draw(0.1);
  world.set(emitter, Transform, { position: [16, 0, 0] });
  const picture = draw(0.1);
  expect([picture.at(x, 32), picture.at(64 - x, 32)]).toEqual([WHITE, BLACK]);
});

test('a seed gives the same picture at any frame rate, pre-warmed from the start, and it carries on after context losses', async () => {
  const { engine, draw, loseContext, restoreContext } = await stage({ camera: false });
  const scene = {
    plugins: [particles()],
    setup(world) {
      world.spawn(Transform({ position: [0, 0, 6] }), Camera());
      world.spawn(Emitter({ rate: 200, prewarm: 5, noise: 3, size: 0.3 }));
      world.on('bufferreset', () => expect.unreachable());
    },
  };
  const play = async (seed, frames) => {
    await engine.load(scene, { seed });
    expect(draw().count((r) => r > 0)).toBeGreaterThan(400);
    for (let i = 0; i < frames; i++) engine.advance(0.5 / frames);
    return draw();
  };
  const first = await play(3, 1);
  expect([(await play(3, 7)).differing(first), (await play(4, 1)).differing(first) > 400]).toEqual([0, true]);
  for (let i = 0; i < 2; i++) {
    await loseContext();
    engine.advance(0.1);
    await restoreContext();
    expect(draw(0.1).count((r) => r > 0)).toBeGreaterThan(400);
  }
});

test("an update of the user's own has uniforms, and its errors give its own line", async () => {
  const rise = defineParticleUpdate('Rise', {
    uniforms: { by: 1 },
    code: '#define force 1.0\nconst int index = 0;\nvoid update(inout Particle p) { p.velocity.y = force * uniforms.by; }',
  });
  const { world, engine, emitter, alive } = await emitting({ update: rise });
  engine.step(6);
  world.add(emitter, rise.Uniforms({ by: 10 }));
  engine.step(6);
  expectNear(alive()[0].position, [0, 1.1, 0]);
  world.set(emitter, Emitter, {
    update: defineParticleUpdate('Bad', { code: 'void update(inout Particle p) {\np.sped = 1.0; }' }),
  });
  expect(() => engine.step()).toThrow(/kernel Bad did not compile.\nline 2: 'sped'/);
});

test('with nothing alive an on-demand engine sleeps, and wakes for the next particle', async () => {
  const { world, engine, emitter } = await emitting(
    { lifetime: [0.05, 0.05], despawn: true },
    {},
    { render: 'on-demand' },
  );
  const asleep = async () => {
    for (let frames = -1; frames !== engine.stats.frames || world.alive(emitter); await sleep(250))
      frames = engine.stats.frames;
  };
  engine.start();
  await asleep();
  const slow = world.spawn(Emitter({ ...STILL, burst: 0, rate: 0.5, lifetime: [0.05, 0.05] }));
  const [{ frames }, began] = [engine.stats, world.time.elapsed];
  while (particleBuffer(world, slow).length === 0) await sleep(10);
  expect([world.time.elapsed - began > 1.95, engine.stats.frames - frames < 20]).toEqual([true, true]);
});
