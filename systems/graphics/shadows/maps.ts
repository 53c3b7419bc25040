import { allocateTexture } from '../../../engine/gpu/device/allocate-texture.js';
import type { Device, Release } from '../../../engine/gpu/device/device.js';
import { checkFramebuffer } from '../../../engine/gpu/device/framebuffer.js';
import { IDLE_FRAMES } from '../../../engine/gpu/device/lifetime.js';
import { drawTo } from '../../../engine/gpu/passes/destination.js';
import type { View } from '../../camera/view.js';

/** Shadow maps, as the layers of one depth array texture with comparison sampling. */
export class ShadowMaps {
  texture: WebGLTexture | null = null;
  /** The view that they were drawn for, until that has been drawn itself. */
  view: View | undefined;
  readonly size: number;
  private readonly device: Device;
  private framebuffer: WebGLFramebuffer | null = null;
  private layers = 0;
  private used = 0;
  private release: Release | undefined;

  constructor(device: Device, size: number) {
    this.device = device;
    this.size = size;
  }

  /** Makes sure that there are this many maps. */
  reserve(layers: number, frame: number): void {
    const { gl } = this.device;
    const { size } = this;
    this.used = frame;
    if (layers <= this.layers) return;
    this.dispose();
    const texture = allocateTexture(gl, {
      format: gl.DEPTH_COMPONENT24,
      width: size,
      height: size,
      layers,
      min: gl.LINEAR,
      wrap: gl.CLAMP_TO_EDGE,
      compareMode: gl.COMPARE_REF_TO_TEXTURE,
    });
    const framebuffer = gl.createFramebuffer();
    Object.assign(this, { texture, framebuffer, layers });
    this.release = this.device.hold(size * size * layers * 4, () => {
      gl.deleteFramebuffer(framebuffer);
      gl.deleteTexture(texture);
    });
    gl.bindFramebuffer(gl.FRAMEBUFFER, framebuffer);
    gl.framebufferTextureLayer(gl.FRAMEBUFFER, gl.DEPTH_ATTACHMENT, texture, 0, 0);
    checkFramebuffer(gl, `a ${size}x${size} shadow map`, () => this.dispose());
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

/** A set of maps for each view that waits to be drawn. */
export class ShadowMapPool {
  private readonly device: Device;
  private readonly size: number;
  private readonly sets: ShadowMaps[] = [];

  constructor(device: Device, size: number, warn: (message: string) => void) {
    this.device = device;
    this.size = Math.min(size, device.maxTextureSize);
    if (this.size < size)
      warn(`Shadow maps of size ${size} are past this device's limit, and are drawn at ${this.size}.`);
  }

  acquire(view: View): ShadowMaps {
    const maps = this.sets.find((set) => !set.view) ?? new ShadowMaps(this.device, this.size);
    if (!this.sets.includes(maps)) this.sets.push(maps);
    maps.view = view;
    return maps;
  }

  release(view: View): void {
    for (const maps of this.sets) if (maps.view === view) maps.view = undefined;
  }

  /** Starts a frame, and frees the sets that are idle. */
  beginFrame(frame: number): void {
    for (const maps of this.sets) {
      maps.view = undefined;
      maps.sweep(frame);
    }
  }

  dispose(): void {
    for (const maps of this.sets) maps.dispose();
  }
}
