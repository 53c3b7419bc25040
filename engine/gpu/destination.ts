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
