// The workload that every contender draws: n spinning objects, each with one of 64 textures.
export const WIDTH = 640;
export const HEIGHT = 360;
export const TEXTURES = 64;

export function canvas() {
  return document.body.appendChild(Object.assign(document.createElement('canvas'), { width: WIDTH, height: HEIGHT }));
}

/** The same numbers from 0 to 1 for every contender. */
export function random(seed = 1) {
  let state = seed;
  return () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state / 2 ** 32;
  };
}

export function tile(i, count = TEXTURES) {
  const image = Object.assign(document.createElement('canvas'), { width: 32, height: 32 });
  const pen = image.getContext('2d');
  pen.fillStyle = `hsl(${(i * 360) / count} 80% 55%)`;
  pen.fillRect(0, 0, 32, 32);
  pen.fillStyle = '#fff';
  pen.fillRect(8, 8, 16, 16);
  return image;
}

/** Unit cubes fill a slab, seen from z = 100 with a field of view of 60 degrees. */
export function cubePositions(n) {
  const next = random();
  return Array.from({ length: n }, () => [(next() - 0.5) * 300, (next() - 0.5) * 170, -next() * 100]);
}

/** Sprites 4 pixels across cover the canvas; these are pixels from its top left. */
export function spritePositions(n) {
  const next = random();
  return Array.from({ length: n }, () => [next() * WIDTH, next() * HEIGHT]);
}

/** Windhover's frames fall this share of the way between two steps, so that they are interpolated. */
export const BETWEEN_STEPS = 0.1;

/**
 * Offers `frame(seconds)` for timing; in it, object i stands at `seconds + i` radians. The runner calls `window.sample` on
 * each contender in turn, so that a machine whose speed drifts treats all alike.
 */
export function offer(gl, frame) {
  let draws = 0;
  // An emptied draw is made with a count of 0: the main thread pays for the call, and the rasteriser has nothing to do.
  const emptied = { elements: false, arrays: false };
  for (const suffix of ['', 'Instanced']) {
    const [elements, arrays] = ['Elements', 'Arrays'].map((kind) => gl[`draw${kind}${suffix}`].bind(gl));
    gl[`drawElements${suffix}`] = (mode, count, type, offset, instances) => {
      draws++;
      elements(mode, emptied.elements ? 0 : count, type, offset, instances);
    };
    gl[`drawArrays${suffix}`] = (mode, first, count, instances) => {
      draws++;
      arrays(mode, first, emptied.arrays ? 0 : count, instances);
    };
  }
  const multi = gl.getExtension('WEBGL_multi_draw');
  for (const kind of multi ? ['Arrays', 'Elements', 'ArraysInstanced', 'ElementsInstanced'] : []) {
    const name = `multiDraw${kind}WEBGL`;
    const real = multi[name].bind(multi);
    multi[name] = (...values) => {
      draws++;
      real(...(emptied.elements ? values.with(-1, 0) : values));
    };
  }
  const pixel = new Uint8Array(4);
  let frames = 0;

  function run(count) {
    for (let i = 0; i < count; i++) {
      frame(frames++ / 60);
      gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
    }
  }

  window.emptyDraws = (elements = true, arrays = elements) => Object.assign(emptied, { elements, arrays });

  /**
   * Runs a minute's frames with their draws emptied. The software rasteriser gives so few frames that code which runs once in each
   * would still be interpreted, where a real GPU has it compiled by then. In the last three seconds kernels run, to renew their state.
   */
  window.rehearse = () => {
    window.emptyDraws();
    run(57 * 60);
    window.emptyDraws(true, false);
    run(3 * 60);
    window.emptyDraws(false);
  };

  /** `main` is the time to update and submit a frame; `whole` is the same frame, waited for with a one-pixel read. */
  window.sample = async (milliseconds) => {
    const samples = [];
    const start = performance.now();
    do {
      // The browser presents the last frame on the same cores, and would take them from the thread that is being timed.
      for (let refresh = 0; refresh < 2; refresh++) await new Promise(requestAnimationFrame);
      draws = 0;
      const began = performance.now();
      frame(frames++ / 60);
      const main = performance.now() - began;
      gl.readPixels(0, 0, 1, 1, gl.RGBA, gl.UNSIGNED_BYTE, pixel);
      samples.push({ main, whole: performance.now() - began, draws, ...window.spans });
      if (frames === 4) window.covered = coverage(gl);
    } while (samples.length < 2 || performance.now() - start < milliseconds);
    return samples;
  };
}

/** A "1" for each pixel that is not the black background. Contenders shade differently, but cover the same pixels. */
function coverage(gl) {
  const pixels = new Uint32Array(WIDTH * HEIGHT);
  gl.readPixels(0, 0, WIDTH, HEIGHT, gl.RGBA, gl.UNSIGNED_BYTE, new Uint8Array(pixels.buffer));
  return Array.from(pixels, (pixel) => Number((pixel & 0xffffff) !== 0)).join('');
}
