import { describe, expect, test, vi } from 'vitest';
import { createGeometry, createTexture, Material, Mesh, Transform } from 'windhover';
import { BLACK, BLUE, GREEN, grey, RED, stage, texels, WHITE } from '../../support/canvas.js';
import { seeded } from '../../support/worlds.js';

function solid(width, height, color, options = {}) {
  const data = new Uint8Array(width * height * 4);
  for (let i = 0; i < data.length; i++) data[i] = color[i % 4];
  return createTexture({ width, height, data }, options);
}

/** Fills the canvas with texture coordinates from `from` to `to`. */
function sheet(world, texture, from, to) {
  const positions = [-32, 32, 0, -32, -32, 0, 32, 32, 0, 32, -32, 0];
  const geometry = createGeometry({ positions, uvs: [from, from, from, to, to, from, to, to], mode: 'triangle-strip' });
  return world.spawn(Mesh({ geometry }), Material({ shading: 'unlit', texture }));
}

describe.each([
  ['in the atlas', true],
  ['alone', false],
])('a texture %s', (_, batching) => {
  const open = () => stage({ debug: { batching } });

  test('has (0, 0) at its top left, and square texels when nearest', async () => {
    const { world, draw } = await open();
    sheet(
      world,
      texels(
        2,
        2,
        (x, y) =>
          [
            [RED, GREEN],
            [BLUE, WHITE],
          ][y][x],
        { filter: 'nearest' },
      ),
      0,
      1,
    );
    const picture = draw();
    for (const [x, y, color] of [
      [31, 31, RED],
      [32, 31, GREEN],
      [31, 32, BLUE],
      [32, 32, WHITE],
    ])
      picture.expect(x, y, color, 0);
  });

  test('is filtered in linear light, smoothly however large the atlas', async () => {
    const { world, square, draw } = await open();
    for (let i = 0; i < 5; i++) square({ texture: solid(500, 500, RED) }, { position: [0, 0, -1] });
    sheet(
      world,
      texels(2, 1, (x) => (x ? WHITE : BLACK)),
      0.25,
      0.75,
    );
    const picture = draw();
    for (let x = 8; x < 64; x++) picture.expect(x, 9, grey((x + 0.5) / 64), 2);
  });

  test.each([
    ['clamp', [RED, RED, RED, BLUE, BLUE, BLUE]],
    ['repeat', [RED, BLUE, RED, BLUE, RED, BLUE]],
    ['mirror', [BLUE, RED, RED, BLUE, BLUE, RED]],
  ])('wraps by %s', async (wrap, colors) => {
    const { world, draw } = await open();
    sheet(
      world,
      texels(2, 1, (x) => (x ? BLUE : RED), { wrap: [wrap, 'clamp'], filter: 'nearest' }),
      -1,
      2,
    );
    const picture = draw();
    for (const [i, color] of colors.entries()) picture.expect(Math.floor(((i + 0.5) * 64) / 6), 9, color, 0);
  });

  test('minifies to its mean with mipmaps, and not without', async () => {
    const { world, draw } = await open();
    const stripes = (options) =>
      texels(255, 128, (_x, y) => (y % 4 === 0 ? WHITE : BLACK), { wrap: 'repeat', ...options });
    const e = sheet(world, stripes({}), 0, 6);
    const [mean] = grey(0.25);
    expect(draw().count((r) => Math.abs(r - mean) > 2)).toBe(0);
    world.set(e, Material, { texture: stripes({ mipmaps: false }) });
    expect(draw().count((r) => Math.abs(r - mean) > 2)).toBe(64 * 64);
  });

  test('shows an update, of its content, its alpha or its size', async () => {
    const { square, draw } = await open();
    const pen = new OffscreenCanvas(8, 8).getContext('2d');
    const paint = (color) => {
      pen.reset();
      pen.fillStyle = color;
      pen.fillRect(0, 0, 999, 999);
    };
    paint('red');
    const texture = createTexture(pen.canvas);
    square({ texture });
    paint('blue');
    draw().expect(32, 32, RED);
    for (const [width, color, expected] of [
      [8, 'blue', BLUE],
      [40, '#00ff0080', [0, 128, 0, 255]],
      [700, 'red', RED],
      [3, 'white', WHITE],
    ]) {
      pen.canvas.width = width;
      paint(color);
      texture.update();
      draw().expect(32, 32, expected);
    }
  });
});

describe('the atlas', () => {
  test('draws 256 differently sized textures in one call, with no bleeding at any size', async () => {
    const { engine, world, square, draw } = await stage({ size: [256, 256], antialias: true });
    const colorOf = (i) => [i, (i * 97) % 256, i % 2 ? 255 : 0, 255];
    const squares = Array.from({ length: 256 }, (_, i) =>
      square({
        texture: solid(1 + i, 1 + ((i * 37) % 256), colorOf(i), { wrap: ['clamp', 'repeat', 'mirror'][i % 3] }),
      }),
    );
    for (const side of [16, 7, 2, 1]) {
      for (const [i, e] of squares.entries()) {
        world.set(e, Transform, {
          position: [(i % 16) * 16 - 128 + side / 2, 128 - (i >> 4) * 16 - side / 2, 0],
          scale: [side, side, 1],
        });
      }
      const picture = draw();
      expect(engine.stats.drawCalls).toBe(1);
      for (let i = 0; i < 256; i++)
        for (const x of [0, side - 1])
          for (const y of [0, side - 1]) picture.expect((i % 16) * 16 + x, (i >> 4) * 16 + y, colorOf(i));
    }
  });

  test.each(['clamp', 'repeat', 'mirror'])(
    'filters noise with wrap %s as the GPU does alone, at every level',
    async (wrap) => {
      const stages = [await stage(), await stage({ debug: { batching: false } })];
      const random = seeded(1);
      for (const [width, height] of [
        [32, 32],
        [37, 21],
        [64, 3],
        [1, 19],
      ]) {
        const texture = texels(width, height, () => [0, 1, 2].map(() => 120 + Math.floor(random() * 135)).concat(255), {
          wrap,
        });
        for (const span of [0.7, 3.1, 9.3, 41, 290]) {
          const [atlased, alone] = stages.map(({ world, draw }) => {
            const e = sheet(world, texture, -0.3, span);
            const picture = draw();
            world.despawn(e);
            return picture;
          });
          expect(atlased.differing(alone, 3), `${width}x${height} over ${span}`).toBe(0);
        }
      }
    },
  );

  test('once large, uploads only what is new or edited, and reuses the room of an edited texture', async () => {
    const { gl, engine, square, draw } = await stage();
    const add = (i) =>
      square({ texture: solid(512, 512, [i * 11, 2, 130, 255]) }, { position: [i - 31.5, 0, 0], scale: [1, 9, 1] });
    for (let i = 0; i < 6; i++) add(i);
    const label = solid(200, 40, RED);
    square({ texture: label }, { position: [0, 30, 0], scale: [9, 4, 1] });
    draw();
    const uploads = vi.spyOn(gl, 'texSubImage3D');
    for (let i = 6; i < 20; i++) {
      add(i);
      engine.advance(0);
    }
    const { gpuBytes } = engine.stats;
    for (let i = 0; i < 400; i++) {
      label.update(solid(200 + (i % 7), 40, GREEN));
      engine.advance(0);
    }
    const picture = draw();
    for (let i = 0; i < 20; i++) picture.expect(i, 32, [i * 11, 2, 130, 255], 0);
    picture.expect(32, 1, GREEN);
    expect([uploads.mock.calls.length, engine.stats.gpuBytes]).toEqual([14 + 400, gpuBytes]);
  });

  test('keeps what it holds as it grows, a texture a frame', async () => {
    const { square, draw } = await stage();
    for (let i = 0; i < 40; i++) {
      square(
        { texture: solid(20 + i * 11, 300 - i * 7, [i * 6, 9, 9, 255]) },
        { position: [i - 31.5, 0, 0], scale: [1, 9, 1] },
      );
      const picture = draw();
      for (let j = 0; j <= i; j++) picture.expect(j, 32, [j * 6, 9, 9, 255]);
    }
  });
});

test('GPU memory is given back a few hundred frames after its last use, and refilled on demand', async () => {
  const { engine, world, square, draw } = await stage();
  square({ texture: solid(4, 4, GREEN) }, { position: [0, 0, -1] });
  draw();
  const baseline = engine.stats.gpuBytes;
  const textures = [solid(500, 500, RED), solid(900, 900, BLUE)];
  const entities = textures.map((texture) => sheet(world, texture, 0, 1));
  draw();
  expect(engine.stats.gpuBytes).toBeGreaterThan(baseline + 5e6);
  for (const e of entities) world.despawn(e);
  for (let i = 0; i < 400; i++) engine.advance(0);
  expect(engine.stats.gpuBytes).toBe(baseline);
  draw().expect(32, 32, GREEN);
  sheet(world, textures[0], 0, 1);
  draw().expect(32, 32, RED);
});

test("a texture past the device's limit is scaled down, with a warning", async () => {
  const { gl, square, draw, warnings } = await stage();
  square({ texture: solid(gl.getParameter(gl.MAX_TEXTURE_SIZE) + 1, 2, RED) });
  draw().expect(32, 32, RED);
  expect(warnings).toEqual([expect.stringContaining('limit')]);
});
