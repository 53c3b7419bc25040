import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import {
  box,
  Camera,
  Collider,
  collisions,
  DebugView,
  debugView,
  euler,
  Layers,
  Light,
  Material,
  Mesh,
  OnScreen,
  pick,
  plane,
  Sprite,
  Static,
  Transform,
  torus,
} from 'windhover';
import { BLACK, BLUE, GREEN, RED, stage, texels, WHITE } from '../support/canvas.js';
import { seeded } from '../support/worlds.js';

const flat = (fields) => Camera({ projection: 'orthographic', height: 64, ...fields });
const lit = (picture) => picture.count((r, g, b) => r + g + b > 0);

describe('several cameras', () => {
  test('split the screen, each with its own aspect, and pick follows them', async () => {
    const { world, square, draw } = await stage({ camera: false });
    const things = [
      square({ color: 'red' }, { scale: [16, 16, 1] }),
      square({ color: 'blue' }, { position: [500, 0, 0], scale: [16, 16, 1] }),
    ];
    for (const i of [0, 1])
      world.spawn(Transform({ position: [500 * i, 0, 9] }), flat({ viewport: [i / 2, 0, 0.5, 1] }));
    const picture = draw();
    picture.expect(16, 32, RED);
    picture.expect(48, 32, BLUE);
    expect([lit(picture), pick(world, 16, 32).entity, pick(world, 48, 32).entity]).toEqual([512, ...things]);
  });

  test('a minimap clears its corner, and an overlay shows its layer over a camera that comes later', async () => {
    const { world, square, draw } = await stage({ camera: false });
    square({ color: 'red' }, { scale: [64, 64, 1] });
    const hud = world.spawn(Layers({ mask: 2 }));
    square({ color: 'lime' }, { parent: hud, position: [0, 0, -50], scale: [8, 8, 1] });
    const at = Transform({ position: [0, 0, 9] });
    world.spawn(at, flat({ viewport: [0.75, 0, 0.25, 0.25], height: 128 }));
    world.spawn(at, flat({ layers: 2, clear: false }));
    world.spawn(at, flat({}));
    const picture = draw();
    for (const [x, y, color] of [
      [9, 9, RED],
      [49, 1, BLACK],
      [56, 8, RED],
      [32, 32, GREEN],
    ])
      picture.expect(x, y, color);
    world.store(Layers).mask[hud] = 4;
    draw().expect(32, 32, RED);
  });

  test('what is OnScreen keeps its CSS size and its corner, with no camera', async () => {
    const { canvas, world, draw, warnings } = await stage({ camera: false, pixelRatio: 2 });
    world.spawn(Transform({ position: [-4, 4, 0] }), OnScreen({ anchor: [1, 1] }), Sprite({ size: [8, 8] }), Static());
    draw().expect(112, 112, WHITE);
    canvas.style.cssText = 'width: 100px; height: 20px';
    const picture = draw();
    picture.expect(184, 24, WHITE);
    expect([lit(picture), warnings]).toEqual([256, []]);
  });
});

describe('fitting a 20 by 10 area to a 64 by 48 canvas', () => {
  test.each([
    ['height', 64 * 48],
    ['cover', 64 * 48],
    ['width', 64 * 32],
    ['contain', 64 * 32],
    ['pixel', 60 * 30],
  ])('by %s', async (fit, pixels) => {
    const { world, camera, square, draw } = await stage({ size: [64, 48] });
    world.set(camera, Camera, { width: 20, height: 10, fit });
    const e = square({}, { scale: [20, 10, 1] });
    expect(lit(draw())).toBe(pixels);
    world.set(camera, Camera, { letterbox: true });
    world.set(e, Transform, { scale: [99, 99, 1] });
    expect(lit(draw())).toBe(pixels);
  });

  test('whole-pixel scaling keeps every texel the same size wherever the camera is', async () => {
    const { world, camera, draw } = await stage({ size: [65, 47], antialias: true });
    world.set(camera, Camera, { width: 20, height: 10, fit: 'pixel' });
    world.spawn(Sprite({ texture: texels(8, 8, (x, y) => ((x + y) % 2 ? RED : BLUE), { filter: 'nearest' }) }));
    for (const x of [0, 0.17, 1.5]) {
      world.set(camera, Transform, { position: [x, x / 2, 9] });
      const picture = draw();
      expect([picture.count((r) => r === 255), picture.count((_r, _g, b) => b === 255), lit(picture)]).toEqual([
        288, 288, 576,
      ]);
    }
  });
});

test('picking agrees with the rendered pixels', async () => {
  await fc.assert(
    fc.asyncProperty(fc.nat(), fc.constantFrom('perspective', 'orthographic'), async (seed, projection) => {
      const { world, draw } = await stage({ size: [60, 40], camera: false, pixelRatio: 2 });
      const random = seeded(seed);
      const vector = (size) => [0, 1, 2].map(() => (random() - 0.5) * size);
      const texture = texels(3, 3, (x, y) => ((x + y) % 2 ? [0, 0, 0, 0] : WHITE), {
        filter: 'nearest',
        mipmaps: false,
      });
      world.spawn(
        Transform({ position: [0, 0, 7], rotation: euler(0, 0, random() * 90) }),
        Camera({ projection, height: 7, near: 4.5 }),
      );
      for (let e = 2; e < 30; e++) {
        const color = `rgb(${e * 8} 0 0)`;
        const transform = { position: vector(6), rotation: euler(...vector(360)), scale: vector(6) };
        if (e % 4 === 0)
          world.spawn(
            Transform({ ...transform, rotation: euler(0, 0, e * 20) }),
            Sprite({ texture, color, size: [1, 1], anchor: [0.2, 0.9] }),
          );
        else
          world.spawn(
            Transform(transform),
            Mesh({ geometry: [box(), plane(), torus()][e % 3] }),
            Material({ color, shading: 'unlit', side: ['front', 'back', 'both'][(e % 5) % 3] }),
          );
      }
      const picture = draw();
      let wrong = 0;
      for (let y = 0; y < 80; y += 2) {
        for (let x = 0; x < 120; x += 2)
          wrong += Number((pick(world, (x + 0.5) / 2, (y + 0.5) / 2)?.entity ?? 0) !== picture.at(x, y)[0] / 8);
      }
      expect(lit(picture)).toBeGreaterThan(1000);
      // The rasteriser snaps vertices to a sixteenth of a pixel, so a few of the 2,400 samples fall the other side of an edge.
      expect(wrong).toBeLessThan(12);
    }),
    { seed: 13, numRuns: 4, endOnFailure: true },
  );
});

test('the debug view draws each part in its own colour, where the thing is', async () => {
  const { world, square, draw } = await stage({ scene: { plugins: [collisions(), debugView()] } });
  world.add(
    square({ color: 'black' }, { position: [0.5, 0.5, 0], scale: [20, 20, 1] }),
    Collider({ shape: 'sphere', radius: 1 }),
  );
  world.spawn(Transform({ position: [0.5, 0.5, 0] }), Light({ type: 'point', range: 25 }));
  world.spawn(Transform({ position: [0.5, 0.5, 0] }), flat({ height: 56, active: false }));
  const none = { bounds: false, colliders: false, lights: false, cameras: false, grid: false, axes: false };
  const view = world.spawn(DebugView(none));
  expect(lit(draw())).toBe(0);
  // A circle covers 4 * sqrt(2) pixels for each of its radius, and a sphere adds two circles seen edge on.
  for (const [part, color, pixels] of [
    ['bounds', [0, 255, 255], 80],
    ['colliders', [0, 255, 0], 113 + 80],
    ['lights', [255, 255, 0], 240],
    ['cameras', [255, 0, 255], 224],
    ['axes', [255, 0, 0], 10],
    ['grid', [77, 77, 77], 700],
  ]) {
    world.set(view, DebugView, { ...none, [part]: true });
    const count = draw().count((...pixel) => color.every((value, i) => Math.abs(pixel[i] - value) <= 1));
    expect(Math.abs(count / pixels - 1), `${part}: ${count}`).toBeLessThan(0.25);
  }
});

test('a grid line that passes under and behind a perspective camera is drawn', async () => {
  const { world, draw } = await stage({ camera: false, antialias: true, scene: { plugins: [debugView()] } });
  world.spawn(Transform({ position: [0, 4, 9], rotation: euler(-25, 0, 0) }), Camera());
  world.spawn(DebugView({ axes: false }));
  // The line x = 0 runs down the middle of the picture, to its bottom edge.
  const picture = draw();
  for (let y = 40; y < 64; y++) expect(picture.at(31, y)[0] + picture.at(32, y)[0]).toBeGreaterThan(60);
});
