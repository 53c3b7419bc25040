import type { Texture, TextureCopy } from '../../engine/assets/texture.js';
import { Atlas } from '../../engine/gpu/atlas.js';
import type { Device } from '../../engine/gpu/device.js';
import { SWEEP_FRAMES } from '../../engine/gpu/lifetime.js';
import { LoneTextures } from '../../engine/gpu/lone-textures.js';
import type { Content } from '../../engine/gpu/mipmaps.js';
import type { VisibleList } from '../culling/visible.js';
import type { MapUse } from '../drawables/appearance.js';
import type { Look } from '../drawables/looks.js';

/** The GPU copies of a world's textures: in an atlas or alone, as colour or as data. */
export class Textures {
  /** By look: three floats for the atlas cell of its own texture. */
  cells = new Float32Array(0);
  readonly atlases: Record<Content, Atlas>;
  private readonly lone: Record<Content, LoneTextures>;
  /** By look: the last call of `prepare` that met it. */
  private lookDrawn = new Float64Array(0);
  private calls = 0;
  private frame = 0;

  constructor(device: Device, warn: (message: string) => void) {
    this.atlases = { color: new Atlas(device, 'color'), data: new Atlas(device, 'data') };
    this.lone = { color: new LoneTextures(device, 'color', warn), data: new LoneTextures(device, 'data', warn) };
  }

  /** Starts a frame, and now and then frees what frames no longer use. */
  begin(frame: number): void {
    this.frame = frame;
    if (frame % SWEEP_FRAMES === 0) for (const cache of this.caches()) cache.sweep(frame);
  }

  /** A texture's own copy. What the GPU itself fills has one copy, as colour. */
  alone(texture: Texture, content: Content = 'color'): TextureCopy {
    return this.lone[texture.fill ? 'color' : content].get(texture, this.frame);
  }

  /** Gets the textures of a view's looks onto the GPU, and notes where those in the atlas are. */
  prepare({ looks: lookIds, count, guests }: VisibleList, all: readonly (Look | undefined)[]): void {
    const { frame, atlases } = this;
    const call = ++this.calls;
    if (this.lookDrawn.length < all.length) {
      this.lookDrawn = new Float64Array(all.length * 2);
      this.cells = new Float32Array(all.length * 6);
    }
    const { lookDrawn, cells } = this;
    for (let i = 0; i < count; i++) lookDrawn[lookIds[i]] = call;

    for (const look of all) {
      if (!look || lookDrawn[look.id] !== call) continue;
      if (look.batch.texture) this.alone(look.batch.texture);
      else if (look.texture) atlases.color.request(look.texture, frame);
      for (const [i, { texture, content }] of look.maps.entries()) {
        if (look.batch.maps[i].texture) this.alone(texture, content);
        else atlases[content].request(texture, frame);
      }
    }
    for (const { atlased } of guests) for (const texture of atlased) atlases.color.request(texture, frame);
    atlases.color.commit(frame);
    atlases.data.commit(frame);
    for (const look of all) {
      if (!look || lookDrawn[look.id] !== call) continue;
      if (look.texture && !look.batch.texture) atlases.color.describe(look.texture, cells, look.id * 3);
      else cells[look.id * 3 + 1] = 0;
    }
  }

  /** Writes the atlas cell of a map that has been prepared. */
  describe({ texture, content }: Pick<MapUse, 'texture' | 'content'>, out: Float32Array, at: number): void {
    this.atlases[content].describe(texture, out, at);
  }

  dispose(): void {
    for (const cache of this.caches()) cache.dispose();
  }

  private caches(): (Atlas | LoneTextures)[] {
    return [...Object.values(this.atlases), ...Object.values(this.lone)];
  }
}
