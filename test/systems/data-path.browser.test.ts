import { describe, expect, onTestFinished, test, vi } from 'vitest';
import {
  animation,
  box,
  createGeometry,
  defineShader,
  euler,
  Flipbook,
  Light,
  Material,
  Mesh,
  Sprite,
  Static,
  shaders,
  shadows,
  Transform,
} from 'windhover';
import { Drawables } from '../../systems/drawables/list.js';
import { Rendering } from '../../systems/render/renderer.js';
import { BLUE, GREEN, RED, solid, stage } from '../support/canvas.js';

// What a frame costs, counted and not timed.

/** Returns a function that draws a frame, and gives how many records that sent to the GPU. */
function countRecords({ gl, draw }) {
  const uploads = vi.spyOn(gl, 'texSubImage2D');
  return (seconds = 1 / 60) => {
    uploads.mockClear();
    draw(seconds);
    const floats = uploads.mock.calls.filter((call) => call[7] === gl.FLOAT);
    return floats.reduce((sum, call) => sum + (call[4] * call[5]) / 4, 0);
  };
}

const cube = (world, position, ...more) =>
  world.spawn(Transform({ position }), Mesh({ geometry: box() }), Material({ shading: 'unlit' }), ...more);

/** A triangle that covers one pixel's centre, and is no other's geometry. */
const shard = (i) => createGeometry({ positions: [0, 0, 0, 1.2 + i * 1e-5, 0, 0, 0, 1.2, 0] });

describe('records', () => {
  test('are sent only for what changed, whether or not the rest is Static', async () => {
    const s = await stage();
    const frame = countRecords(s);
    const all = Array.from({ length: 3000 }, (_, i) => cube(s.world, [(i % 60) - 30, i / 60 - 25, 0]));
    expect(frame()).toBeGreaterThanOrEqual(3000);
    expect(frame()).toBe(0);
    s.world.store(Transform).position[s.camera * 3] = 1;
    expect(frame()).toBe(0);
    s.world.store(Transform).position[all[100] * 3] += 1;
    s.world.store(Material).color[all[2000] * 3] = 0;
    expect([frame(), frame()]).toEqual([128, 0]);
  });

  test('are sent once a frame, however many shadow maps draw them', async () => {
    const sent = [];
    for (const shadow of [false, true]) {
      const s = await stage({ scene: { plugins: [shadows({ size: 64, cascades: 4 })] } });
      const frame = countRecords(s);
      s.world.spawn(Transform({ rotation: euler(-30, 0, 0) }), Light({ shadow, shadowDistance: 150 }));
      const root = s.world.spawn(Transform());
      for (let i = 0; i < 300; i++) s.world.set(cube(s.world, [i / 10, 0, 0]), Transform, { parent: root });
      frame();
      s.world.set(root, Transform, { position: [1, 0, 0] });
      sent.push([frame(), s.engine.stats.drawCalls > 1]);
    }
    expect(sent).toEqual([
      [320, false],
      [320, true],
    ]);
  });

  test("are not sent for a flipbook's new frame", async () => {
    const s = await stage({ scene: { plugins: [animation()] } });
    const frame = countRecords(s);
    s.world.spawn(Sprite({ size: [8, 8] }), Flipbook({ frames: [solid(RED), solid(GREEN)], fps: 1 }));
    s.draw().expect(32, 32, RED);
    expect(frame(1.5)).toBe(0);
    s.draw().expect(32, 32, GREEN);
  });

  test('of a large Static world are left alone by bullets, though their ids lie among it', async () => {
    const s = await stage();
    const frame = countRecords(s);
    const bullets = [];
    for (let i = 0; i < 10_000; i++) {
      if (i % 500 === 0) bullets.push(cube(s.world, [0, 0, 0]));
      cube(s.world, [(i % 100) * 10 - 500, Math.floor(i / 100) * 10 - 500, 0], Static);
    }
    frame();
    s.world.addSystem('step', () => {
      s.world.despawn(bullets.shift());
      bullets.push(cube(s.world, [0, 0, 1]));
    });
    for (let i = 0; i < 30; i++) expect(frame()).toBe(64);
    expect([s.engine.stats.visible, s.world.resource(Rendering).culler.tested]).toEqual([49 + 20, 49 + 20]);
  });

  test('give their memory back after a mass despawn', async () => {
    const { engine, world, draw } = await stage();
    const all = Array.from({ length: 12_000 }, () => cube(world, [500, 0, 0]));
    cube(world, [0, 0, 0]);
    draw();
    const full = engine.stats.gpuBytes;
    for (const e of all) world.despawn(e);
    draw();
    expect(draw().count((r) => r > 0)).toBeGreaterThan(0);
    expect(engine.stats.gpuBytes).toBeLessThan(full - 12_000 * 64);
  });

  test('outgrow the capacity of a world whose entities each draw two things', async () => {
    const { engine, world, draw } = await stage({ scene: { capacity: 2001 } });
    const spawn = (i) => cube(world, [(i % 50) - 24.5, Math.floor(i / 50) - 19.5, 0], Sprite({ color: 'red' }));
    const first = spawn(0);
    draw();
    const { records } = world.resource(Drawables).table;
    for (let i = 1; i < 2000; i++) spawn(i);
    world.store(Material).opacity.fill(0);
    world.store(Sprite).color.set([0, 0, 1], first * 3);
    const picture = draw();
    expect(world.resource(Drawables).table.records).not.toBe(records);
    expect([picture.count((r) => r > 0), picture.at(7, 51), engine.stats.visible]).toEqual([1999, BLUE, 2000]);
  });
});

describe('geometries', () => {
  function scatter(world, material) {
    for (let i = 0; i < 2500; i++) {
      const position = [(i % 50) - 25, Math.floor(i / 50) - 25, (i * 37) % 11];
      world.spawn(
        Transform({ position }),
        Mesh({ geometry: shard(i) }),
        Material({ shading: 'unlit', ...material(i) }),
      );
    }
  }

  test.each([
    ['opaque', () => ({}), 1],
    ['blended', () => ({ opacity: 0.5 }), 1],
    ['of three materials in turn', (i) => ({ side: i % 3 === 0 ? 'both' : 'front', depthWrite: i % 3 !== 1 }), 3],
  ])('that all differ share draws: %s', async (_, material, draws) => {
    const { engine, world, draw } = await stage();
    scatter(world, material);
    expect([draw().count((r) => r > 0), engine.stats.drawCalls, engine.stats.triangles]).toEqual([2500, draws, 2500]);
  });

  test('take a draw each where the browser has no multi-draw, and look the same', async () => {
    const usual = await stage();
    const { getExtension } = WebGL2RenderingContext.prototype;
    const hiding = vi.spyOn(WebGL2RenderingContext.prototype, 'getExtension').mockImplementation(function (name) {
      return name === 'WEBGL_multi_draw' ? null : getExtension.call(this, name);
    });
    onTestFinished(() => hiding.mockRestore());
    const plain = await stage();
    for (const { world } of [usual, plain]) scatter(world, (i) => ({ color: `hsl(${i} 80% 60%)` }));
    expect([usual.draw().differing(plain.draw()), plain.engine.stats.drawCalls]).toEqual([0, 2500]);
  });

  test('in one plane are drawn in the order that they appeared, whatever they could share', async () => {
    const { world, draw } = await stage();
    for (const [i, material] of [{ color: 'red' }, { color: 'lime', side: 'both' }, { color: 'blue' }].entries())
      world.spawn(Mesh({ geometry: shard(i) }), Material({ shading: 'unlit', ...material }));
    draw().expect(32, 31, BLUE);
  });

  test('count their own vertices from 0 in a shader that asks', async () => {
    const { world, draw } = await stage({ scene: { plugins: [shaders()] } });
    const vertex =
      'void moveVertex(inout Vertex v) { v.color = gl_VertexID < 3 ? vec4(0, 1, 0, 1) : vec4(1, 0, 0, 1); }';
    const shader = defineShader('Counting', { vertex });
    for (let i = 0; i < 3; i++)
      world.spawn(
        Transform({ position: [i, 0, 0] }),
        Mesh({ geometry: shard(i) }),
        Material({ shading: 'unlit', shader }),
      );
    const picture = draw();
    expect([32, 33, 34].map((x) => picture.at(x, 31))).toEqual([GREEN, GREEN, GREEN]);
  });

  test('show each edit, whether or not it keeps their size', async () => {
    const { gl, world, draw } = await stage();
    const square = (side) => [0, 0, 0, side, 0, 0, side, side, 0, 0, side, 0];
    const geometry = createGeometry({ positions: square(2), indices: [0, 1, 2, 0, 2, 3] });
    world.spawn(Mesh({ geometry }), Material({ shading: 'unlit' }));
    const made = vi.spyOn(gl, 'createBuffer');
    const after = (changes) => {
      made.mockClear();
      geometry.update(changes);
      return [draw().count((r) => r > 0), made.mock.calls.length > 0];
    };
    draw();
    expect(after({ positions: square(3) })).toEqual([9, true]);
    expect(after({ positions: square(5) })).toEqual([25, false]);
    expect(after({ positions: [...square(4), 9, 9, 0] })).toEqual([16, true]);
  });

  test('that are edited in every frame do not pile up on the GPU', async () => {
    const { engine, world, draw } = await stage();
    const geometries = [shard(0), shard(1)];
    for (const [i, geometry] of geometries.entries())
      world.spawn(Transform({ position: [i, 0, 0] }), Mesh({ geometry }), Material({ shading: 'unlit' }));
    const bytes = Array.from({ length: 50 }, () => {
      expect(draw().count((r) => r > 0)).toBe(2);
      geometries[1].update();
      return engine.stats.gpuBytes;
    });
    expect(new Set(bytes.slice(1)).size).toBe(1);
  });
});
