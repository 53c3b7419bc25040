import type { Pixels } from '../../assets/images/pixels.js';
import type { Texture, TextureCopy } from '../../assets/textures/texture.js';
import { allocateTexture } from '../device/allocate-texture.js';
import type { Device } from '../device/device.js';
import { type Cached, evict, IDLE_FRAMES } from '../device/lifetime.js';
import { type Content, levelCount, mipLevels, patchLevels } from './mipmaps.js';

interface Entry extends Cached, TextureCopy {
  version: number;
  /** Kept only for a texture that is edited in parts. */
  levels?: Pixels[] | undefined;
}

/** The GPU copies of textures that are not in the atlas. */
export class StandaloneTextures {
  private readonly device: Device;
  private readonly content: Content;
  private readonly warn: (message: string) => void;
  private readonly entries = new Map<Texture, Entry>();

  constructor(device: Device, content: Content, warn: (message: string) => void) {
    this.device = device;
    this.content = content;
    this.warn = warn;
  }

  /** The up-to-date GPU copy. Making one changes what the active texture unit has bound. */
  get(texture: Texture, frame: number): TextureCopy {
    let entry = this.entries.get(texture);
    if (entry?.version !== texture.version) {
      entry = this.ensureSize(texture, entry);
      this.entries.set(texture, entry);
      this.device.gl.bindTexture(this.device.gl.TEXTURE_2D, entry.handle);
      if (texture.fill) texture.fill(this.device, entry);
      else this.upload(texture, entry);
      entry.version = texture.version;
    }
    entry.used = frame;
    return entry;
  }

  /** Updates the GPU-only textures that were last used in `frame`. That does not count as a new use. */
  refill(frame: number): void {
    this.entries.forEach(({ used }, texture) => {
      if (texture.fill && used === frame) this.get(texture, frame);
    });
  }

  sweep(frame: number): void {
    evict(this.entries, frame - IDLE_FRAMES);
  }

  dispose(): void {
    evict(this.entries);
  }

  private upload(texture: Texture, entry: Entry): void {
    const { gl, maxTextureSize } = this.device;
    const changed =
      entry.width === texture.width && entry.height === texture.height && texture.changedSince(entry.version);
    const areas = changed && entry.levels ? patchLevels(texture, this.content, entry.levels, changed) : undefined;
    const levels = (areas && entry.levels) ?? mipLevels(texture, this.content, maxTextureSize, texture.patched);
    entry.levels = texture.patched ? levels : undefined;
    for (const [i, level] of levels.entries()) {
      const { x, y, width, height } = areas?.[i] ?? { x: 0, y: 0, width: level.width, height: level.height };
      gl.pixelStorei(gl.UNPACK_ROW_LENGTH, level.width);
      gl.texSubImage2D(
        gl.TEXTURE_2D,
        i,
        x,
        y,
        width,
        height,
        gl.RGBA,
        gl.UNSIGNED_BYTE,
        level.data,
        (y * level.width + x) * 4,
      );
    }
    gl.pixelStorei(gl.UNPACK_ROW_LENGTH, 0);
  }

  /** Reuses the old entry if it is of the right size, and otherwise allocates a new one. */
  private ensureSize(texture: Texture, old: Entry | undefined): Entry {
    const { gl, maxTextureSize } = this.device;
    let { width, height } = texture;
    while (Math.max(width, height) > maxTextureSize) [width, height] = [width >> 1 || 1, height >> 1 || 1];
    if (old?.width === width && old.height === height) return old;
    if (width < texture.width || height < texture.height) {
      this.warn(
        `A ${texture.width}x${texture.height} texture is past this device's limit of ${maxTextureSize}, and is drawn at ${width}x${height}.`,
      );
    }
    old?.release();
    const levels = levelCount({ width, height, mipmaps: texture.mipmaps });
    const handle = this.allocate(texture, width, height, levels);
    let bytes = 0;
    for (let level = 0; level < levels; level++)
      bytes += (texture.storage === 'float' ? 16 : 4) * (width >> level || 1) * (height >> level || 1);
    return {
      handle,
      width,
      height,
      version: -1,
      used: 0,
      release: this.device.hold(bytes, () => gl.deleteTexture(handle)),
    };
  }

  private allocate(
    { filter, wrap, anisotropy, storage }: Texture,
    width: number,
    height: number,
    levels: number,
  ): WebGLTexture {
    const { gl } = this.device;
    const wraps = { clamp: gl.CLAMP_TO_EDGE, repeat: gl.REPEAT, mirror: gl.MIRRORED_REPEAT };
    const [plain, mipmapped] =
      filter === 'nearest' ? [gl.NEAREST, gl.NEAREST_MIPMAP_LINEAR] : [gl.LINEAR, gl.LINEAR_MIPMAP_LINEAR];
    const formats = {
      bytes: this.content === 'color' ? gl.SRGB8_ALPHA8 : gl.RGBA8,
      hdr: gl.RGB9_E5,
      float: gl.RGBA32F,
    };
    const handle = allocateTexture(gl, {
      format: formats[storage],
      width,
      height,
      levels,
      mag: plain,
      min: levels > 1 ? mipmapped : plain,
      wrapS: wraps[wrap[0]],
      wrapT: wraps[wrap[1]],
    });
    const anisotropic = anisotropy > 1 && gl.getExtension('EXT_texture_filter_anisotropic');
    if (anisotropic) {
      const maxAnisotropy: number = gl.getParameter(anisotropic.MAX_TEXTURE_MAX_ANISOTROPY_EXT);
      gl.texParameterf(gl.TEXTURE_2D, anisotropic.TEXTURE_MAX_ANISOTROPY_EXT, Math.min(anisotropy, maxAnisotropy));
    }
    return handle;
  }
}
