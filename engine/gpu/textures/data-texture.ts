import { WindhoverError } from '../../base/errors.js';
import { allocateTexture } from '../device/allocate-texture.js';
import type { Device, Release } from '../device/device.js';
import { type Cached, evict, IDLE_FRAMES } from '../device/lifetime.js';

/** Texel `i` is in row `i >> 11`. Shaders depend on this number, which is the widest that every device allows. */
export const WIDTH = 2048;

type Words = Float32Array | Int32Array;

/** An array of texels of four floats or four integers, in a texture that a shader can index. */
export class DataTexture implements Cached {
  readonly handle: WebGLTexture | null;
  /** The texels that it has room for. */
  readonly size: number;
  /** The last frame that needed a good part of it. */
  used = 0;
  readonly release: Release;
  private readonly device: Device;
  private readonly integer: boolean;

  /** It has room for `texels`, and for up to `wanted` if the device allows. */
  constructor(device: Device, integer: boolean, texels: number, wanted: number) {
    const { gl, maxTextureSize } = device;
    if (texels > maxTextureSize * WIDTH) {
      throw new WindhoverError(
        'gpu-limit',
        `The scene's objects need ${texels} texels of data, but a texture on this device holds ${maxTextureSize * WIDTH}. Use fewer objects.`,
      );
    }
    const rows = Math.min(maxTextureSize, Math.ceil(wanted / WIDTH));
    const format = integer ? gl.RGBA32I : gl.RGBA32F;
    const handle = allocateTexture(gl, { format, width: WIDTH, height: rows, minMag: gl.NEAREST });
    this.device = device;
    this.integer = integer;
    this.handle = handle;
    this.size = rows * WIDTH;
    this.release = device.hold(this.size * 16, () => gl.deleteTexture(handle));
  }

  /** Sends a range of texels, from an array of whole rows. One that spans rows is rounded out to them. */
  upload(data: Words, start: number, end: number): void {
    const { gl } = this.device;
    const row = Math.floor(start / WIDTH);
    const rows = Math.ceil(end / WIDTH) - row;
    const x = rows > 1 ? 0 : start % WIDTH;
    const width = rows > 1 ? WIDTH : end - start;
    const format = this.integer ? gl.RGBA_INTEGER : gl.RGBA;
    const type = this.integer ? gl.INT : gl.FLOAT;
    gl.bindTexture(gl.TEXTURE_2D, this.handle);
    gl.texSubImage2D(gl.TEXTURE_2D, 0, x, row, width, rows, format, type, data, (row * WIDTH + x) * 4);
  }
}

/** Texels that are streamed for each view. Each view of a frame has its own texture, so no upload waits for another's draws. */
export class TexelStream<T extends Words> {
  /** The texture of the last upload. */
  handle: WebGLTexture | null = null;
  private data: T;
  private readonly device: Device;
  private readonly type: new (
    length: number,
  ) => T;
  private readonly textures = new Map<number, DataTexture>();
  private viewIndex = 0;
  private frame = 0;

  constructor(device: Device, type: new (length: number) => T) {
    this.device = device;
    this.type = type;
    this.data = new type(0);
  }

  /** The array to write a view's texels into. */
  reserve(texels: number): T {
    if (this.data.length < texels * 4) this.data = new this.type(Math.ceil((1.5 * texels) / WIDTH) * WIDTH * 4);
    return this.data;
  }

  upload(texels: number, frame: number): void {
    this.viewIndex = frame === this.frame ? this.viewIndex + 1 : 0;
    this.frame = frame;
    let texture = this.textures.get(this.viewIndex);
    if (!texture || texture.size < texels) {
      texture?.release();
      this.textures.delete(this.viewIndex);
      texture = new DataTexture(this.device, this.data instanceof Int32Array, texels, 1.5 * texels);
      this.textures.set(this.viewIndex, texture);
    }
    if (4 * Math.max(texels, WIDTH) > texture.size) texture.used = frame;
    texture.upload(this.data, 0, texels);
    this.handle = texture.handle;
  }

  sweep(frame: number): void {
    evict(this.textures, frame - IDLE_FRAMES);
    this.handle = null;
  }

  dispose(): void {
    evict(this.textures);
  }
}
