import { expect, test, vi } from 'vitest';
import {
  bloom,
  blur,
  Camera,
  defineShader,
  dither,
  Effects,
  edges,
  effects,
  euler,
  fxaa,
  greyscale,
  invert,
  Layers,
  Material,
  materials,
  OnScreen,
  pixelate,
  Sprite,
  scanlines,
  sepia,
  shaderEffect,
  Transform,
  toneMap,
  vignette,
} from 'windhover';
import { BLACK, byteOf, drawThroughLosses, GREEN, grey, RED, stage, WHITE } from '../../support/canvas.js';
import { expectError } from '../../support/worlds.js';

async function darkroom(options = {}) {
  const s = await stage({ ...options, scene: { plugins: [effects(), materials()] } });
  const through = (...chain) => {
    s.world.add(s.camera, Effects({ chain }));
    return s.draw();
  };
  return { ...s, through };
}

test('an empty chain changes no pixel, nor does one that undoes itself', async () => {
  const { square, draw, through } = await darkroom({ antialias: true });
  square({ color: '#ff8000' }, { rotation: euler(0, 0, 20) });
  square({ color: 'teal', opacity: 0.4 }, { position: [9, 9, 1] });
  const plain = draw();
  expect([
    through().differing(plain),
    through(invert(), invert()).differing(plain),
    through(blur({ radius: 0 })).differing(plain),
  ]).toEqual([0, 0, 0]);
});

test('colour filters work on display values, and neighbours share one pass', async () => {
  const s = await darkroom();
  s.square({ color: '#ff8000' }, { scale: [64, 64, 1] });
  s.through(invert()).expect(9, 9, [0, 127, 255, 255], 0);
  const luma = 0.2126 * 255 + 0.7152 * 128;
  s.through(greyscale()).expect(9, 9, [luma, luma, luma, 255]);
  s.through(sepia()).expect(9, 9, [
    0.393 * 255 + 0.769 * 128,
    0.349 * 255 + 0.686 * 128,
    0.272 * 255 + 0.534 * 128,
    255,
  ]);
  const corners = s.through(vignette({ amount: 0.5 }));
  corners.expect(32, 32, [255, 128, 0, 255]);
  corners.expect(0, 0, [128, 64, 0, 255]);
  const lines = s.through(scanlines({ amount: 1 }));
  expect([0, 1, 2, 3, 4].map((y) => lines.at(5, y)[0])).toEqual([255, 255, 0, 0, 255]);
  s.through(invert(), greyscale({ amount: 0.5 }), sepia(), vignette(), scanlines(), toneMap(), dither());
  await drawThroughLosses(s);
  expect(s.engine.stats.drawCalls).toBe(2);
});

test('a blur is a Gaussian that ends at its radius, in both directions', async () => {
  const s = await darkroom();
  s.square();
  s.through(blur({ radius: 9 }));
  const picture = await drawThroughLosses(s);
  const weights = Array.from({ length: 19 }, (_, i) => Math.exp(-((i - 9) ** 2) / 18));
  const sum = (values) => values.reduce((a, b) => a + b, 0);
  for (let x = 5; x < 27; x++) {
    const value = (255 * sum(weights.filter((_, i) => x + i - 9 >= 16))) / sum(weights);
    picture.expect(x, 32, [value, value, value, 255], 1.5);
    picture.expect(32, x, [value, value, value, 255], 1.5);
  }
});

test('pixelate, edges and FXAA', async () => {
  const s = await darkroom();
  const e = s.square({}, { position: [3, 0, 0] });
  const blocks = s.through(pixelate({ size: 8 }));
  expect([15, 16, 47, 48].map((x) => blocks.at(x, 32)[0])).toEqual([0, 255, 255, 0]);
  const outline = s.through(edges());
  expect([17, 18, 19, 20].map((x) => outline.at(x, 32)[0])).toEqual([0, 255, 255, 0]);
  s.world.set(e, Transform, { scale: [400, 32, 1] });
  const straight = s.through();
  expect(s.through(fxaa()).differing(straight)).toBe(0);

  // Down each column, the covered share of a smoothed edge follows the true line.
  s.world.set(e, Transform, { position: [0, -100, 0], scale: [400, 200, 1], rotation: euler(0, 0, 8) });
  const errorOf = (picture) => {
    const heights = Array.from({ length: 40 }, (_, x) =>
      Array.from({ length: 64 }, (_each, y) => picture.at(12 + x, y)[0] / 255).reduce((a, b) => a + b),
    );
    const slope = Math.tan((8 * Math.PI) / 180);
    return Math.max(
      ...heights.map((height, x) => Math.abs(height - (32 + 100 * (Math.hypot(1, slope) - 1) + (x - 19.5) * slope))),
    );
  };
  expect([errorOf(s.through()) > 0.4, errorOf(s.through(fxaa())) < 0.2]).toEqual([true, true]);
  s.through(fxaa(), pixelate({ size: 2 }), edges());
  await drawThroughLosses(s);
});

test('tone mapping sees light above white', async () => {
  const s = await darkroom();
  s.square({ color: 'black', emissive: 'white', emissiveIntensity: 2 }, { position: [-16, 0, 0] });
  s.square({ color: 'black', emissive: 'white', emissiveIntensity: 0.3 }, { position: [16, 0, 0] });
  const neutral = s.through(toneMap({ curve: 'neutral' }));
  neutral.expect(16, 32, grey(1 - 0.24 ** 2 / (1.96 + 0.24 - 0.76)));
  neutral.expect(48, 32, grey(0.26));
  const aces = (x) => (x * (x + 0.0245786) - 0.000090537) / (x * (0.983729 * x + 0.432951) + 0.238081);
  const filmic = s.through(toneMap({ exposure: 0.6 }));
  filmic.expect(16, 32, grey(aces(2)));
  filmic.expect(48, 32, grey(aces(0.3)));
});

test('only light above the threshold blooms, and it fades with distance', async () => {
  const s = await darkroom();
  const e = s.square({}, { scale: [8, 8, 1] });
  const plain = s.draw();
  expect(s.through(bloom()).differing(plain, 1)).toBe(0);
  s.world.set(e, Material, { color: 'black', emissive: 'red', emissiveIntensity: 6 });
  const picture = await drawThroughLosses(s);
  const [near, far] = [picture.at(38, 32), picture.at(48, 32)];
  expect([near[0] > far[0] + 20, far[0] > 10, near[1], picture.at(25, 32)[0] - near[0]]).toEqual([true, true, 0, 0]);
});

test('dithering keeps a tone that lies between two bytes', async () => {
  const s = await darkroom();
  s.square({ color: 'color(srgb 0.0402 0.0402 0.0402)' }, { scale: [64, 64, 1] });
  const picture = s.through(dither());
  expect(picture.count((red) => red === 10 || red === 11)).toBe(4096);
  expect(picture.count((red) => red === 11) / 4096).toBeCloseTo(0.25, 1);
});

test('with no float targets it warns, and carries on with light up to white', async () => {
  const s = await darkroom();
  vi.spyOn(s.gl, 'getExtension').mockImplementation(() => null);
  s.square({ emissive: 'white' }, { scale: [8, 8, 1] });
  const picture = s.through(bloom({ strength: 2 }), toneMap({ curve: 'neutral' }));
  expect([picture.at(32, 32)[0] >= byteOf(0.86), picture.at(38, 32)[0] > 10]).toEqual([true, true]);
  expect(s.warnings).toEqual([expect.stringContaining('cannot draw into float targets')]);
});

test("the user's own effect reads the picture and its uniforms, and outlasts a bad edit", async () => {
  const s = await darkroom();
  const shader = defineShader('Slide', {
    uniforms: { by: 0 },
    fragment:
      'void mainImage(out vec4 color, vec2 at) { color = texture(iChannel0, (at - vec2(0, uniforms.by)) / iResolution.xy); }',
  });
  s.square({}, { scale: [8, 8, 1] });
  s.world.add(s.camera, shader.Uniforms({ by: 20 }));
  s.through(invert(), shaderEffect(shader), invert()).expect(32, 12, WHITE);
  shader.update({ fragment: 'void mainImage(' });
  (await drawThroughLosses(s)).expect(32, 12, WHITE);
  expect(s.warnings).toEqual([expect.stringContaining('The shader Slide did not compile')]);
});

test("a chain keeps to its own camera's part and layer, and its targets are reused and freed", async () => {
  const s = await darkroom();
  s.world.set(s.camera, Camera, { viewport: [0, 0, 0.5, 1] });
  s.world.spawn(Transform(), OnScreen({ anchor: [0, 0] }), Sprite({ size: [8, 8], color: 'red' }));
  const lens = { projection: 'orthographic', height: 64, layers: 2, clear: false };
  s.world.spawn(Transform({ position: [0, 0, 9] }), Camera(lens), Effects({ chain: [invert()] }));
  s.world.spawn(Sprite({ size: [8, 8], color: 'magenta' }), Layers({ mask: 2 }));
  const picture = s.through(invert(), blur(), blur());
  expect([picture.at(1, 1), picture.at(16, 50), picture.at(48, 50), picture.at(32, 32)]).toEqual([
    RED,
    WHITE,
    BLACK,
    GREEN,
  ]);
  const { gpuBytes } = s.engine.stats;
  s.through(invert(), ...Array(6).fill(blur()));
  expect(s.engine.stats.gpuBytes).toBe(gpuBytes);
  await s.engine.load({ setup() {} });
  expect(s.engine.stats.gpuBytes).toBe(0);
});

test('bad options are named', () => {
  expectError(() => Effects({ chain: [invert] }), 'invalid-value', /each called/);
  expectError(() => blur({ radius: -1 }), 'invalid-value', /blur's radius/);
  expectError(() => bloom({ treshold: 1 }), 'unknown-field', /Did you mean "threshold"/);
  expectError(() => toneMap({ curve: 'filmic' }), 'invalid-value', /'aces', 'neutral'/);
});

test('screen blending of light above white stays white in a float target', async () => {
  const s = await stage({ scene: { plugins: [effects(), materials()] } });
  const glow = { emissive: 'white', emissiveIntensity: 8 };
  s.square(glow);
  s.square({ ...glow, blending: 'screen' }, { position: [0, 0, 1] });
  s.world.add(s.camera, Effects());
  s.world.set(s.camera, Effects, { chain: [...s.world.get(s.camera, Effects).chain, dither()] });
  s.draw().expect(32, 32, WHITE);
});

test.each([
  ['additive', '#004040', [128, 128, 96, 255]],
  ['additive', 'black', [128, 64, 32, 255]],
  ['multiply', 'white', [128, 64, 32, 255]],
])('%s %s in an overlay with effects hides nothing beneath', async (blending, color, expected) => {
  const s = await stage({ scene: { plugins: [effects()] } });
  s.square({ color: '#804020' });
  s.square({ color, blending }, { position: [500, 0, 0] });
  s.world.spawn(
    Transform({ position: [500, 0, 100] }),
    Camera({ projection: 'orthographic', height: 64, clear: false, order: 1 }),
    Effects({ chain: [invert({ amount: 0 })] }),
  );
  s.draw().expect(32, 32, expected);
});
