import { expect, onTestFinished } from 'vitest';
import { Camera, createEngine, createTexture, Material, Mesh, plane, Transform } from 'windhover';
import { expectNear } from './worlds.js';

/** The sRGB byte of an amount of linear light, from the standard's formula. */
export const byteOf = (linear) =>
  Math.round(255 * (linear <= 0.0031308 ? 12.92 * linear : 1.055 * Math.min(1, linear) ** (1 / 2.4) - 0.055));

export const grey = (linear) => [byteOf(linear), byteOf(linear), byteOf(linear), 255];
export const BLACK = [0, 0, 0, 255];
export const WHITE = [255, 255, 255, 255];
export const RED = [255, 0, 0, 255];
export const GREEN = [0, 255, 0, 255];
export const BLUE = [0, 0, 255, 255];

export const texels = (width, height, at, options = {}) =>
  createTexture(
    {
      width,
      height,
      data: Array.from({ length: width * height }, (_, i) => at(i % width, Math.floor(i / width))).flat(),
    },
    options,
  );

export const sleep = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

export const once = (engine, event) =>
  new Promise((resolve) => {
    const stop = engine.on(event, (payload) => {
      stop();
      resolve(payload);
    });
  });

/** What is on a canvas now. Pixels count from the top left. */
export function read(canvas) {
  const gl = canvas.getContext('webgl2');
  const { width, height } = canvas;
  const data = new Uint8Array(width * height * 4);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, data);
  expect(gl.getError()).toBe(gl.NO_ERROR);
  const at = (x, y) => [...data.subarray(((height - 1 - y) * width + x) * 4).subarray(0, 4)];
  return {
    data,
    at,
    expect: (x, y, color, tolerance = 1) => expectNear(at(x, y), color, tolerance),
    count(matches) {
      let count = 0;
      for (let i = 0; i < data.length; i += 4) if (matches(data[i], data[i + 1], data[i + 2], data[i + 3])) count++;
      return count;
    },
    /** The number of pixels with a channel more than `tolerance` away from the other picture's. */
    differing(other, tolerance = 0) {
      expect(other.data.length).toBe(data.length);
      let count = 0;
      for (let i = 0; i < data.length; i += 4)
        if ([0, 1, 2, 3].some((c) => Math.abs(data[i + c] - other.data[i + c]) > tolerance)) count++;
      return count;
    },
  };
}

/**
 * An engine on a real canvas, 64 pixels square, with an orthographic camera at z = 100 that shows one unit a pixel.
 * So the world's origin is the corner between pixels 31 and 32.
 */
export async function stage({ size = [64, 64], style = '', scene = {}, camera = true, ...options } = {}) {
  const canvas = Object.assign(document.createElement('canvas'), { width: size[0], height: size[1] });
  canvas.style.cssText = style;
  document.body.prepend(canvas);
  const engine = createEngine({ canvas, antialias: false, ...options });
  const gl = canvas.getContext('webgl2');
  const losing = gl.getExtension('WEBGL_lose_context');
  onTestFinished(() => {
    engine.dispose();
    canvas.remove();
    // A page may hold only so many contexts.
    if (!gl.isContextLost()) losing.loseContext();
  });
  const warnings = [];
  engine.on('warning', (warning) => warnings.push(warning));
  const world = await engine.load({ setup() {}, ...scene });
  return {
    canvas,
    gl,
    engine,
    world,
    warnings,
    camera: camera
      ? world.spawn(Transform({ position: [0, 0, 100] }), Camera({ projection: 'orthographic', height: size[1] }))
      : 0,
    draw(seconds = 0) {
      engine.advance(seconds);
      return read(canvas);
    },
    /** An unlit square, 32 across unless `transform` says otherwise. */
    square: (material = {}, transform = {}) =>
      world.spawn(
        Transform({ scale: [32, 32, 1], ...transform }),
        Mesh({ geometry: plane() }),
        Material({ shading: 'unlit', ...material }),
      ),
    async loseContext() {
      const lost = once(engine, 'contextlost');
      losing.loseContext();
      await lost;
      await sleep(0);
    },
    async restoreContext() {
      const restored = once(engine, 'contextrestored');
      losing.restoreContext();
      await restored;
    },
  };
}

/** Draws, and expects the same picture after each of two context losses. Returns the picture. */
export async function drawThroughLosses({ draw, loseContext, restoreContext }) {
  const before = draw();
  for (let i = 0; i < 2; i++) {
    await loseContext();
    await restoreContext();
    expect(draw().differing(before)).toBe(0);
  }
  return before;
}

export const solid = (rgba, options = {}) => texels(1, 1, () => rgba, options);

/** The linear light of an sRGB byte. */
export const linearOf = (byte) => (byte <= 10 ? byte / 255 / 12.92 : ((byte / 255 + 0.055) / 1.055) ** 2.4);
