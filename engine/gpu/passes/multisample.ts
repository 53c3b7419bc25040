import type { Device, Release } from '../device/device.js';
import { checkFramebuffer, isComplete } from '../device/framebuffer.js';

/** An MSAA colour and depth target. The canvas's own antialiasing has no sample count, and cannot be resized separately. */
export class MultisampleTarget {
  readonly framebuffer: WebGLFramebuffer;
  readonly width: number;
  readonly height: number;
  readonly release: Release;
  private readonly gl: WebGL2RenderingContext;

  constructor(device: Device, width: number, height: number, samples: number, colorFormat: number = device.gl.RGBA8) {
    const { gl } = device;
    this.gl = gl;
    this.width = width;
    this.height = height;
    this.framebuffer = gl.createFramebuffer();
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.framebuffer);
    const buffers = [gl.createRenderbuffer(), gl.createRenderbuffer()];
    const attach = (): void => {
      for (const [i, buffer] of buffers.entries()) {
        gl.bindRenderbuffer(gl.RENDERBUFFER, buffer);
        gl.renderbufferStorageMultisample(
          gl.RENDERBUFFER,
          samples,
          i ? gl.DEPTH_COMPONENT24 : colorFormat,
          width,
          height,
        );
        gl.framebufferRenderbuffer(
          gl.FRAMEBUFFER,
          i ? gl.DEPTH_ATTACHMENT : gl.COLOR_ATTACHMENT0,
          gl.RENDERBUFFER,
          buffer,
        );
      }
    };
    const label = `a ${width}x${height} view`;
    attach();
    if (samples > 0 && !isComplete(gl)) {
      device.warnings.push(`This device cannot multisample ${label}, so it has no antialiasing.`);
      samples = 0;
      attach();
    }
    this.release = device.hold(width * height * (samples || 1) * (colorFormat === gl.RGBA8 ? 8 : 12), () => {
      gl.deleteFramebuffer(this.framebuffer);
      for (const buffer of buffers) gl.deleteRenderbuffer(buffer);
    });
    if (samples === 0) checkFramebuffer(gl, label, this.release);
  }

  /** Averages the samples into the canvas, or into another framebuffer of its size and format. */
  resolve(into: WebGLFramebuffer | null = null): void {
    const { gl, width, height } = this;
    gl.bindFramebuffer(gl.READ_FRAMEBUFFER, this.framebuffer);
    gl.bindFramebuffer(gl.DRAW_FRAMEBUFFER, into);
    gl.scissor(0, 0, width, height);
    // Chromium does not count a blit as drawing: in a frame with no draw call it would wipe the canvas afterwards.
    if (!into) gl.clear(gl.COLOR_BUFFER_BIT);
    gl.blitFramebuffer(0, 0, width, height, 0, 0, width, height, gl.COLOR_BUFFER_BIT, gl.NEAREST);
    // A tiled GPU can then skip writing the samples out to memory.
    gl.invalidateFramebuffer(gl.READ_FRAMEBUFFER, [gl.COLOR_ATTACHMENT0, gl.DEPTH_ATTACHMENT]);
    gl.bindFramebuffer(gl.FRAMEBUFFER, null);
  }
}

/** The most samples that the device offers up to `wanted`, or its fewest if it has none so low; 0 for no multisampling. */
export function supportedSamples(gl: WebGL2RenderingContext, wanted: number, format: number = gl.RGBA8): number {
  if (wanted <= 1) return 0;
  const offered = [...(gl.getInternalformatParameter(gl.RENDERBUFFER, format, gl.SAMPLES) ?? [])].filter(
    (count) => count > 1,
  );
  return offered.find((count) => count <= wanted) ?? offered.at(-1) ?? 0;
}
