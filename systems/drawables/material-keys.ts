import type { Asset } from '../../engine/assets/asset.js';
import type { Geometry } from '../../engine/assets/geometry/geometry.js';
import type { Texture } from '../../engine/assets/textures/texture.js';
import { grown } from '../../engine/collections/arrays.js';
import type { Appearance } from './appearance.js';
import { type Batch, Batches, describeAppearance } from './batches.js';
import {
  BLENDED,
  CASTS,
  CUTOUT,
  GROUPED,
  HAS_ELEMENTS,
  MUST_BLEND,
  OFF_CENTRE,
  OPAQUE,
  POSED,
  QUAD,
  UNBOUNDED,
} from './layout.js';
import { Pool } from './pool.js';

/** One distinct appearance, shared by all the objects that have it. */
export interface MaterialKey extends Appearance {
  readonly id: number;
  batch: Batch;
  /** The values that it was last made from, by which `find` knows it. */
  inputs: readonly unknown[] | null;
  /** All that the slot of a Static object takes from it and its assets. */
  summary: string;
}

/** An asset that is in use. */
interface Watch {
  readonly id: number;
  readonly asset: Asset;
  readonly users: Set<MaterialKey>;
  /** For a geometry: the latest keys that have it, by their textures. */
  recent: Map<Texture | null, MaterialKey[]> | null;
  readonly stop: () => void;
}

/** The most keys that `find` compares. Few differ in neither their geometry nor their texture. */
const MAX_RECENT = 16;

/** The box of every quad, in the space of its record. */
const QUAD_BOX = [0, 0, 1, 0.5, 0.5, 0];

/** Stands for infinity, and leaves room for sums. */
const HUGE = 1e30;

/** The distinct appearances in a world. What the loops over objects need of each is kept in flat arrays, by its id. */
export class MaterialKeys {
  readonly pool = new Pool<MaterialKey>();
  readonly batches: Batches;
  readonly assets = new Pool<Watch>();
  /** The centre and the half sizes of its box. */
  boxes = Float32Array.from(QUAD_BOX);
  traits = Uint8Array.of(HAS_ELEMENTS | QUAD | GROUPED);
  /** The sort key of an object that has it, at full opacity. */
  sortKeys = new Int32Array(1);
  /** The id among `assets` of its texture, if that is in the atlas; or 0. */
  atlasTextures = new Int32Array(1);
  private readonly edited = new Set<MaterialKey>();
  private readonly onEdit: () => void;

  constructor(useAtlas: boolean, onEdit: () => void) {
    this.batches = new Batches(useAtlas, this.idOf);
    this.onEdit = onEdit;
  }

  /** As `acquire`, for a key that was made from the same values. It is far cheaper, since it builds no appearance. */
  find(geometry: Geometry, texture: Texture | null, values: readonly unknown[]): MaterialKey | undefined {
    const keys = this.assets.get(geometry)?.recent?.get(texture);
    for (let k = 0; keys && k < keys.length; k++) {
      const inputs = keys[k].inputs as unknown[];
      let i = 0;
      while (i < values.length && inputs[i] === values[i]) i++;
      if (i === values.length && i === inputs.length) return this.pool.retain(keys[k]);
    }
    return undefined;
  }

  /** Counts one more user of an appearance's key. `inputs` are all else that it follows from, beside its geometry and texture. */
  acquire(appearance: Appearance, inputs?: readonly unknown[]): MaterialKey {
    const watches = assetsOf(appearance).map((asset) => this.watch(asset));
    const key = this.pool.acquire(`${watches[0].id} ${describeAppearance(appearance, this.idOf)}`, (id) => {
      const created = { ...appearance, id, batch: this.batches.join(appearance), inputs: null, summary: '' };
      for (const watch of watches) this.assets.retain(watch).users.add(created);
      this.describe(created);
      return created;
    });
    for (const watch of watches) this.assets.release(watch);
    if (inputs) {
      key.inputs = [...inputs];
      this.remember(key, true);
    }
    return key;
  }

  release(key: MaterialKey): void {
    if (!this.pool.release(key)) return;
    this.batches.leave(key.batch, key.texture);
    this.edited.delete(key);
    this.remember(key, false);
    for (const asset of assetsOf(key)) {
      const watch = this.assets.get(asset) as Watch;
      watch.users.delete(key);
      if (this.assets.release(watch)) watch.stop();
    }
  }

  /**
   * Applies edits to geometries and textures, and calls `onChange` with each key whose box, pass, batch or vertex
   * layout changed.
   */
  refresh(onChange: (key: MaterialKey, hasNewLayout: boolean) => void): void {
    if (this.edited.size === 0) return;
    for (const key of [...this.edited].sort((a, b) => a.id - b.id)) {
      const { batch, summary } = key;
      key.batch = this.batches.join(key);
      this.batches.leave(batch, key.texture);
      this.describe(key);
      const hasNewLayout = key.batch.layout !== batch.layout;
      if (hasNewLayout) this.remember(key, false);
      if (hasNewLayout || key.summary !== summary) onChange(key, hasNewLayout);
    }
    this.edited.clear();
  }

  /** Stops watching assets, which would otherwise keep the world alive. */
  dispose(): void {
    for (const watch of this.assets.values) watch?.stop();
  }

  private readonly idOf = (asset: object | null): number => this.assets.get(asset)?.id ?? 0;

  private watch(asset: Asset): Watch {
    return this.assets.acquire(asset, (id) => {
      const users = new Set<MaterialKey>();
      const stop = asset.watch(() => {
        for (const key of users) this.edited.add(key);
        this.onEdit();
      });
      return { id, asset, users, recent: null, stop };
    });
  }

  /** Moves a key to the front of the recent list that `find` searches, or removes it from that list. */
  private remember(key: MaterialKey, wanted: boolean): void {
    const watch = this.assets.get(key.geometry) as Watch;
    const keys = watch.recent?.get(key.texture)?.filter((other) => other !== key) ?? [];
    if (wanted) keys.unshift(key);
    watch.recent ??= new Map();
    if (keys.length > 0) watch.recent.set(key.texture, keys.slice(0, MAX_RECENT));
    else watch.recent.delete(key.texture);
  }

  private describe(key: MaterialKey): void {
    const { id, geometry, texture, parts, style, batch } = key;
    if (id >= this.traits.length) {
      const size = 2 * id + 16;
      this.boxes = grown(this.boxes, size * 6);
      this.traits = grown(this.traits, size);
      this.sortKeys = grown(this.sortKeys, size);
      this.atlasTextures = grown(this.atlasTextures, size);
    }
    const { bounds, mesh } = geometry;
    const posed = parts.some((part) => part.isInView);
    // A point's width is in pixels, so it can show while its box is out of view.
    const reach = mesh.primitive === 'points' ? HUGE : Math.min(HUGE, style.reach);
    const centre = bounds.min.map((min, axis) => (min + bounds.max[axis]) / 2);
    const half = bounds.min.map((min, axis) => (posed ? HUGE : (bounds.max[axis] - min) / 2 + reach));
    const box = style.quad ? QUAD_BOX : [...centre, ...half];
    const mustBlend = style.blending !== 'normal' || !style.depthTest;
    const coverage =
      mustBlend || style.translucent || mesh.translucent ? 'translucent' : (texture?.coverage ?? 'opaque');
    this.boxes.set(box, id * 6);
    this.traits[id] =
      (mesh.indices.length > 0 ? HAS_ELEMENTS : 0) |
      (style.casts ? CASTS : 0) |
      (mustBlend ? MUST_BLEND : 0) |
      (style.quad ? QUAD : centre.some(Boolean) ? OFF_CENTRE : 0) |
      (box[3] >= HUGE ? UNBOUNDED : 0) |
      (posed && reach < HUGE ? POSED : 0);
    this.sortKeys[id] = batch.id * 8 + { opaque: OPAQUE, cutout: CUTOUT, translucent: BLENDED }[coverage];
    this.atlasTextures[id] = batch.texture ? 0 : this.idOf(texture);
    // Sprites follow the size of their texture.
    key.summary = `${box} ${this.sortKeys[id]} ${texture?.width} ${texture?.height}`;
  }
}

function assetsOf({ geometry, texture, maps }: Appearance): Asset[] {
  const assets: Asset[] = texture ? [geometry, texture] : [geometry];
  for (const map of maps) assets.push(map.texture);
  return assets;
}
