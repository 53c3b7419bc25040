import { expect, test } from 'vitest';
import {
  box,
  Camera,
  createGeometry,
  DebugView,
  debugView,
  defineShader,
  euler,
  Light,
  Material,
  Mesh,
  materials,
  plane,
  shaders,
  shadows,
  sphere,
  Transform,
} from 'windhover';
import { IDLE_FRAMES } from '../../../engine/gpu/device/lifetime.js';
import { BLACK, drawThroughLosses, grey, stage, texels } from '../../support/canvas.js';
import { expectError } from '../../support/worlds.js';

/** A wall that fills the view, lit from 45 degrees to the right: a thing at height z has its shadow z to the left. */
async function wall(light = {}, options = { size: 256 }) {
  const s = await stage({ scene: { plugins: [shadows(options), materials(), shaders()] } });
  const sun = s.world.spawn(
    Transform({ rotation: euler(0, 45, 0) }),
    Light({ shadow: true, shadowDistance: 130, ...light }),
  );
  const floor = s.square({ shading: 'lit' }, { scale: [400, 400, 1] });
  return { ...s, sun, floor, card: (position, material = {}) => s.square(material, { position, scale: [12, 12, 1] }) };
}
const LIT = grey(Math.SQRT1_2);

test('a shadow falls where the light is blocked, from out of view too, with a soft edge and no acne', async () => {
  const s = await wall();
  s.card([300, 0, 300]);
  const picture = await drawThroughLosses(s);
  picture.expect(32, 32, BLACK);
  const row = Array.from({ length: 64 }, (_, x) => picture.at(x, 32)[0]);
  expect(row.filter((value) => value > 10 && value < LIT[0] - 10).length).toBeGreaterThan(2);
  expect(Math.abs(row.filter((value) => value < LIT[0] * 0.73).length - 12)).toBeLessThanOrEqual(1);
  expect(picture.count((red) => Math.abs(red - LIT[0]) > 1)).toBeLessThan(17 * 17);
});

test('casting and receiving can be turned off; cut-outs, hooks and per-vertex light are followed', async () => {
  const s = await wall();
  const texture = texels(1, 2, (_, y) => [255, 255, 255, y ? 0 : 255], { filter: 'nearest' });
  const shader = defineShader('Shift', { vertex: 'void moveVertex(inout Vertex v) { v.position.y -= 100.0; }' });
  s.card([180, 0, 200], { castShadow: false });
  s.card([200, 0, 200], { texture, alphaCutoff: 0.5 });
  s.card([220, 1200, 200], { shader });
  s.world.set(s.floor, Material, { perVertex: true });
  const picture = s.draw();
  expect([picture.at(12, 32), picture.at(32, 29), picture.at(32, 35), picture.at(52, 32)]).toEqual([
    LIT,
    BLACK,
    LIT,
    BLACK,
  ]);
  s.world.set(s.floor, Material, { receiveShadow: false });
  s.draw().expect(52, 32, LIT);
});

test('a spot light throws a shadow that grows with distance, and leaves other lights alone', async () => {
  const s = await wall({ type: 'spot', angle: 50, softness: 0, intensity: 0 });
  s.world.add(
    s.sun,
    Transform({ position: [0, 0, 60] }),
    Light({ type: 'spot', angle: 50, softness: 0, intensity: 1800, shadow: true }),
  );
  s.world.spawn(Transform({ position: [0, 0, 1000] }), Light({ type: 'point', intensity: 1e5 }));
  s.card([0, 0, 40], { colorMask: '', depthWrite: false });
  // The card is a third of the way from the light, so its shadow reaches 18 from the middle.
  const picture = await drawThroughLosses(s);
  picture.expect(47, 32, grey(0.1));
  picture.expect(52, 32, grey(0.1 + (1800 * 60) / Math.hypot(60, 20.5) ** 3));
});

test('shadows stand still as the camera moves by parts of a texel', async () => {
  const s = await wall({}, { size: 64, cascades: 1 });
  s.world.set(s.card([200, 0, 200]), Transform, { rotation: euler(0, 0, 25) });
  const middle = (x) => {
    s.world.set(s.camera, Transform, { position: [x, 0, 100] });
    const picture = s.draw();
    return Array.from({ length: 40 }, (_, i) => picture.at(12 + i - x, 28)[0]);
  };
  const first = middle(0);
  expect(new Set(first).size).toBeGreaterThan(10);
  for (const x of [1, 2, 5])
    expect(Math.max(...middle(x).map((value, i) => Math.abs(value - first[i])))).toBeLessThanOrEqual(1);
});

test('in perspective, open ground under a low sun and a lone ball look as they do with no shadows', async () => {
  const { world, draw } = await stage({ size: [96, 64], camera: false, scene: { plugins: [shadows({ size: 512 })] } });
  world.spawn(Transform({ position: [0, 2, 0], rotation: euler(-10, 0, 0) }), Camera());
  const sun = world.spawn(Transform({ rotation: euler(-8, 20, 0) }), Light({ intensity: 2 }));
  world.spawn(Transform({ rotation: euler(-90, 0, 0), scale: [300, 300, 1] }), Mesh({ geometry: plane() }));
  world.spawn(Transform({ position: [0, 12, -30], scale: [8, 8, 8] }), Mesh({ geometry: sphere({ segments: 64 }) }));
  const plain = draw();
  world.set(sun, Light, { shadow: true });
  expect(draw().differing(plain, 2)).toBe(0);
  expectError(
    () => world.set(sun, Light, { type: 'point' }),
    'invalid-value',
    /only directional and spot lights cast shadows/,
  );
});

test('a geometry that starts empty casts once it is filled, and maps that no light needs are freed', async () => {
  const s = await wall();
  const geometry = createGeometry({ positions: [] });
  s.world.spawn(Transform({ position: [20, 0, 20] }), Mesh({ geometry }), Material());
  s.draw().expect(32, 32, LIT);
  geometry.update({ positions: [-9, -9, 0, 9, -9, 0, 0, 12, 0] });
  s.draw().expect(32, 32, BLACK);
  const { gpuBytes } = s.engine.stats;
  s.world.set(s.sun, Light, { shadow: false });
  for (let i = 0; i < IDLE_FRAMES + 2; i++) s.engine.advance(0);
  expect(gpuBytes - s.engine.stats.gpuBytes).toBeGreaterThanOrEqual(3 * 256 * 256 * 4);
});

test('a geometry that is updated from lines to triangles starts to cast', async () => {
  const s = await wall();
  const geometry = createGeometry({ positions: [-9, -9, 0, 9, -9, 0, 0, 9, 0], mode: 'line-loop' });
  s.world.spawn(Transform({ position: [50, 0, 50] }), Mesh({ geometry }));
  s.draw().expect(32, 32, LIT);
  geometry.update({ mode: 'triangles' });
  s.draw().expect(32, 32, BLACK);
});

/** A cube on a wide floor, seen from 35 degrees above. `from` draws it with the camera so far back from the origin. */
async function yard(lens, plugins = []) {
  const s = await stage({ camera: false, scene: { plugins: [shadows({ size: 256 }), ...plugins] } });
  const camera = s.world.spawn(Transform({ rotation: euler(-35, 0, 0) }), Camera(lens));
  const sun = s.world.spawn(Transform({ rotation: euler(-50, 70, 0) }), Light({ shadow: true }));
  const side = (lens.height ?? 10) / 4;
  const cube = (position, size = side) =>
    s.world.spawn(Transform({ position, scale: [size, size, size] }), Mesh({ geometry: box() }));
  s.world.spawn(Transform({ rotation: euler(-90, 0, 0), scale: [2000, 2000, 1] }), Mesh({ geometry: plane() }));
  cube([0, side / 2, 0]);
  const back = (distance) => [0, distance * Math.sin((35 * Math.PI) / 180), distance * Math.cos((35 * Math.PI) / 180)];
  const from = (distance) => {
    s.world.set(camera, Transform, { position: back(distance) });
    return s.draw();
  };
  /** How many pixels the shadows darken. */
  const shaded = (distance) => {
    s.world.set(sun, Light, { shadow: false });
    const plain = from(distance);
    s.world.set(sun, Light, { shadow: true });
    return from(distance).differing(plain, 60);
  };
  return { ...s, camera, cube, back, from, shaded };
}

test.each([
  ['by default', {}, [15, 100, 900]],
  ['with a negative near', { near: -500 }, [15, 0, -200]],
  ['with a far plane just behind the floor', { far: 110 }, [15, 100]],
  ['zoomed out', { height: 200 }, [160, 800]],
  ['zoomed in', { height: 2 }, [3, 300]],
])('an orthographic camera has the same shadows from any distance, %s', async (_, lens, [first, ...others]) => {
  const s = await yard({ projection: 'orthographic', ...lens });
  expect(s.shaded(first)).toBeGreaterThan(60);
  const picture = s.from(first);
  for (const distance of others) expect(s.from(distance).differing(picture, 2)).toBe(0);
});

test('in an orthographic view, a thing near the camera does not take the shadows from the floor', async () => {
  const s = await yard({ projection: 'orthographic' });
  const [, y, z] = s.back(90);
  s.cube([4, y, z], 1);
  expect(s.shaded(100)).toBeGreaterThan(60);
});

test('a narrow view has shadows from afar, and a wide one only within shadowDistance', async () => {
  const s = await yard({ fov: 3 });
  expect(s.shaded(190)).toBeGreaterThan(60);
  s.world.set(s.camera, Camera, { fov: 30 });
  expect([s.shaded(20) > 60, s.shaded(80)]).toEqual([true, 0]);
});

test('nor do the lights that shine, or the debug grid, depend on the distance of an orthographic camera', async () => {
  const s = await yard({ projection: 'orthographic', near: -100 }, [debugView()]);
  s.world.spawn(Transform({ position: [2, 1, 2] }), Light({ type: 'point', color: 'red', intensity: 4 }));
  for (let i = 0; i < 40; i++)
    s.world.spawn(Transform({ position: [30 + i, 150, 200] }), Light({ type: 'point', range: 1 }));
  expect(s.from(300).differing(s.from(10), 2)).toBe(0);
  for (const e of s.world.query(Mesh)) s.world.despawn(e);
  s.world.add(s.camera, DebugView({ grid: true }));
  const lines = (distance) => s.from(distance).count((red) => red > 0);
  expect(lines(10)).toBeGreaterThan(500);
  expect(Math.abs(lines(300) - lines(10))).toBeLessThan(100);
});

test('each of several views has its own shadows, past the number that are prepared at once', async () => {
  const s = await wall();
  s.card([200, 0, 200]);
  s.world.despawn(s.camera);
  for (let i = 0; i < 6; i++) {
    const lens = { projection: 'orthographic', height: 64, viewport: [i / 8, 0, 1 / 8, 1] } as const;
    s.world.spawn(Transform({ position: [i % 2 ? 150 : 0, 0, 100] }), Camera(lens));
  }
  const picture = s.draw();
  expect([0, 1, 2, 3, 4, 5].map((i) => picture.at(8 * i + 4, 32))).toEqual([BLACK, LIT, BLACK, LIT, BLACK, LIT]);
});
