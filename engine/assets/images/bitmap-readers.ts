import type { Pixels } from './pixels.js';

/** A way to get a bitmap's RGBA bytes without a 2D canvas. It throws if it cannot. */
export type BitmapReader = (bitmap: ImageBitmap) => Pixels['data'] | Promise<Pixels['data']>;

/** The longest side that is sent through WebGL at once. */
const TILE = 4096;

/** Held weakly, since a page may have only a few contexts. */
let shared: WeakRef<WebGL2RenderingContext> | undefined;

/** Copies a bitmap through WebCodecs, which needs no GPU. */
export async function readThroughVideoFrame(bitmap: ImageBitmap): Promise<Pixels['data']> {
  const frame = new VideoFrame(bitmap, { timestamp: 0 });
  try {
    const format = frame.format ?? '';
    if (!/^(RGB|BGR)[AX]$/.test(format)) throw new Error(`a frame in the format "${format}" is not bytes of colour`);
    const data = new Uint8ClampedArray(bitmap.width * bitmap.height * 4);
    await frame.copyTo(data);
    const [swapped, opaque] = [format[0] === 'B', format[3] === 'X'];
    for (let at = 0; (swapped || opaque) && at < data.length; at += 4) {
      const first = data[at];
      if (swapped) data[at] = data[at + 2];
      if (swapped) data[at + 2] = first;
      if (opaque) data[at + 3] = 255;
    }
    return data;
  } finally {
    frame.close();
  }
}

/** Uploads a bitmap to a texture and reads that back, a tile at a time. */
export function readThroughWebGl(bitmap: ImageBitmap): Pixels['data'] {
  const gl = sharedContext();
  const { width, height } = bitmap;
  const data = new Uint8ClampedArray(width * height * 4);
  const side = Math.min(TILE, gl.getParameter(gl.MAX_TEXTURE_SIZE) || TILE);
  const [texture, framebuffer] = [gl.createTexture(), gl.createFramebuffer()];
  try {
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.texStorage2D(gl.TEXTURE_2D, 1, gl.RGBA8, Math.min(side, width), Math.min(side, height));
    gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture, 0);
    gl.pixelStorei(gl.UNPACK_COLORSPACE_CONVERSION_WEBGL, gl.NONE);
    for (let y = 0; y < height; y += side) {
      for (let x = 0; x < width; x += side) {
        const [tileWidth, tileHeight] = [Math.min(side, width - x), Math.min(side, height - y)];
        gl.pixelStorei(gl.UNPACK_SKIP_PIXELS, x);
        gl.pixelStorei(gl.UNPACK_SKIP_ROWS, y);
        gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, tileWidth, tileHeight, gl.RGBA, gl.UNSIGNED_BYTE, bitmap);
        const tile =
          tileWidth * tileHeight * 4 === data.length
            ? new Uint8Array(data.buffer)
            : new Uint8Array(tileWidth * tileHeight * 4);
        gl.readPixels(0, 0, tileWidth, tileHeight, gl.RGBA, gl.UNSIGNED_BYTE, tile);
        for (let row = 0; tile.buffer !== data.buffer && row < tileHeight; row++)
          data.set(tile.subarray(row * tileWidth * 4, (row + 1) * tileWidth * 4), ((y + row) * width + x) * 4);
      }
    }
    if (gl.getError() !== gl.NO_ERROR || gl.isContextLost()) throw new Error('WebGL could not read the image');
    return data;
  } finally {
    gl.deleteFramebuffer(framebuffer);
    gl.deleteTexture(texture);
  }
}

function sharedContext(): WebGL2RenderingContext {
  const known = shared?.deref();
  if (known && !known.isContextLost()) return known;
  // Some browsers have an OffscreenCanvas with no WebGL, so an element comes first.
  const canvas = globalThis.document?.createElement('canvas') ?? new OffscreenCanvas(1, 1);
  const gl = Object.assign(canvas, { width: 1, height: 1 }).getContext('webgl2', { antialias: false, depth: false });
  if (!gl) throw new Error('the browser gave no WebGL2 context');
  shared = new WeakRef(gl);
  return gl;
}
