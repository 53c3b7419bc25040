import { expect, onTestFinished } from 'vitest';
import { createEngine } from 'windhover';

/** The seeds to run. For others: VITE_FAULT_SEEDS=100-199 npx vitest run --project browser faults incremental */
export function seeds(usual) {
  const [first, last = first] = (import.meta.env.VITE_FAULT_SEEDS ?? usual).split('-').map(Number);
  return Array.from({ length: last - first + 1 }, (_, i) => first + i);
}

/** An engine on a canvas of its own. Its context is a real one, which does not offer the extension named `hidden`. */
export function open(size, options, hidden = '') {
  const canvas = document.createElement('canvas');
  canvas.style.cssText = `position: fixed; left: 0; top: 0; width: ${size[0]}px; height: ${size[1]}px`;
  document.body.append(canvas);
  canvas.getContext = (...args) => {
    const gl = HTMLCanvasElement.prototype.getContext.apply(canvas, args);
    const { getExtension, getSupportedExtensions } = WebGL2RenderingContext.prototype;
    gl.getExtension = (name) => (name === hidden ? null : getExtension.call(gl, name));
    gl.getSupportedExtensions = () => getSupportedExtensions.call(gl)?.filter((name) => name !== hidden) ?? null;
    return gl;
  };
  const engine = createEngine({ canvas, pixelRatio: 1, ...options });
  const gl = canvas.getContext('webgl2');
  const losing = gl.getExtension('WEBGL_lose_context');
  const errors = [];
  engine.on('error', (error) => errors.push(error));
  engine.on('warning', () => {});
  const close = () => {
    engine.dispose();
    canvas.remove();
    // A page may hold only so many contexts.
    if (!gl.isContextLost()) losing.loseContext();
  };
  onTestFinished(close);
  return { canvas, engine, gl, losing, errors, size, close };
}

export function expectNoError({ gl, errors }, label) {
  expect(errors, label).toEqual([]);
  const error = gl.getError();
  if (!gl.isContextLost()) expect(error, `GL's error ${label}`).toBe(gl.NO_ERROR);
}

export function expectSamePicture(picture, fresh, label, tolerance = 0) {
  const worst = picture.data.reduce((most, byte, at) => Math.max(most, Math.abs(byte - fresh.data[at])), 0);
  expect(picture.differing(fresh, tolerance), `Pixels are off by up to ${worst} for ${label}`).toBe(0);
}
