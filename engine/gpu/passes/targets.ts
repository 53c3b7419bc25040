import { allocateTexture } from '../device/allocate-texture.js';
import type { Device, Release } from '../device/device.js';
import { checkFramebuffer } from '../device/framebuffer.js';
import { IDLE_FRAMES } from '../device/lifetime.js';
import type { Destination } from './destination.js';
import { MultisampleTarget, supportedSamples } from './multisample.js';

/** A texture that can be drawn into, filtered linearly and clamped. */
export class TextureTarget implements Destination {
  readonly texture: WebGLTexture;
  readonly framebuffer: WebGLFramebuffer;
  readonly x = 0;
  readonly y = 0;
  readonly width: number;
  readonly height: number;
  readonly release: Release;

  constructor(device: Device, width: number, height: number, format: number) {
    const { gl } = device;
    this.width = width;
    this.height = height;
    this.texture = allocateTexture(gl, { format, width, height, min: gl.LINEAR, wrap: gl.CLAMP_TO_EDGE });
    this.framebuffer = gl.createFramebuffer();
    gl.bindFramebuffer(gl.FRAMEBUFFER, this.framebuffer);
    gl.framebufferTexture2D(gl.FRAMEBUFFER, gl.COLOR_ATTACHMENT0, gl.TEXTURE_2D, this.texture, 0);
    this.release = device.hold(width * height * (format === gl.RGBA16F ? 8 : 4), () => {
      gl.deleteFramebuffer(this.framebuffer);
      gl.deleteTexture(this.texture);
    });
    checkFramebuffer(gl, `a ${width}x${height} pass`, this.release);
  }
}

interface Pooled {
  readonly key: string;
  readonly target: TextureTarget | MultisampleTarget;
  /** The frame that last took it; Infinity while it is taken. */
  used: number;
}

/** A pool of transient render targets. Creating one changes what is bound. */
export class TargetPool {
  private readonly device: Device;
  private all: Pooled[] = [];
  private frame = 0;

  constructor(device: Device) {
    this.device = device;
  }

  texture(width: number, height: number, format: number): TextureTarget {
    return this.take(`${width} ${height} ${format}`, () => new TextureTarget(this.device, width, height, format));
  }

  /** One with depth, for objects to be drawn into. */
  withDepth(width: number, height: number, format: number, samples: number): MultisampleTarget {
    const { device } = this;
    const create = (): MultisampleTarget =>
      new MultisampleTarget(device, width, height, supportedSamples(device.gl, samples, format), format);
    return this.take(`${width} ${height} ${format} ${samples}`, create);
  }

  release(...targets: readonly object[]): void {
    for (const pooled of this.all) if (targets.includes(pooled.target)) pooled.used = this.frame;
  }

  /** Starts a frame, and frees what is idle. While a window is being resized, every frame leaves a whole set behind. */
  beginFrame(): void {
    this.frame++;
    const idle = this.all.filter(({ used }) => used < this.frame - 1).length;
    this.keep(({ used }) => used !== Infinity && used >= this.frame - (idle > 16 ? 1 : IDLE_FRAMES));
  }

  dispose(): void {
    this.keep(() => false);
  }

  private keep(wanted: (pooled: Pooled) => boolean): void {
    for (const pooled of this.all) if (!wanted(pooled)) pooled.target.release();
    this.all = this.all.filter(wanted);
  }

  private take<T extends Pooled['target']>(key: string, create: () => T): T {
    const pooled = this.all.find((other) => other.key === key && other.used !== Infinity) ?? {
      key,
      target: create(),
      used: 0,
    };
    if (!this.all.includes(pooled)) this.all.push(pooled);
    pooled.used = Infinity;
    return pooled.target as T;
  }
}
