import { drawTo } from '../../engine/gpu/destination.js';
import type { Device, Release } from '../../engine/gpu/device.js';
import { IDLE_FRAMES } from '../../engine/gpu/lifetime.js';

/** Depth maps, as the layers of one texture that compares as it is read. */
export class ShadowMaps {
  texture: WebGLTexture | null = null;
  readonly size: number;
  private readonly device: Device;
  private framebuffer: WebGLFramebuffer | null = null;
  private layers = 0;
  private used = 0;
  private release: Release | undefined;

  constructor(device: Device, size: number) {
    this.device = device;
    this.size = Math.min(size, device.maxTextureSize);
  }

  /** Makes sure that there are this many maps. */
  reserve(layers: number, frame: number): void {
    const { gl } = this.device;
    const { size } = this;
    this.used = frame;
    if (layers <= this.layers) return;
    this.dispose();
    const [texture, framebuffer] = [gl.createTexture(), gl.createFramebuffer()];
    gl.bindTexture(gl.TEXTURE_2D_ARRAY, texture);
    gl.texStorage3D(gl.TEXTURE_2D_ARRAY, 1, gl.DEPTH_COMPONENT24, size, size, layers);
    gl.texParameteri(gl.TEXTURE_2D_ARRAY, gl.TEXTURE_MIN_FILTER, gl.LINEAR);
    gl.texParameteri(gl.TEXTURE_2D_ARRAY, gl.TEXTURE_COMPARE_MODE, gl.COMPARE_REF_TO_TEXTURE);
    for (const axis of [gl.TEXTURE_WRAP_S, gl.TEXTURE_WRAP_T])
      gl.texParameteri(gl.TEXTURE_2D_ARRAY, axis, gl.CLAMP_TO_EDGE);
    Object.assign(this, { texture, framebuffer, layers });
    this.release = this.device.hold(size * size * layers * 4, () => {
      gl.deleteFramebuffer(framebuffer);
      gl.deleteTexture(texture);
    });
  }

  /** Clears one map, and sends what is drawn next to it. */
  begin(layer: number): void {
    const { gl } = this.device;
    drawTo(gl, { framebuffer: this.framebuffer, x: 0, y: 0, width: this.size, height: this.size });
    gl.framebufferTextureLayer(gl.FRAMEBUFFER, gl.DEPTH_ATTACHMENT, this.texture, 0, layer);
    gl.depthMask(true);
    gl.clear(gl.DEPTH_BUFFER_BIT);
  }

  sweep(frame: number): void {
    if (this.used < frame - IDLE_FRAMES) this.dispose();
  }

  dispose(): void {
    this.release?.();
    this.release = undefined;
    this.layers = 0;
  }
}
