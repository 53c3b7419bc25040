import { expect, test } from 'vitest';
import {
  Backdrop,
  Camera,
  createSpriteSheet,
  euler,
  Flash,
  NineSlice,
  OnScreen,
  ParallaxLayer,
  parallax,
  pick,
  Sprite,
  Static,
  Text,
  Tiling,
  Transform,
  text,
  worldBounds,
} from 'windhover';
import { BLACK, byteOf, drawThroughLosses, RED, solid, stage, texels, WHITE } from '../../support/canvas.js';
import { expectError } from '../../support/worlds.js';

const mod = (value, by) => ((value % by) + by) % by;

/** Each texel says where it is, and one is a hole. */
const texelAt = (x, y) => (x === 3 && y === 2 ? [0, 0, 0, 0] : [(30 * x) % 256, (30 * y) % 256, 255, 255]);
const numbered = (width, height, options = {}) => texels(width, height, texelAt, { filter: 'nearest', ...options });

/** Checks every pixel, and picks a sample of them. `source` gives the texel at a pixel, or nothing. */
function expectTexels({ world }, picture, source, size = 64) {
  const wrong = [];
  for (let i = 0; i < size * size && wrong.length < 4; i++) {
    const [x, y] = [i % size, Math.floor(i / size)];
    const texel = source(x, y);
    const color = texel && texelAt(...texel)[3] ? texelAt(...texel) : BLACK;
    if (`${picture.at(x, y)}` !== `${color}`) wrong.push(`${x},${y} is ${picture.at(x, y)}, not ${color}`);
    if (i % 29 === 0 && Boolean(pick(world, x + 0.5, y + 0.5)) !== (color !== BLACK)) wrong.push(`pick at ${x},${y}`);
  }
  expect(wrong).toEqual([]);
}

/** The texel at a whole distance along a side of `length`, for a texture of `count` texels with these borders. */
const sliced = (at, length, count, first, last, middle) =>
  at < first ? at : at >= length - last ? count - (length - at) : first + middle(at - first, count - first - last);

test('a flip mirrors a sprite about its anchor, and leaves its children', async () => {
  const scene = await stage();
  const { world, draw } = scene;
  const texture = numbered(8, 6);
  const parent = world.spawn(Transform(), Sprite({ texture, size: [32, 24], anchor: [0.25, 1], flipX: true }));
  world.spawn(Transform({ position: [24, 32, 0], parent }), Sprite({ texture, anchor: [0, 0] }));
  const shown = (top, row) => (x, y) =>
    x >= 56 && y < 6 ? [x - 56, y] : x >= 8 && x < 40 && y >= top && y < top + 24 && [(39 - x) >> 2, row(y) >> 2];
  expectTexels(
    scene,
    draw(),
    shown(8, (y) => y - 8),
  );
  world.store(Sprite).flipY[parent] = 1;
  expectTexels(
    scene,
    draw(),
    shown(32, (y) => 55 - y),
  );
  expect(worldBounds(world, parent).min).toEqual([-24, -24, 0]);
});

test('a flash keeps alpha, mixes display values, and shares the draw of plain sprites and text', async () => {
  const scene = await stage({ scene: { plugins: [text()] } });
  const { world, engine, draw } = scene;
  const at = (x, y) => Transform({ position: [x, y, 0] });
  const hit = world.spawn(at(-24, 24), Sprite({ texture: solid([0, 0, 200, 255]), size: [8, 8] }), Flash());
  world.spawn(at(-8, 24), Sprite({ color: 'red', size: [8, 8] }));
  world.spawn(at(8, 24), Sprite({ texture: solid([0, 0, 0, 128]), size: [8, 8] }), Flash({ color: 'lime' }));
  world.spawn(at(0, -8), Text({ text: 'I', size: 40, weight: 900, color: 'blue' }), Flash({ color: 'red' }));
  const picture = await drawThroughLosses(scene);
  picture.expect(8, 8, WHITE);
  picture.expect(2, 8, BLACK);
  picture.expect(24, 8, RED);
  picture.expect(40, 8, [0, 128, 0, 255]);
  picture.expect(32, 40, RED);
  expect(engine.stats.drawCalls).toBe(1);
  world.store(Flash).amount[hit] = 0.4;
  draw().expect(8, 8, [102, 102, 222, 255]);
  world.remove(hit, Flash);
  draw().expect(8, 8, [0, 0, 200, 255]);
});

test('nine slices of a frame stretch or tile to the pixel, off the grid and beside plain sprites', async () => {
  const scene = await stage({ antialias: true });
  const { world, engine, camera, draw } = scene;
  world.set(camera, Camera, { width: 32, height: 32, fit: 'pixel' });
  const sheet = texels(16, 7, (x, y) => (x < 8 ? RED : texelAt(x - 8, y)), { filter: 'nearest' });
  const texture = createSpriteSheet(sheet, { width: 8, height: 7 }).frames[1];
  const panel = world.spawn(
    Transform({ position: [-13.9, 12.1, 0] }),
    Sprite({ texture, size: [22.8, 20], anchor: [0, 0] }),
    NineSlice({ left: 2, right: 3, top: 1, bottom: 3 }),
  );
  world.spawn(Transform({ position: [12, 16, 0] }), Sprite({ texture, anchor: [0, 0] }));
  const shown = (across, down) => (column, row) => {
    const [x, y] = [(column >> 1) - 2, (row >> 1) - 4];
    if (x >= 26 && y < 3) return [x - 26, y + 4];
    return x >= 0 && x < 23 && y >= 0 && y < 20 && [sliced(x, 23, 8, 2, 3, across), sliced(y, 20, 7, 1, 3, down)];
  };
  const stretched = (length) => (at, count) => Math.floor(((at + 0.5) * count) / length);
  // A texel of the middle is 6 units wide, and 16 / 3 high: 10.67 pixels, which round to 11, 10 and 11.
  const picture = await drawThroughLosses(scene);
  expectTexels(scene, picture, (x, y) => shown(stretched(18), () => Math.floor(((y - 10 + 0.5) * 3) / 32))(x, y));
  world.add(panel, Tiling({ offset: [1.1, 1] }));
  expectTexels(
    scene,
    draw(),
    shown(
      (at) => mod(at - 1, 3),
      (at) => mod(at + 1, 3),
    ),
  );
  expect(engine.stats.drawCalls).toBe(1);
});

test('on the screen, borders scale, shrink to fit and do not bleed under a linear filter', async () => {
  const { world, draw, warnings } = await stage();
  const texture = texels(3, 3, (x, y) => (x === 1 && y === 1 ? WHITE : RED));
  const borders = { left: 1, top: 1, right: 1, bottom: 1 };
  const panel = world.spawn(OnScreen(), Sprite({ texture, size: [40, 30] }), NineSlice({ ...borders, scale: 4 }));
  const areas = (picture) => [picture.count((r, g) => r === 255 && g === 0), picture.count((_r, g) => g === 255)];
  expect(areas(draw())).toEqual([40 * 30 - 32 * 22, 32 * 22]);
  world.set(panel, Sprite, { size: [40, 4] });
  expect(areas(draw())).toEqual([160, 0]);
  world.set(panel, NineSlice, { left: 5 });
  draw();
  expect(warnings).toEqual([expect.stringMatching(/NineSlice overlap: its texture is only 3 texels wide/)]);
  expectError(() => world.add(panel, Tiling({ size: [-1, 0] })), 'invalid-value', /Tiling: the size \[-1, 0\]/);
});

test.each([
  ['in the atlas', 5, {}],
  ['that is standalone', 600, {}],
  ['that repeats', 5, { wrap: 'repeat' }],
  ['that mirrors', 5, { wrap: 'mirror' }],
])('a texture %s tiles a million units with two triangles', async (_, width, options) => {
  const scene = await stage();
  const { world, engine, camera, draw } = scene;
  world.spawn(
    Sprite({ texture: numbered(width, 4, options), size: [1e6, 30], anchor: [0, 0] }),
    Tiling({ offset: [2, 0] }),
  );
  world.set(camera, Transform, { position: [1e6 - 20, 0, 100] });
  const wrap = (at, count) =>
    options.wrap === 'mirror' && mod(at, 2 * count) >= count ? count - 1 - mod(at, count) : mod(at, count);
  expectTexels(scene, draw(), (x, y) => x < 52 && y >= 32 && y < 62 && [wrap(1e6 - 54 + x, width), wrap(y - 32, 4)]);
  expect(engine.stats.triangles).toBe(2);
});

test.each([{}, { anisotropy: 2 }, { wrap: 'repeat' }])(
  'a linear filter blends across the seams of tiles, and not across their outer edges (%o)',
  async (options) => {
    const { world, draw } = await stage();
    const texture = texels(2, 2, (x, y) => [255 * x, 255 * y, 0, 255], options);
    const sprite = world.spawn(Sprite({ texture, size: [48, 32] }), Tiling({ size: [16, 16] }));
    const light = (at, length) => {
      const texel = Math.min(Math.max(at + 0.5, 4), length - 4) / 8 - 0.5;
      return byteOf(1 - Math.abs(mod(texel, 2) - 1));
    };
    const picture = draw();
    for (let i = 0; i < 48 * 32; i += 5) {
      const [x, y] = [i % 48, Math.floor(i / 48)];
      picture.expect(8 + x, 16 + y, [light(x, 48), light(y, 32), 0, 255], 3);
    }
    world.set(sprite, Tiling, { size: [0.7, 0.7] });
    const mean = byteOf(0.5);
    expect(draw().count((r, g) => Math.abs(r - mean) + Math.abs(g - mean) < 4)).toBe(48 * 32);
  },
);

test('a Static backdrop fills the view at any distance and zoom, along the axes asked for', async () => {
  const scene = await stage();
  const { world, camera, draw } = scene;
  for (let i = 0; i < 1100; i++) world.spawn(Transform({ position: [i, 500, 0] }), Sprite(), Static);
  const sky = world.spawn(Sprite({ texture: numbered(7, 5), size: [14, 10], anchor: [0, 0] }), Static);
  draw();
  world.add(sky, Backdrop());
  world.set(camera, Transform, { position: [-9e6, 5e6, 100] });
  expectTexels(scene, draw(), (x, y) => [mod(x - 32 - 9e6, 14) >> 1, mod(y - 32 - 5e6, 10) >> 1]);
  world.set(sky, Backdrop, { repeat: 'x' });
  expectTexels(scene, draw(), () => undefined);
  world.set(camera, Transform, { position: [-9e6, 0, 100] });
  world.set(camera, Camera, { height: 128 });
  expectTexels(scene, draw(), (x, y) => y >= 32 && y < 37 && [mod(x - 32 - 4.5e6, 7), y - 32]);
  world.remove(sky, Backdrop);
  expectTexels(scene, draw(), () => undefined);
  world.set(camera, Transform, { position: [0, 0, 100] });
  expectTexels(scene, draw(), (x, y) => x >= 32 && x < 39 && y >= 32 && y < 37 && [x - 32, y - 32]);
});

test('a backdrop that lies flat reaches the far plane of a perspective view, behind what stands on it', async () => {
  const { world, camera, draw } = await stage();
  world.add(camera, Transform({ position: [5000, 1, 0] }), Camera({ fov: 90, far: 16 }));
  world.spawn(Transform({ rotation: euler(-90, 0, 0) }), Sprite({ color: 'red' }), Backdrop());
  // The far plane meets the floor 32 / 16 pixels below the horizon.
  expect(draw().count((r) => r === 255)).toBe(64 * 30);
  world.spawn(Transform({ position: [5000, 0.5, -4] }), Sprite());
  draw().expect(32, 37, WHITE);
});

test('a backdrop scrolls by its parallax for each of two pixel views', async () => {
  const scene = await stage({ camera: false, scene: { plugins: [parallax()] } });
  const { world, draw } = scene;
  for (const [i, x] of [4003, -100_000].entries()) {
    const view = { projection: 'orthographic', fit: 'pixel', width: 64, height: 32, viewport: [0, i / 2, 1, 0.5] };
    world.spawn(Transform({ position: [x, 0, 100] }), Camera(view));
  }
  const layer = ParallaxLayer({ factor: [0.25, 1] });
  world.spawn(Transform(), Sprite({ texture: numbered(7, 5), anchor: [0, 0] }), Backdrop(), layer);
  expectTexels(scene, draw(), (x, y) => [mod(x - 32 + (y < 32 ? 1001 : -25_000), 7), mod((y % 32) - 16, 5)]);
});

test('plain sprites look the same in a view that has a pattern', async () => {
  const { world, draw } = await stage({ antialias: true });
  for (const [i, options] of [{}, { wrap: 'repeat' }, { filter: 'nearest' }, { anisotropy: 2 }].entries()) {
    for (const size of [5.3, 25]) {
      const transform = Transform({ position: [16 * i - 24, 2 * size - 30, 0], rotation: euler(0, 0, 20) });
      world.spawn(transform, Sprite({ texture: texels(16, 16, texelAt, options), size: [size, size] }));
    }
  }
  const plain = draw();
  world.spawn(Sprite({ opacity: 0 }), Tiling());
  expect([plain.count((_r, _g, b) => b > 0) > 1000, draw().differing(plain, 1)]).toEqual([true, 0]);
});
