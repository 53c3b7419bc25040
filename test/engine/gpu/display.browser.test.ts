import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { cdp } from 'vitest/browser';
import { box, Camera, createEngine, euler, Light, Material, Mesh, Sprite, Transform } from 'windhover';
import { Gpu } from 'windhover/gpu';
import { BLUE, GREEN, once, RED, read, sleep, stage, texels, WHITE } from '../../support/canvas.js';
import { expectError } from '../../support/worlds.js';

const sizeOf = (canvas) => [canvas.width, canvas.height, canvas.clientWidth, canvas.clientHeight];

function furnish(world) {
  world.spawn(Transform({ position: [0, 0, 3] }), Camera());
  world.spawn(Light());
  const texture = texels(8, 8, (x, y) => [x * 30, y * 30, 200, 255]);
  world.spawn(Transform({ rotation: euler(20, 30, 0) }), Mesh({ geometry: box() }), Material({ texture }));
  world.spawn(Transform({ position: [1, 1, 0] }), Sprite({ texture: texels(600, 1, () => RED), size: [1, 1] }));
}

describe('the size', () => {
  test('follows the CSS size and the pixel ratio, inside padding and under a transform', async () => {
    const style = 'box-sizing: border-box; width: 70px; height: 50px; padding: 5px; transform: scale(0.5)';
    const { canvas, world, draw } = await stage({ style, pixelRatio: 2 });
    const sizes = [];
    world.on('resize', (viewport) => sizes.push({ ...viewport }));
    expect([canvas.width, canvas.height]).toEqual([120, 80]);
    canvas.style.width = '30px';
    draw();
    expect([canvas.width, canvas.height, sizes]).toEqual([40, 80, [{ width: 20, height: 40, pixelRatio: 2 }]]);
  });

  test.each([
    ['', [128, 64, 64, 32]],
    ['width: 101px', [202, 101, 101, 51]],
    ['max-width: 32px', [64, 32, 32, 16]],
  ])('never grows by feedback with the style "%s", and is given back', async (style, expected) => {
    const { canvas, engine, draw } = await stage({ size: [64, 32], style, pixelRatio: 2 });
    for (let i = 0; i < 4; i++) {
      draw();
      await sleep(20);
    }
    expect(sizeOf(canvas)).toEqual(expected);
    engine.dispose();
    expect([canvas.width, canvas.height, canvas.style.cssText]).toEqual([64, 32, style && `${style};`]);
  });

  test("outlasts a rewritten style attribute, and leaves the page's own rules in force", async () => {
    const { canvas, draw } = await stage({ size: [64, 32], pixelRatio: 2 });
    canvas.style.cssText = 'opacity: 0.9';
    for (let i = 0; i < 3; i++) draw();
    expect(sizeOf(canvas)).toEqual([128, 64, 64, 32]);
    const rules = document.head.appendChild(
      Object.assign(document.createElement('style'), { textContent: 'canvas { width: 50px; aspect-ratio: 1 }' }),
    );
    onTestFinished(() => rules.remove());
    draw();
    expect(sizeOf(canvas)).toEqual([100, 100, 50, 50]);
  });

  test('takes a width that the page sets itself', async () => {
    const { canvas, draw } = await stage({ pixelRatio: 2 });
    canvas.width = 40;
    draw();
    expect(sizeOf(canvas)).toEqual([80, 128, 40, 64]);
    // With no frame to notice it, and to the very number that it has.
    canvas.width = 80;
    await sleep(0);
    expect(sizeOf(canvas)).toEqual([160, 128, 80, 64]);
  });

  test('follows a move to a denser monitor', async () => {
    const { canvas, draw } = await stage();
    onTestFinished(() => cdp().send('Emulation.clearDeviceMetricsOverride'));
    await cdp().send('Emulation.setDeviceMetricsOverride', {
      width: 0,
      height: 0,
      deviceScaleFactor: 3,
      mobile: false,
    });
    await vi.waitFor(() => expect(devicePixelRatio).toBe(3), 10_000);
    draw();
    expect(sizeOf(canvas)).toEqual([192, 192, 64, 64]);
  });

  test('keeps under the pixel cap, and keeps its shape', async () => {
    const { canvas } = await stage({ style: 'width: 400px; height: 200px', pixelRatio: 2, maxPixels: 5000 });
    expect(sizeOf(canvas)).toEqual([100, 50, 400, 200]);
  });

  test.each(['width: 0; height: 0', 'display: none'])(
    'with "%s" nothing is drawn until there is room',
    async (style) => {
      const { canvas, engine, square, draw, warnings } = await stage({ style, antialias: true });
      square();
      engine.advance(1);
      expect(engine.stats.drawCalls).toBe(0);
      canvas.style.cssText = 'width: 64px; height: 64px';
      draw().expect(32, 32, WHITE);
      expect(warnings).toEqual([]);
    },
  );

  test('a canvas outside the page, or an OffscreenCanvas, keeps its own size', async () => {
    for (const canvas of [
      Object.assign(document.createElement('canvas'), { width: 20, height: 10 }),
      new OffscreenCanvas(20, 10),
    ]) {
      const engine = createEngine({ canvas });
      await engine.load({ background: 'blue', setup: (world) => world.spawn(Camera()) });
      engine.advance(0);
      expect(read(canvas).count((_r, _g, b) => b === 255)).toBe(200);
      engine.dispose();
    }
  });
});

describe('the picture', () => {
  test.each([
    [false, 2],
    [true, 5],
    [4, 5],
    [64, 5],
  ])('antialias %s gives an edge %d shades', async (antialias, shades) => {
    const { square, draw } = await stage({ antialias });
    square({}, { rotation: euler(0, 0, 10) });
    expect(new Set(draw().data.filter((_, i) => i % 4 === 0)).size).toBe(shades);
  });

  test('a scene can ask for no antialiasing, which holds for that scene alone and frees the samples', async () => {
    const { engine, canvas } = await stage({ antialias: true });
    const show = async (antialias) => {
      await engine.load({
        antialias,
        setup(world) {
          world.spawn(Transform({ position: [0, 0, 9] }), Camera({ projection: 'orthographic', height: 64 }));
          world.spawn(Transform({ rotation: euler(0, 0, 20) }), Sprite({ size: [30, 30] }));
        },
      });
      engine.advance(0);
      return { greys: read(canvas).count((red) => red > 0 && red < 255), bytes: engine.stats.gpuBytes };
    };
    const [before, plain, after] = [await show(undefined), await show(false), await show(true)];
    expect([before.greys > 40, plain.greys, after.greys]).toEqual([true, 0, before.greys]);
    expect(after.bytes - plain.bytes).toBe(64 * 64 * 4 * 8);
    await expect(show(0)).rejects.toThrow(/A scene's antialias must be true or false/);
  });

  test.each([false, true])('a transparent canvas holds premultiplied alpha, with antialias %s', async (antialias) => {
    const { square, draw } = await stage({ transparent: true, antialias });
    square({ color: 'red', opacity: 0.5 });
    const picture = draw();
    picture.expect(0, 0, [0, 0, 0, 0], 0);
    picture.expect(32, 32, [128, 0, 0, 128]);
  });

  test("a plugin can draw with the GPU layer, and the engine's next frame is undisturbed", async () => {
    const { world, square, draw } = await stage({ antialias: true });
    square({ color: 'red' }, { position: [16, 0, 0] });
    const source = {
      name: 'dot',
      vertex: 'void main() { gl_Position = vec4(-0.5, 0, 0, 1); gl_PointSize = 8.0; }',
      fragment: 'out vec4 color; void main() { color = vec4(0, 1, 0, 1); }',
    };
    world.addSystem('draw', () =>
      world.resource(Gpu).draw((device) => {
        device.program(source).use();
        device.gl.drawArrays(device.gl.POINTS, 0, 1);
      }),
    );
    draw();
    const picture = draw();
    picture.expect(16, 32, GREEN);
    picture.expect(48, 32, RED);
  });

  test('two engines share assets, and neither disturbs the other', async () => {
    const texture = texels(1, 1, () => BLUE);
    const [one, other] = [await stage(), await stage()];
    for (const { square, draw } of [one, other]) {
      square({ texture });
      draw();
    }
    one.engine.dispose();
    texture.data.set(GREEN);
    texture.update();
    other.draw().expect(32, 32, GREEN);
  });

  test('missing WebGL2 is a clear error', () => {
    const canvas = document.createElement('canvas');
    canvas.getContext('2d');
    expectError(() => createEngine({ canvas }), 'no-webgl2', /WebGL2 is not available/);
  });
});

describe('context loss', () => {
  test('the picture is the same after any number, and the world runs on meanwhile', async () => {
    const { engine, world, draw, loseContext, restoreContext } = await stage({
      antialias: true,
      camera: false,
      scene: { setup: furnish },
    });
    const before = draw();
    const { gpuBytes } = engine.stats;
    for (let i = 0; i < 3; i++) {
      await loseContext();
      engine.advance(1);
      expect(engine.stats).toMatchObject({ gpuBytes: 0, drawCalls: 0 });
      await restoreContext();
      expect([draw().differing(before), engine.stats.gpuBytes]).toEqual([0, gpuBytes]);
    }
    expect(world.time.elapsed).toBe(3);
  });

  test('a paused engine puts its picture back by itself', async () => {
    const { canvas, engine, draw, loseContext, restoreContext } = await stage({
      camera: false,
      scene: { setup: furnish },
    });
    const before = draw();
    engine.pause();
    await loseContext();
    await restoreContext();
    expect(read(canvas).differing(before)).toBe(0);
  });

  test('a loss in the middle of a load or of a frame does no harm', async () => {
    const { gl, engine, draw, loseContext, restoreContext } = await stage({ camera: false, scene: { setup: furnish } });
    const before = draw();
    await engine.load({ setup: (world) => loseContext().then(() => furnish(world)) });
    await restoreContext();
    // Unlit, so that the next frame has a shader to compile.
    const extra = engine.world.spawn(Mesh({ geometry: box() }), Material({ shading: 'unlit' }));
    const losing = gl.getExtension('WEBGL_lose_context');
    vi.spyOn(gl, 'compileShader').mockImplementationOnce(() => losing.loseContext());
    const lost = once(engine, 'contextlost');
    engine.advance(0);
    await lost;
    engine.world.despawn(extra);
    await sleep(0);
    await restoreContext();
    expect(draw().differing(before)).toBe(0);
  });
});

test('a new scene frees the old, and dispose leaves no GL object behind', async () => {
  const { gl, canvas, engine, draw } = await stage({ antialias: true });
  const spies = ['Buffer', 'Texture', 'VertexArray', 'Program', 'Shader', 'Framebuffer', 'Renderbuffer'].map((kind) => [
    kind,
    vi.spyOn(gl, `create${kind}`),
  ]);
  const living = () =>
    spies.map(([kind, spy]) => spy.mock.results.filter(({ value }) => gl[`is${kind}`](value)).length);
  const states = [];
  for (let i = 0; i < 3; i++) {
    await engine.load({ setup: furnish });
    draw();
    states.push([engine.stats.gpuBytes, ...living()]);
  }
  expect(states[0]).not.toContain(0);
  expect(states[2]).toEqual(states[0]);
  const before = draw();
  engine.dispose();
  expect([engine.stats.gpuBytes, ...living()]).toEqual([0, 0, 0, 0, 0, 0, 0, 0]);

  const next = createEngine({ canvas });
  await next.load({ setup: furnish });
  next.advance(0);
  expect(read(canvas).differing(before)).toBe(0);
  next.dispose();
});

test("disposed engines do not crowd out a living one's context, and their canvases can still be used", async () => {
  const { gl } = await stage();
  const canvases = Array.from({ length: 24 }, () => document.createElement('canvas'));
  for (const canvas of canvases) {
    const engine = createEngine({ canvas });
    await engine.load({ setup: furnish });
    engine.advance(0);
    engine.dispose();
  }
  expect(gl.isContextLost()).toBe(false);
  const again = createEngine({ canvas: canvases[0] });
  await once(again, 'contextrestored');
  await again.load({ background: 'blue', setup: (world) => world.spawn(Camera()) });
  again.advance(0);
  read(canvases[0]).expect(0, 0, BLUE);
  again.dispose();
});

test('a multisampled frame with nothing in it still shows its background, once the page has been painted', async () => {
  const { world, draw } = await stage({ antialias: true });
  world.background = 'blue';
  for (let i = 0; i < 3; i++) {
    draw().expect(1, 1, BLUE);
    await sleep(100);
  }
});

describe('repeated GL calls', () => {
  test('do not reach the context, and changes do', async () => {
    const real = vi.spyOn(WebGL2RenderingContext.prototype, 'cullFace');
    onTestFinished(() => real.mockRestore());
    const { canvas, world, draw } = await stage({ camera: false });
    furnish(world);
    const first = draw();
    draw();
    expect(real).toHaveBeenCalledTimes(1);

    const gl = canvas.getContext('webgl2');
    gl.cullFace(gl.FRONT);
    gl.blendFunc(gl.ZERO, gl.ZERO);
    gl.disable(gl.DEPTH_TEST);
    gl.scissor(0, 0, 1, 1);
    gl.useProgram(null);
    expect([gl.CULL_FACE_MODE, gl.BLEND_SRC_ALPHA, gl.DEPTH_TEST].map((name) => gl.getParameter(name))).toEqual([
      gl.FRONT,
      gl.ZERO,
      false,
    ]);
    expect(draw().differing(first)).toBe(0);
  });

  test('are no longer filtered once the engine is disposed', async () => {
    const { canvas, engine } = await stage();
    const gl = canvas.getContext('webgl2');
    expect(Object.keys(gl)).toContain('viewport');
    engine.dispose();
    expect(Object.keys(gl)).toEqual([]);
  });
});
