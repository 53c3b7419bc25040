import { RenderTarget } from '../../../engine/assets/textures/render-target.js';
import { checkKeys, checkNumber } from '../../../engine/base/checks.js';
import { invalid, WindhoverError } from '../../../engine/base/errors.js';
import type { Engine } from '../../../engine/core/engine-api.js';
import { checkFramebuffer } from '../../../engine/gpu/device/framebuffer.js';
import { Gpu } from '../../../engine/gpu/display.js';
import { toDisplay, toLinear } from '../../../engine/math/srgb.js';
import { CurrentEngine } from '../../../engine/world/engine-info.js';
import type { World } from '../../../engine/world/world.js';
import { Rendering } from '../../render/renderer.js';

/** sRGB bytes with straight alpha, row by row from the top left. */
export interface PixelData {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8ClampedArray<ArrayBuffer>;
}

/**
 * Reads the pixels of a render target; or with none, of the canvas, which can be read only straight after a frame is
 * drawn. It waits for the GPU, so it is slow.
 */
export function readPixels(world: World, target?: RenderTarget): PixelData {
  if (target !== undefined && !(target instanceof RenderTarget))
    throw invalid('What is read', 'a render target', target);
  const [display, renderer] = [world.resource(Gpu), world.resource(Rendering)];
  if (!display?.device || !renderer) throw noImageError('readPixels');
  const { gl } = display.device;
  const bound: WebGLFramebuffer | null = gl.getParameter(gl.READ_FRAMEBUFFER_BINDING);
  const texture = target && renderer.submitter.textures.standalone(target);
  const { width, height } = texture ?? display;
  const framebuffer = texture ? gl.createFramebuffer() : null;
  gl.bindFramebuffer(gl.READ_FRAMEBUFFER, framebuffer);
  if (texture) gl.framebufferTexture2D(gl.READ_FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, texture.handle, 0);
  const stored = new Uint8Array(width * height * 4);
  const release = (): void => {
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, bound);
    gl.deleteFramebuffer(framebuffer);
  };
  if (texture) checkFramebuffer(gl, `a ${width}x${height} render target`, release, gl.READ_FRAMEBUFFER);
  gl.readPixels(0, 0, width, height, gl.RGBA, gl.UNSIGNED_BYTE, stored);
  release();

  // A texture is premultiplied in linear light and has its top row first. The canvas is in display values, bottom first.
  const data = new Uint8ClampedArray(stored.length);
  for (let row = 0; row < height; row++)
    data.set(stored.subarray(row * width * 4, (row + 1) * width * 4), (texture ? row : height - 1 - row) * width * 4);
  for (let at = 0; at < data.length; at += 4) {
    const alpha = data[at + 3] / 255;
    for (let i = at; i < at + 3 && alpha > 0 && alpha < 1; i++)
      data[i] = texture ? 255 * toDisplay(toLinear(data[i] / 255) / alpha) : data[i] / alpha;
  }
  return { width, height, data };
}

/** Draws a frame, and returns it as an image file: a PNG, unless `type` names another that the browser writes. */
export async function captureImage(
  engine: Engine,
  options: { readonly type?: string; readonly quality?: number } = {},
): Promise<Blob> {
  checkKeys('captureImage', options, ['type', 'quality']);
  checkNumber("An image's quality", options.quality ?? 1, { min: 0, max: 1 });
  const canvas = canvasOf(engine, 'captureImage');
  if ('convertToBlob' in canvas) return canvas.convertToBlob(options);
  const blob = await new Promise<Blob | null>((resolve) => canvas.toBlob(resolve, options.type, options.quality));
  if (blob) return blob;
  throw noImageError('captureImage');
}

/** A video stream of the canvas, for a MediaRecorder or a call. It has every frame that is drawn, or at most `fps` a second. */
export function captureStream(engine: Engine, fps?: number): MediaStream {
  if (fps !== undefined) checkNumber("A stream's fps", fps, { above: 0 });
  const canvas = canvasOf(engine, 'captureStream');
  if (!('captureStream' in canvas)) throw invalid("The canvas of captureStream's engine", 'a canvas element', canvas);
  return canvas.captureStream(fps);
}

/** An engine's canvas, freshly drawn. */
function canvasOf(engine: Engine, user: string): HTMLCanvasElement | OffscreenCanvas {
  engine.advance(0);
  const { world } = engine;
  const canvas = world?.resource(Gpu)?.device && world.resource(CurrentEngine).canvas;
  if (canvas) return canvas;
  throw noImageError(user);
}

function noImageError(user: string): WindhoverError {
  return new WindhoverError(
    'no-picture',
    `${user} has no picture to take: the engine has no canvas, it has no area, or its context is lost.`,
  );
}
