import type { Asset } from '../../engine/assets/asset.js';
import type { Texture } from '../../engine/assets/texture.js';
import { fitsAtlas } from '../../engine/gpu/atlas.js';
import { grown } from '../../engine/math/arrays.js';
import type { Appearance, MapUse } from './appearance.js';
import { BLENDED, CUTOUT, MASKED, OPAQUE } from './codes.js';
import { Pool } from './pool.js';

/** What objects must have in common to share a draw call: an appearance, less the textures that are in an atlas. */
export interface Batch extends Omit<Appearance, 'maps'> {
  readonly id: number;
  readonly maps: readonly (Omit<MapUse, 'texture'> & { readonly texture: Texture | null })[];
  /** How many of its looks have their `texture` in the atlas. */
  atlased: number;
}

/** One distinct appearance. */
export interface Look extends Appearance {
  readonly id: number;
  batch: Batch;
}

/** The distinct appearances in a world. What the frame needs of each is kept in flat arrays, by the look's id. */
export class Looks {
  readonly pool = new Pool<Look>();
  readonly batches = new Pool<Batch>();
  /** The centre and the half sizes of the geometry's box. A negative size marks a geometry with nothing to draw. */
  boxes = new Float32Array(0);
  batchIds = new Uint32Array(0);
  /** Its pass at full opacity; and its pass with an alpha cut-off. */
  passes = new Uint8Array(0);
  maskedPasses = new Uint8Array(0);
  arePoints = new Uint8Array(0);
  /** Grows when an edit changes a look's box, or its texture's size, which sprites follow. By look: what it last grew to. */
  version = 0;
  changedIn = new Uint32Array(0);
  private readonly outlines: string[] = [];
  private readonly primitives: string[] = [];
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
    for (const asset of assetsOf(appearance)) this.holdAsset(asset);
    return this.pool.acquire(this.key(appearance), (id) => {
      const look = { ...appearance, id, batch: this.join(appearance) };
      this.describe(look);
      return look;
    });
  }

  release(look: Look): void {
    if (this.pool.release(look)) this.leave(look);
    for (const asset of assetsOf(look)) this.releaseAsset(asset);
  }

  /**
   * Takes in edits to geometries and textures, which can change a look's box, pass and batch. Returns the ids of those whose
   * geometry is now of another primitive, and which must be styled again.
   */
  refresh(): number[] {
    const outdated: number[] = [];
    if (!this.edited) return outdated;
    this.edited = false;
    for (const look of this.pool.values) {
      if (!look) continue;
      const batch = this.join(look);
      this.leave(look);
      look.batch = batch;
      if (look.geometry.mesh.primitive !== this.primitives[look.id]) outdated.push(look.id);
      const outline = this.outlines[look.id];
      this.describe(look);
      if (outline !== this.outlines[look.id]) this.changedIn[look.id] = ++this.version;
    }
    return outdated;
  }

  /** Stops watching assets, which would otherwise keep the world alive. */
  dispose(): void {
    for (const held of this.assets.values) held?.stop();
  }

  private key({ geometry, texture, maps, parts, reshapings, style }: Omit<Batch, 'id' | 'atlased'>): string {
    const { assetIds } = this;
    let key = `${assetIds.get(geometry)} ${assetIds.get(texture)} ${Object.values(style)}`;
    for (const map of maps) key += ` ${map.name} ${assetIds.get(map.texture)}`;
    for (const { name } of parts) key += ` ${name}`;
    for (const { name } of reshapings) key += ` ${name}`;
    return key;
  }

  private join({ geometry, texture, maps, parts, reshapings, style }: Appearance): Batch {
    const alone = (one: Texture | null): Texture | null => (one && !(this.useAtlas && fitsAtlas(one)) ? one : null);
    const shared = {
      geometry,
      texture: alone(texture),
      maps: maps.map((map) => (map.alone ? map : { ...map, texture: alone(map.texture) })),
      parts,
      reshapings,
      style: { ...style, lit: style.lit && geometry.mesh.normals !== null },
    };
    // An edit can give a geometry other attributes, and a batch keeps its programs.
    const { primitive, colors, attributes } = geometry.mesh;
    const key = `${this.key(shared)} ${primitive} ${!colors} ${Object.keys(attributes)}`;
    const batch = this.batches.acquire(key, (id) => ({ ...shared, id, atlased: 0 }));
    if (texture && !batch.texture) batch.atlased++;
    return batch;
  }

  private leave({ texture, batch }: Look): void {
    if (texture && !batch.texture) batch.atlased--;
    this.batches.release(batch);
  }

  private describe({ id, geometry, texture, style, batch }: Look): void {
    if (id >= this.passes.length) {
      const size = 2 * id + 16;
      this.boxes = grown(this.boxes, size * 6);
      for (const name of ['batchIds', 'changedIn'] as const) this[name] = grown(this[name], size);
      for (const name of ['passes', 'maskedPasses', 'arePoints'] as const) this[name] = grown(this[name], size);
    }
    const { bounds, mesh } = geometry;
    this.primitives[id] = mesh.primitive;
    this.arePoints[id] = Number(mesh.primitive === 'points');
    // A point's width is in pixels, so it can show while its box is out of view.
    const reach = Math.min(1e30, this.arePoints[id] ? Infinity : style.reach);
    for (let axis = 0; axis < 3; axis++) {
      this.boxes[id * 6 + axis] = (bounds.min[axis] + bounds.max[axis]) / 2;
      this.boxes[id * 6 + 3 + axis] = mesh.indices.length > 0 ? (bounds.max[axis] - bounds.min[axis]) / 2 + reach : -1;
    }
    this.outlines[id] = `${this.boxes.subarray(id * 6, id * 6 + 6)} ${texture?.width} ${texture?.height}`;
    const mustBlend = style.blending !== 'normal' || !style.depthTest;
    const coverage =
      mustBlend || style.translucent || mesh.translucent ? 'translucent' : (texture?.coverage ?? 'opaque');
    this.passes[id] = { opaque: OPAQUE, cutout: CUTOUT, translucent: BLENDED }[coverage];
    this.maskedPasses[id] = mustBlend ? BLENDED : MASKED;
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

function assetsOf({ geometry, texture, maps }: Appearance): Asset[] {
  const assets: Asset[] = texture ? [geometry, texture] : [geometry];
  for (const map of maps) assets.push(map.texture);
  return assets;
}
