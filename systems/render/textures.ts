import type { Texture, TextureCopy } from '../../engine/assets/textures/texture.js';
import type { Device } from '../../engine/gpu/device/device.js';
import { SWEEP_FRAMES } from '../../engine/gpu/device/lifetime.js';
import { Atlas } from '../../engine/gpu/textures/atlas.js';
import type { Content } from '../../engine/gpu/textures/mipmaps.js';
import { StandaloneTextures } from '../../engine/gpu/textures/standalone-textures.js';
import type { MapUse } from '../drawables/appearance.js';
import type { BatchSet } from '../drawables/batches.js';

/** The GPU copies of a world's textures: atlased or standalone, as colour or as data. */
export class Textures {
  readonly atlases: Record<Content, Atlas>;
  private readonly standalones: Record<Content, StandaloneTextures>;
  private frame = 0;

  constructor(device: Device, warn: (message: string) => void) {
    this.atlases = { color: new Atlas(device, 'color'), data: new Atlas(device, 'data') };
    this.standalones = {
      color: new StandaloneTextures(device, 'color', warn),
      data: new StandaloneTextures(device, 'data', warn),
    };
  }

  /** Starts a frame, and now and then frees what frames no longer use. */
  begin(frame: number): void {
    this.frame = frame;
    if (frame % SWEEP_FRAMES === 0) for (const cache of this.caches()) cache.sweep(frame);
  }

  /** Brings up to date the textures that the GPU fills and the last frame drew, so that no view is interrupted for them. */
  refill(): void {
    this.standalones.color.refill(this.frame - 1);
  }

  /** A texture's own copy. What the GPU itself fills has one copy, as colour. */
  standalone(texture: Texture, content: Content = 'color'): TextureCopy {
    return this.standalones[texture.fill ? 'color' : content].get(texture, this.frame);
  }

  /** Uploads a batch set's standalone textures. */
  requestStandalone({ texture, maps }: BatchSet): void {
    if (texture) this.standalone(texture);
    for (const map of maps) if (map.texture) this.standalone(map.texture, map.content);
  }

  /** Requests a texture in an atlas, for the next view. */
  request(texture: Texture, content: Content): void {
    this.atlases[content].request(texture, this.frame);
  }

  /** Uploads all requested textures to the atlases. */
  commit(): void {
    this.atlases.color.commit(this.frame);
    this.atlases.data.commit(this.frame);
  }

  /** Writes the atlas cell of a map that has been committed. */
  describe({ texture, content }: Pick<MapUse, 'texture' | 'content'>, out: Float32Array, at: number): void {
    this.atlases[content].describe(texture, out, at);
  }

  dispose(): void {
    for (const cache of this.caches()) cache.dispose();
  }

  private caches(): (Atlas | StandaloneTextures)[] {
    return [...Object.values(this.atlases), ...Object.values(this.standalones)];
  }
}
