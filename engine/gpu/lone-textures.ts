import type { Texture } from '../assets/texture.js';
import type { Device } from './device.js';
import { type Cached, evict, IDLE_FRAMES } from './lifetime.js';
import { mipLevels } from './mipmaps.js';

interface Entry extends Cached {
  readonly handle: WebGLTexture;
  readonly width: number;
  readonly height: number;
  version: number;
}

/** The GPU copies of textures that are not in the atlas. */
export class LoneTextures {
  private readonly device: Device;
  private readonly warn: (message: string) => void;
  private readonly entries = new Map<Texture, Entry>();

  constructor(device: Device, warn: (message: string) => void) {
    this.device = device;
    this.warn = warn;
  }

  /** The up-to-date GPU copy. Making one changes what the active texture unit has bound. */
  get(texture: Texture, frame: number): WebGLTexture {
    let entry = this.entries.get(texture);
    if (entry?.version !== texture.version) {
      entry = this.upload(texture, entry);
      this.entries.set(texture, entry);
    }
    entry.used = frame;
    return entry.handle;
  }

  sweep(frame: number): void {
    evict(this.entries, frame - IDLE_FRAMES);
  }

  dispose(): void {
    evict(this.entries);
  }

  private upload(texture: Texture, old: Entry | undefined): Entry {
    const { gl, maxTextureSize } = this.device;
    const levels = mipLevels(texture, maxTextureSize);
    const { width, height } = levels[0];
    if (width < texture.width || height < texture.height) {
      this.warn(
        `A ${texture.width}x${texture.height} texture is past this device's limit of ${maxTextureSize}, and is drawn at ${width}x${height}.`,
      );
    }
    let entry = old;
    if (entry?.width !== width || entry.height !== height) {
      entry?.release();
      const handle = this.allocate(texture, width, height, levels.length);
      const bytes = levels.reduce((sum, { data }) => sum + data.length, 0);
      entry = {
        handle,
        width,
        height,
        version: 0,
        used: 0,
        release: this.device.hold(bytes, () => gl.deleteTexture(handle)),
      };
    }
    gl.bindTexture(gl.TEXTURE_2D, entry.handle);
    for (const [i, level] of levels.entries()) {
      gl.texSubImage2D(gl.TEXTURE_2D, i, 0, 0, level.width, level.height, gl.RGBA, gl.UNSIGNED_BYTE, level.data);
    }
    entry.version = texture.version;
    return entry;
  }

  private allocate({ filter, wrap }: Texture, width: number, height: number, levels: number): WebGLTexture {
    const { gl } = this.device;
    const wraps = { clamp: gl.CLAMP_TO_EDGE, repeat: gl.REPEAT, mirror: gl.MIRRORED_REPEAT };
    const [plain, mipmapped] =
      filter === 'nearest' ? [gl.NEAREST, gl.NEAREST_MIPMAP_LINEAR] : [gl.LINEAR, gl.LINEAR_MIPMAP_LINEAR];
    const handle = gl.createTexture();
    gl.bindTexture(gl.TEXTURE_2D, handle);
    gl.texStorage2D(gl.TEXTURE_2D, levels, gl.SRGB8_ALPHA8, width, height);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MAG_FILTER, plain);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_MIN_FILTER, levels > 1 ? mipmapped : plain);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_S, wraps[wrap[0]]);
    gl.texParameteri(gl.TEXTURE_2D, gl.TEXTURE_WRAP_T, wraps[wrap[1]]);
    return handle;
  }
}
