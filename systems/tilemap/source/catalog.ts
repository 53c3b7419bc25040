import type { Pixels } from '../../../engine/assets/images/pixels.js';
import { type Sampling, Texture } from '../../../engine/assets/textures/texture.js';
import { parseColor } from '../../../engine/math/color.js';
import { toDisplay } from '../../../engine/math/srgb.js';
import { type Rect, TILE_ID } from '../data/grid.js';
import type { ImageLayerData, TileData, TilesetData } from '../data/map-data.js';

/** A tile, and the tileset that it is in. */
export interface CatalogEntry {
  readonly data: TileData;
  readonly tileset: TilesetData;
}

/** The textures that a tile shows in turn. A still tile has one. */
export class TileFrames {
  readonly textures: readonly Texture[];
  /** When each ends, in seconds from the start of the loop. */
  private readonly ends: number[] = [];

  constructor(frames: readonly { readonly texture: Texture; readonly duration: number }[]) {
    this.textures = frames.map(({ texture }) => texture);
    for (const { duration } of frames) this.ends.push((this.ends.at(-1) ?? 0) + duration);
  }

  at(elapsed: number): Texture {
    return this.textures[this.textures.length > 1 ? this.indexAt(this.intoLoop(elapsed)) : 0];
  }

  /** The time of the next change of frame; Infinity if there is none. */
  nextChange(elapsed: number): number {
    if (this.textures.length < 2) return Infinity;
    const time = this.intoLoop(elapsed);
    return elapsed + this.ends[this.indexAt(time)] - time + ROUNDING;
  }

  private intoLoop(elapsed: number): number {
    const length = this.ends[this.ends.length - 1];
    return (((elapsed + ROUNDING) % length) + length) % length;
  }

  private indexAt(time: number): number {
    let index = 0;
    while (index < this.ends.length - 1 && time >= this.ends[index]) index++;
    return index;
  }
}

/** In seconds: a step that ends just as a frame is due shows that frame. */
const ROUNDING = 1e-6;

/** A map's tiles by global id. Each becomes a texture of its own at first use, so that the atlas keeps neighbours from bleeding. */
export class Catalog {
  /** Whether it has given out a texture of the user's own, which may be edited. */
  borrows = false;
  private readonly tilesets: readonly TilesetData[];
  private readonly sampling: Sampling;
  private readonly entries = new Map<number, CatalogEntry | undefined>();
  private readonly textures = new Map<string, Texture | null>();
  private readonly images = new Map<ImageLayerData, Texture | null>();
  private readonly animations = new Map<string, TileFrames | null>();

  constructor(tilesets: readonly TilesetData[], sampling: Sampling) {
    this.tilesets = tilesets;
    this.sampling = sampling;
  }

  /** The tile that a cell names, whatever its flips. */
  find(cell: number): CatalogEntry | undefined {
    const id = cell & TILE_ID;
    if (!this.entries.has(id)) {
      const tileset = this.tilesets.filter(({ firstId }) => firstId <= id).at(-1);
      const data = tileset?.tile(id - tileset.firstId);
      this.entries.set(id, tileset && data && { data, tileset });
    }
    return this.entries.get(id);
  }

  /** A tile's own image. `tint` is what `multiplyTints` returns. */
  texture(cell: number, tint: Tint = NO_TINT): Texture | null {
    const key = `${cell & TILE_ID} ${tint}`;
    if (!this.textures.has(key)) {
      const { image, rect } = this.find(cell)?.data ?? {};
      this.textures.set(key, image && rect ? this.cut(image.pixels, rect, tint) : null);
    }
    return this.textures.get(key) ?? null;
  }

  /** What a tile shows; null if it has no image. */
  frames(cell: number, tint: Tint): TileFrames | null {
    const key = `${cell & TILE_ID} ${tint}`;
    const entry = this.find(cell);
    if (entry && !this.animations.has(key)) {
      const { data, tileset } = entry;
      const timed = data.animation.filter(({ duration }) => duration > 0);
      const still = { id: data.animation[0]?.id ?? (cell & TILE_ID) - tileset.firstId, duration: 1 };
      const frames = (timed.length > 0 ? timed : [still]).flatMap(({ id, duration }) => {
        const texture = this.texture(tileset.firstId + id, tint);
        return texture ? { texture, duration } : [];
      });
      this.animations.set(key, frames.length > 0 ? new TileFrames(frames) : null);
    }
    return this.animations.get(key) ?? null;
  }

  /** An image layer's texture, which all the copies of the map share. */
  image(layer: ImageLayerData, tint: Tint): Texture | null {
    if (!this.images.has(layer)) this.images.set(layer, layer.image && this.cut(layer.image.pixels, layer.rect, tint));
    return this.images.get(layer) ?? null;
  }

  /** A part of an image as a texture. Tiled multiplies by a tint in sRGB and our shaders in linear light, so it is applied here. */
  private cut(pixels: Pixels, rect: Rect, tint: Tint): Texture | null {
    // LDtk crops a background at fractions of a texel.
    const [x, y, width, height] = [rect.x, rect.y, rect.width, rect.height].map(Math.round);
    const tinted = tint.some((factor) => factor !== 1);
    if (pixels instanceof Texture && !tinted) {
      this.borrows = true;
      return pixels;
    }
    if (width < 1 || height < 1) return null;
    const data = new Uint8ClampedArray(width * height * 4);
    const [left, right] = [Math.max(0, x), Math.min(pixels.width, x + width)];
    for (let row = Math.max(0, y); left < right && row < Math.min(pixels.height, y + height); row++) {
      const from = row * pixels.width;
      data.set(pixels.data.subarray((from + left) * 4, (from + right) * 4), ((row - y) * width + left - x) * 4);
    }
    if (tinted) for (let i = 0; i < data.length; i++) data[i] *= tint[i & 3];
    return new Texture({ width, height, data }, this.sampling);
  }
}

/** Factors for sRGB red, green and blue, and alpha. */
export type Tint = readonly number[];

export const NO_TINT: Tint = [1, 1, 1, 1];

/** A layer's tint within its group's. */
export function multiplyTints(outer: Tint, css: string): Tint {
  const color = parseColor("A layer's tint", css);
  return outer.map((factor, i) => (factor * Math.round(255 * (i < 3 ? toDisplay(color[i]) : color[i]))) / 255);
}
