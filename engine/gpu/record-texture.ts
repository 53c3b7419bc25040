import { WindhoverError } from '../errors.js';
import type { Device, Release } from './device.js';
import { IDLE_FRAMES } from './lifetime.js';

/** Record `i` is in row `i >> 8`. Shaders depend on this number. */
const RECORDS_A_ROW = 256;

/** Fixed-size records of floats, rewritten every frame, in a texture that a vertex shader can index. */
export class RecordTexture {
  texture: WebGLTexture | null = null;
  private readonly device: Device;
  private readonly width: number;
  private data = new Float32Array(0);
  private rows = 0;
  /** The last frame that needed a good part of the rows. */
  private needed = 0;
  private release: Release | undefined;

  /** A record is `texels` times four floats. */
  constructor(device: Device, texels: number) {
    this.device = device;
    this.width = texels * RECORDS_A_ROW;
  }

  /** The array to write this frame's records into. */
  reserve(count: number, frame: number): Float32Array {
    const rows = Math.max(1, Math.ceil(count / RECORDS_A_ROW));
    if (rows * 4 > this.rows) this.needed = frame;
    if (rows > this.rows || this.needed < frame - IDLE_FRAMES) this.allocate(rows, count);
    return this.data;
  }

  upload(count: number): void {
    const { gl } = this.device;
    const width = Math.min(this.width, (count * this.width) / RECORDS_A_ROW);
    gl.bindTexture(gl.TEXTURE_2D, this.texture);
    gl.texSubImage2D(gl.TEXTURE_2D, 0, 0, 0, width, Math.ceil(count / RECORDS_A_ROW), gl.RGBA, gl.FLOAT, this.data);
  }

  dispose(): void {
    this.release?.();
  }

  private allocate(rows: number, count: number): void {
    const { gl, maxTextureSize } = this.device;
    if (rows > maxTextureSize) {
      throw new WindhoverError(
        'gpu-limit',
        `${count} objects are in view, but this device can draw ${maxTextureSize * RECORDS_A_ROW} at once.`,
      );
    }
    this.release?.();
    this.rows = Math.min(maxTextureSize, Math.floor(rows * 1.5));
    this.data = new Float32Array(this.width * this.rows * 4);
    const texture = gl.createTexture();
    gl.bindTexture(gl.TEXTURE_2D, texture);
    gl.texStorage2D(gl.TEXTURE_2D, 1, gl.RGBA32F, this.width, this.rows);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, gl.NEAREST);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, gl.NEAREST);
    this.texture = texture;
    this.release = this.device.hold(this.data.byteLength, () => gl.deleteTexture(texture));
  }
}
