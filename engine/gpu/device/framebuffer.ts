import { WindhoverError } from '../../base/errors.js';

/** Whether the bound framebuffer is complete; true on a lost context. It stalls the GPU, so call it once per framebuffer. */
export function isComplete(gl: WebGL2RenderingContext, target: number = gl.DRAW_FRAMEBUFFER): boolean {
  return gl.checkFramebufferStatus(target) === gl.FRAMEBUFFER_COMPLETE || gl.isContextLost();
}

/** Throws unless the bound framebuffer is complete, since GL would drop its draws. `release` frees what was made for it. */
export function checkFramebuffer(
  gl: WebGL2RenderingContext,
  label: string,
  release?: () => void,
  target: number = gl.DRAW_FRAMEBUFFER,
): void {
  if (isComplete(gl, target)) return;
  release?.();
  throw new WindhoverError(
    'gpu-limit',
    `The framebuffer of ${label} is incomplete on this device, which may be short of memory. Try a smaller size.`,
  );
}
