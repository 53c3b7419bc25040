import type { Device } from '../device/device.js';

/** A framebuffer and a viewport. The rectangle is in GL's terms, from the bottom left. */
export interface Destination {
  readonly framebuffer: WebGLFramebuffer | null;
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

/** Binds a destination's framebuffer, and sets the viewport and scissor to its rectangle. */
export function drawTo(gl: WebGL2RenderingContext, { framebuffer, x, y, width, height }: Destination): void {
  gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
  gl.viewport(x, y, width, height);
  gl.scissor(x, y, width, height);
}

/** Draws offscreen with no scissor, and then restores the bindings of a frame that is being drawn. */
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
