import type { Device } from '../device/device.js';

/** Somewhere to draw. Its rectangle is in GL's terms, from the bottom left. */
export interface Destination {
  readonly framebuffer: WebGLFramebuffer | null;
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** Sends what is drawn next to a destination, and nowhere beside it. */
export function drawTo(gl: WebGL2RenderingContext, { framebuffer, x, y, width, height }: Destination): void {
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
  gl.viewport(x, y, width, height);
  gl.scissor(x, y, width, height);
}

/** Draws somewhere else, with no scissor, and leaves a frame that is being drawn bound as it was. */
export function drawOffscreen({ gl, drawing }: Device, draw: () => void): void {
  if (!drawing) {
    gl.disable(gl.SCISSOR_TEST);
    draw();
    return;
  }
  const framebuffer: WebGLFramebuffer | null = gl.getParameter(gl.DRAW_FRAMEBUFFER_BINDING);
  const [x, y, width, height]: Int32Array = gl.getParameter(gl.VIEWPORT);
  const scissored = gl.isEnabled(gl.SCISSOR_TEST);
  gl.disable(gl.SCISSOR_TEST);
  try {
    draw();
  } finally {
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, framebuffer);
    gl.viewport(x, y, width, height);
    if (scissored) gl.enable(gl.SCISSOR_TEST);
  }
}
