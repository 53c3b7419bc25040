import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  box,
  Camera,
  createGeometry,
  euler,
  Hidden,
  Light,
  Material,
  Mesh,
  plane,
  Sprite,
  Static,
  sphere,
  Transform,
  torus,
} from 'windhover';
import { BLACK, stage, texels, WHITE } from '../support/canvas.js';
import { seeded } from '../support/worlds.js';

/** Meshes and sprites of every kind, all around a camera that looks in some direction. */
async function randomPicture(seed, { engine, draw }) {
  const world = await engine.load({ setup() {} });
  const random = seeded(seed);
  const pick = (choices) => choices[Math.floor(random() * choices.length)];
  const vector = (size) => [0, 1, 2].map(() => (random() - 0.5) * size);
  const color = () => `hsl(${random() * 360} 70% 70%)`;
  const textures = [7, 16, 30].map((size) =>
    texels(size, size + 3, (x, y) => [60 + x * 5, 200 - y * 4, size * 8, size === 16 ? 200 : 255], { wrap: 'mirror' }),
  );
  const strip = { positions: [2, 0, 0, 3, 1, 0, 3, 0, 1, 4, 1, 1], colors: [color(), color(), color(), color()] };
  const geometries = [
    box(),
    plane(),
    sphere({ segments: 8 }),
    torus({ segments: 8 }),
    ...['triangle-strip', 'line-loop', 'points'].map((mode) => createGeometry({ ...strip, mode })),
  ];
  world.spawn(
    Transform({ position: vector(4), rotation: euler(...vector(360)) }),
    Camera({ projection: pick(['perspective', 'orthographic']), near: 1, far: 12 }),
  );
  world.spawn(Transform({ rotation: euler(...vector(360)) }), Light());
  world.spawn(Light({ type: 'ambient', intensity: 0.3 }));
  const parents = [0, 0, 0, world.spawn(Transform({ rotation: euler(...vector(360)), scale: [1.5, -0.7, 1] }))];
  for (let i = 0; i < 250; i++) {
    const e = world.spawn(
      Transform({ position: vector(24), rotation: euler(...vector(360)), scale: vector(7), parent: pick(parents) }),
    );
    const look = { color: color(), texture: pick([null, ...textures]), opacity: pick([1, 1, 0.6]) };
    if (random() < 0.2) world.add(e, Sprite({ ...look, size: [1, 2], anchor: [random() * 3 - 1, random()] }));
    else
      world.add(
        e,
        Mesh({ geometry: pick(geometries) }),
        Material({ ...look, shading: pick(['lit', 'unlit']), side: pick(['front', 'back', 'both']), pointSize: 5 }),
      );
    if (random() < 0.3) world.add(e, Static);
  }
  const picture = draw();
  expect(picture.count((r, g, b) => r + g + b > 0)).toBeGreaterThan(200);
  return { picture, ...engine.stats };
}

/** Engines with and without an optimisation. They last a whole test, which saves compiling their shaders for each scene. */
const engines = (off) => Promise.all([{}, off].map((debug) => stage({ size: [96, 64], camera: false, debug })));

describe('culling', () => {
  test('never changes a pixel', async () => {
    const [usual, plain] = await engines({ culling: false });
    await fc.assert(
      fc.asyncProperty(fc.nat(), async (seed) => {
        const [on, off] = [await randomPicture(seed, usual), await randomPicture(seed, plain)];
        expect([on.picture.differing(off.picture), off.visible]).toEqual([0, 250]);
        expect(on.visible).toBeLessThan(150);
      }),
      { seed: 8, numRuns: 6, endOnFailure: true },
    );
  });

  test('keeps a cube scaled 100 times by its parent whose centre is out of view, and drops what is wholly out', async () => {
    const { engine, world, square, draw } = await stage();
    const parent = world.spawn(Transform({ position: [70, 0, 0], scale: [100, 100, 100] }));
    world.spawn(Transform({ parent }), Mesh({ geometry: box() }), Material({ shading: 'unlit' }));
    for (const position of [
      [-49, 0, 0],
      [0, 49, 0],
      [0, 0, 101],
      [0, 0, -2000],
    ])
      square({}, { position });
    draw().expect(60, 32, WHITE);
    expect(engine.stats.visible).toBe(1);
  });

  test('Hidden hides children too, until it is removed', async () => {
    const { world, square, draw } = await stage();
    const root = world.spawn(Hidden());
    square({}, { parent: world.spawn(Transform({ parent: root }), Static()) });
    draw().expect(32, 32, BLACK);
    world.remove(root, Hidden);
    draw().expect(32, 32, WHITE);
  });

  test('a raw NaN is a warning that names the entity, and spoils nothing else', async () => {
    const { world, square, draw, warnings } = await stage();
    const [broken] = [square({ color: 'red' }), square()];
    world.store(Transform).rotation[broken * 4] = Number.NaN;
    draw().expect(32, 32, WHITE);
    expect(warnings).toEqual([expect.stringMatching(`Entity ${broken} .* NaN`)]);
  });
});

describe('batching', () => {
  test('gives the picture that separate draws and separate textures give', async () => {
    const [usual, plain] = await engines({ batching: false });
    await fc.assert(
      fc.asyncProperty(fc.nat(), async (seed) => {
        const [on, off] = [await randomPicture(seed, usual), await randomPicture(seed, plain)];
        // The GPU's own filtering rounds differently from the atlas shader's.
        expect([on.picture.differing(off.picture, 3), off.drawCalls]).toEqual([0, off.visible]);
        expect(on.drawCalls).toBeLessThan(off.drawCalls);
      }),
      { seed: 9, numRuns: 6, endOnFailure: true },
    );
  });

  test.each([1, 2, 257, 4097, 9999])('%d objects of differing colours are one draw, each drawn once', async (count) => {
    const { engine, square, draw } = await stage({ size: [100, 100] });
    for (let i = 0; i < count; i++) {
      square(
        { color: `rgb(255 ${i % 256} ${i >> 8})`, opacity: 0.5 },
        { position: [(i % 100) - 49.5, 49.5 - Math.floor(i / 100), 0], scale: [1, 1, 1] },
      );
    }
    const picture = draw();
    const last = count - 1;
    picture.expect(last % 100, Math.floor(last / 100), [128, (last % 256) / 2, (last >> 8) / 2, 255]);
    expect([picture.count((r) => r === 127 || r === 128), engine.stats.drawCalls]).toEqual([count, 1]);
  });
});
