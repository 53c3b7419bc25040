import type { Asset } from '../../engine/assets/asset.js';
import type { Texture } from '../../engine/assets/texture.js';
import type { Geometry } from '../../engine/geometry/geometry.js';
import { fitsAtlas } from '../../engine/gpu/atlas.js';
import { grown } from '../../engine/math/arrays.js';
import { Pool } from './pool.js';

/** The fields of a drawn thing that are not numbers, and so change only through `set`. */
export interface Appearance {
  readonly geometry: Geometry;
  readonly texture: Texture | null;
  readonly lit: boolean;
  readonly side: 'front' | 'back' | 'both';
  readonly sprite: boolean;
}

/** What objects must have in common to share a draw call. */
export interface Batch {
  readonly id: number;
  readonly geometry: Geometry;
  /** A texture that is not in the atlas. */
  readonly texture: Texture | null;
  readonly lit: boolean;
  readonly side: Appearance['side'];
}

/** One distinct appearance. */
export interface Look extends Appearance {
  readonly id: number;
  batch: Batch;
}

/** How a look is drawn at full opacity. A cut-out is blended, but hides what is behind its solid parts. */
export const OPAQUE = 0;
export const CUTOUT = 1;
export const BLENDED = 2;

/** The distinct appearances in a world. What the frame needs of each is kept in flat arrays, by the look's id. */
export class Looks {
  readonly pool = new Pool<Look>();
  readonly batches = new Pool<Batch>();
  /** The centre and the half sizes of the geometry's box. A negative size marks a geometry with nothing to draw. */
  boxes = new Float32Array(0);
  batchIds = new Uint32Array(0);
  passes = new Uint8Array(0);
  private edited = false;
  private readonly assets = new Pool<{ readonly id: number; readonly stop: () => void }>();
  private readonly assetIds = new Map<Asset | null, number>([[null, -1]]);
  private readonly useAtlas: boolean;
  private readonly onEdit: () => void;

  constructor(useAtlas: boolean, onEdit: () => void) {
    this.useAtlas = useAtlas;
    this.onEdit = onEdit;
  }

  acquire(appearance: Appearance): Look {
    const { geometry, texture, lit, side, sprite } = appearance;
    this.holdAsset(geometry);
    if (texture) this.holdAsset(texture);
    return this.pool.acquire(`${this.key(geometry, texture, lit, side)} ${sprite}`, (id) => {
      const look = { id, geometry, texture, lit, side, sprite, batch: this.batchFor(appearance) };
      this.describe(look);
      return look;
    });
  }

  release(look: Look): void {
    if (this.pool.release(look)) this.batches.release(look.batch);
    this.releaseAsset(look.geometry);
    if (look.texture) this.releaseAsset(look.texture);
  }

  /** Takes in edits to geometries and textures, which can change a look's box, pass and batch. */
  refresh(): void {
    if (!this.edited) return;
    this.edited = false;
    for (const look of this.pool.values) {
      if (!look) continue;
      const old = look.batch;
      look.batch = this.batchFor(look);
      this.batches.release(old);
      this.describe(look);
    }
  }

  /** Stops watching assets, which would otherwise keep the world alive. */
  dispose(): void {
    for (const held of this.assets.values) held?.stop();
  }

  private key(geometry: Geometry, texture: Texture | null, lit: boolean, side: string): string {
    return `${this.assetIds.get(geometry)} ${this.assetIds.get(texture)} ${lit} ${side}`;
  }

  private batchFor({ geometry, side, ...look }: Appearance): Batch {
    const texture = look.texture && !(this.useAtlas && fitsAtlas(look.texture)) ? look.texture : null;
    const lit = look.lit && geometry.mesh.normals !== null;
    return this.batches.acquire(this.key(geometry, texture, lit, side), (id) => ({ id, geometry, texture, lit, side }));
  }

  private describe({ id, geometry, texture, sprite, batch }: Look): void {
    if (id >= this.passes.length) {
      const size = 2 * id + 16;
      this.boxes = grown(this.boxes, size * 6);
      this.batchIds = grown(this.batchIds, size);
      this.passes = grown(this.passes, size);
    }
    const { bounds, mesh } = geometry;
    for (let axis = 0; axis < 3; axis++) {
      // A point's width is in pixels, so it can show while its box is out of view.
      const half = mesh.primitive === 'points' ? 1e30 : (bounds.max[axis] - bounds.min[axis]) / 2;
      this.boxes[id * 6 + axis] = (bounds.min[axis] + bounds.max[axis]) / 2;
      this.boxes[id * 6 + 3 + axis] = mesh.indices.length > 0 ? half : -1;
    }
    const coverage = sprite || mesh.translucent ? 'translucent' : (texture?.coverage ?? 'opaque');
    this.passes[id] = { opaque: OPAQUE, cutout: CUTOUT, translucent: BLENDED }[coverage];
    this.batchIds[id] = batch.id;
  }

  private holdAsset(asset: Asset): void {
    this.assets.acquire(asset, (id) => {
      this.assetIds.set(asset, id);
      const stop = asset.watch(() => {
        this.edited = true;
        this.onEdit();
      });
      return { id, stop };
    });
  }

  private releaseAsset(asset: Asset): void {
    const held = this.assets.values[this.assetIds.get(asset) as number];
    if (!held || !this.assets.release(held)) return;
    held.stop();
    this.assetIds.delete(asset);
  }
}
