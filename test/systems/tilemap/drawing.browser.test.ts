import { expect, test, vi } from 'vitest';
import {
  Camera,
  createTileMap,
  euler,
  Fog,
  findChild,
  Hidden,
  Sprite,
  setTile,
  sky,
  TileMap,
  Tint,
  Transform,
  tileMaps,
} from 'windhover';
import {
  BLACK,
  BLUE,
  drawThroughLosses,
  GREEN,
  RED,
  read,
  sleep,
  solid,
  stage,
  texels,
  WHITE,
} from '../../support/canvas.js';
import { loadTiled, objectLayer, tiledMap } from '../../support/tiled.js';

const scene = { plugins: [tileMaps(), sky()] };
const block = (color, side = 16) => texels(side, side, () => color, { filter: 'nearest' });
/** It puts a map's top left at the canvas's. */
const CORNER = Transform({ position: [-32, 32] });

/** A PNG of four squares: red and green, over blue and white. */
function quarters(side) {
  const context = new OffscreenCanvas(2 * side, 2 * side).getContext('2d');
  for (const [i, color] of ['#f00', '#0f0', '#00f', '#fff'].entries()) {
    context.fillStyle = color;
    context.fillRect((i & 1) * side, (i >> 1) * side, side, side);
  }
  return context.canvas.convertToBlob();
}

test('all eight flips, a tint, an opacity and an offset, in one call a layer, and after a context loss', async () => {
  const flips = Array.from({ length: 8 }, (_, bits) => 1 + bits * 2 ** 29);
  const lower = { name: 'lower', data: [1, 0, 0, 0, 0, 0, 0, 0], tintcolor: '#ff8040', offsetx: 3 };
  const group = { type: 'group', opacity: 0.5, offsety: 40, layers: tiledMap(4, 2, [lower]).layers };
  const source = await loadTiled(tiledMap(4, 2, [{ name: 'flips', data: flips }, group]), {
    'tiles.png': await quarters(8),
  });
  const staged = await stage({ scene });
  staged.world.spawn(CORNER, TileMap({ source }));
  const picture = await drawThroughLosses(staged);
  for (let bits = 0; bits < 8; bits++)
    for (let corner = 0; corner < 4; corner++) {
      // Undoing the flips in x and y, and then the swap, gives the quarter that is seen.
      const [u, v] = [(corner & 1) ^ (bits >> 2), (corner >> 1) ^ ((bits >> 1) & 1)];
      const color = [RED, GREEN, BLUE, WHITE][bits & 1 ? 2 * u + v : 2 * v + u];
      picture.expect((bits % 4) * 16 + (corner & 1) * 15, (bits >> 2) * 16 + (corner >> 1) * 15, color, 0);
    }
  picture.expect(18, 55, [128, 64, 32, 255]);
  picture.expect(19, 55, BLACK);
  expect(staged.engine.stats.drawCalls).toBe(2);
});

test('the far corner of a large map has no seam or bleeding at any zoom or angle, and costs only what is seen', async () => {
  const json = tiledMap(
    2,
    2,
    [{ type: 'tilelayer', chunks: [{ x: 400_000, y: 400_000, width: 64, height: 64, data: new Array(4096).fill(4) }] }],
    { infinite: true },
  );
  const source = await loadTiled(json, { 'tiles.png': await quarters(16) }, { filter: 'linear' });
  const { world, engine, camera, draw } = await stage({ scene, antialias: true });
  world.spawn(TileMap({ source }));
  for (const [zoom, rotation] of [
    [0.13, 0],
    [0.37, 31],
    [2.7, 0],
    [1, 0],
  ]) {
    world.set(camera, Transform, { position: [400_032 * 16 + 0.5, -400_032 * 16], rotation });
    world.set(camera, Camera, { zoom });
    expect(draw().count((r, g, b) => r + g + b < 3 * 254)).toBe(0);
  }
  expect(engine.stats.triangles).toBeLessThan(2 * 15 * 15);
});

test('while a pixel camera scrolls and tiles are edited, each of two views has the tiles under it', async () => {
  const colors = [RED, GREEN, BLUE];
  const rows = Array.from({ length: 8 }, (_, y) => Array.from({ length: 90 }, (_, x) => 1 + ((x * x + y) % 3)));
  const source = createTileMap({ tiles: colors.map((color) => block(color, 8)), layers: { main: rows } });
  const { world, draw } = await stage({ scene, camera: false });
  const map = world.spawn(TileMap({ source }));
  const cameras = [0, 0.5].map((top) =>
    world.spawn(
      Transform(),
      Camera({ projection: 'orthographic', width: 64, height: 32, fit: 'pixel', near: -1, viewport: [0, top, 1, 0.5] }),
    ),
  );
  for (let left = 0; left < 300; left += 23) {
    const lefts = [left, 600 - left];
    for (const [i, camera] of cameras.entries()) world.set(camera, Transform, { position: [lefts[i] + 32.3, -16] });
    // One is in view, and one is about to be.
    for (const x of [(left >> 3) + 2, (left >> 3) + 10]) {
      rows[1][x] = 1 + (rows[1][x] % 3);
      setTile(world, map, [x, 1], rows[1][x]);
    }
    const { at } = draw();
    const row = (color) => lefts.flatMap((start, i) => Array.from({ length: 64 }, (_, x) => `${color(x, start, i)}`));
    expect(row((x, _, i) => at(x, 32 * i + 8))).toEqual(row((x, start) => colors[rows[1][(start + x) >> 3] - 1]));
  }
});

test('objects sort by Y between their layers, and layers take Hidden, Tint, parallax and fog', async () => {
  const objects = [
    { gid: 2, x: 0, y: 24 },
    { gid: 3, x: 8, y: 20 },
  ];
  const layers = [
    { type: 'imagelayer', name: 'sky', image: 'tiles.png', offsety: 32, repeatx: true, parallaxx: 0.5 },
    { name: 'floor', data: [1, 1, 1, 1] },
    objectLayer('things', objects),
    { name: 'roof', data: [0, 0, 4, 0] },
  ];
  const { world, camera, draw } = await stage({ scene });
  const source = await loadTiled(tiledMap(2, 2, layers), { 'tiles.png': await quarters(16) });
  const map = world.spawn(TileMap({ source }));
  world.set(camera, Transform, { position: [32, -32] });
  const walker = world.spawn(
    Transform({ parent: findChild(world, map, 'things'), position: [16, -22] }),
    Sprite({ size: [12, 12], anchor: [0.5, 1], color: '#ff0' }),
  );
  let picture = draw();
  expect(
    [
      [4, 4],
      [12, 12],
      [18, 12],
      [23, 12],
      [12, 18],
    ].map((at) => picture.at(...at)),
  ).toEqual([RED, GREEN, [255, 255, 0, 255], BLUE, WHITE]);
  // The view's centre is 32 from the origin, so the backdrop is 16 to the right.
  expect([15, 16, 47, 48].map((x) => picture.at(x, 40))).toEqual([GREEN, RED, GREEN, RED]);
  world.set(walker, Transform, { position: [16, -19] });
  world.add(findChild(world, map, 'roof'), Hidden);
  world.add(findChild(world, map, 'floor'), Tint({ opacity: 0.5 }));
  picture = draw();
  expect([picture.at(18, 12), picture.at(12, 18)]).toEqual([BLUE, GREEN]);
  picture.expect(4, 4, [128, 0, 0, 255]);
  world.spawn(Fog({ color: '#00f', near: 1, far: 2 }));
  draw().expect(4, 4, [0, 0, 128, 255]);
});

test('a tile too large for the atlas keeps its place in the order, and a sprite stands on a tilted map', async () => {
  const tiles = [block(RED), texels(520, 8, () => GREEN), block(BLUE)];
  const { world, camera, draw } = await stage({ scene });
  const map = world.spawn(CORNER, TileMap({ source: createTileMap({ tiles, layers: { main: [[1, 2, 3]] } }) }));
  const picture = draw();
  expect([8, 24, 40, 56].map((x) => picture.at(x, 12))).toEqual([RED, GREEN, BLUE, GREEN]);
  const floor = createTileMap({ tiles, layers: { main: new Array(50).fill(new Array(50).fill(1)) } });
  world.add(map, Transform({ position: [-400, -20, -300], rotation: euler(-90, 0, 0) }), TileMap({ source: floor }));
  world.set(camera, Camera, { projection: 'perspective' });
  world.spawn(Transform({ position: [0, -20, 40] }), Sprite({ texture: solid(WHITE), size: [8, 8], anchor: [0.5, 1] }));
  const tilted = draw();
  expect([tilted.at(32, 47), tilted.at(2, 62), tilted.at(32, 20)]).toEqual([WHITE, RED, BLACK]);
});

test('tiles stay right when the atlas is repacked, and after they have been out of view for long', async () => {
  const source = await loadTiled(tiledMap(2, 1, [{ data: [2, 3] }]), { 'tiles.png': await quarters(16) });
  const { world, engine, draw } = await stage({ scene });
  const map = world.spawn(CORNER, TileMap({ source }));
  const tiles = () => [4, 20].map((x) => draw().at(x, 4));
  const after = (frames) => {
    for (let i = 0; i < frames; i++) engine.advance(0);
    return tiles();
  };
  const large = world.spawn(Transform({ position: [0, -150] }), Sprite({ texture: block(RED, 300) }));
  expect(tiles()).toEqual([GREEN, BLUE]);
  world.despawn(large);
  expect(after(400)).toEqual([GREEN, BLUE]);
  const { gpuBytes } = engine.stats;
  world.add(map, Hidden);
  after(400);
  expect(engine.stats.gpuBytes).toBeLessThan(gpuBytes);
  world.remove(map, Hidden);
  expect(tiles()).toEqual([GREEN, BLUE]);
});

test('an on-demand engine sleeps between the frames of a tile, and for good once it is out of view', async () => {
  const source = createTileMap({ tiles: [{ frames: [block(RED), block(GREEN)], fps: 4 }], layers: { main: [[1]] } });
  const { world, engine, canvas, camera } = await stage({ scene, render: 'on-demand' });
  world.spawn(CORNER, TileMap({ source }));
  const seen = [];
  world.addSystem('afterDraw', ({ time }) => seen.push([time.elapsed, read(canvas).at(4, 4)]));
  engine.start();
  await vi.waitFor(() => expect(seen.at(-1)?.[0]).toBeGreaterThan(0.5), { timeout: 60_000 });
  for (const [time, color] of seen) expect(color).toEqual(Math.floor(4 * time + 1e-4) % 2 ? GREEN : RED);
  expect(seen.length).toBeLessThan(6 + 20 * seen.at(-1)[0]);
  world.set(camera, Transform, { position: [500, 0] });
  await vi.waitFor(
    async () => {
      const { length } = seen;
      await sleep(400);
      expect(seen).toHaveLength(length);
    },
    { timeout: 60_000 },
  );
});
