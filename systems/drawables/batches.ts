import type { Texture } from '../../engine/assets/textures/texture.js';
import { fitsAtlas } from '../../engine/gpu/textures/atlas.js';
import type { Appearance, MapUse } from './appearance.js';
import { Pool } from './pool.js';

/**
 * What batches must share to be drawn by one call: a shader, a render state, standalone textures and a vertex layout.
 */
export interface BatchSet extends Omit<Appearance, 'geometry' | 'maps'> {
  readonly id: number;
  readonly maps: readonly (Omit<MapUse, 'texture'> & { readonly texture: Texture | null })[];
  readonly layout: string;
  /** Whether its shader needs each geometry to have its own buffers. */
  readonly exclusive: boolean;
}

/** What objects must have in common to be drawn as copies of one geometry: an appearance, less the textures that are in an atlas. */
export interface Batch extends BatchSet, Pick<Appearance, 'geometry'> {
  readonly set: BatchSet;
  /** How many of its material keys have their `texture` in the atlas. */
  atlased: number;
}

/** A cache key for an appearance, leaving out its geometry. */
export function describeAppearance(
  { texture, maps, parts, reshapings, style }: Omit<BatchSet, 'id' | 'layout' | 'exclusive'>,
  idOf: (texture: Texture | null) => number,
): string {
  let text = `${idOf(texture)} ${Object.values(style)}`;
  for (const map of maps) text += ` ${map.name} ${idOf(map.texture)}`;
  for (const { name } of parts) text += ` ${name}`;
  for (const { name } of reshapings) text += ` ${name}`;
  return text;
}

/** A world's batches, and the sets that they are in. */
export class Batches {
  readonly pool = new Pool<Batch>();
  private readonly sets = new Pool<BatchSet>();
  private readonly useAtlas: boolean;
  private readonly idOf: (asset: object | null) => number;

  constructor(useAtlas: boolean, idOf: (asset: object | null) => number) {
    this.useAtlas = useAtlas;
    this.idOf = idOf;
  }

  join({ geometry, texture, maps, parts, reshapings, style }: Appearance): Batch {
    const { idOf } = this;
    const { primitive, positions, normals, uvs, colors, attributes } = geometry.mesh;
    const standalone = (one: Texture | null): Texture | null =>
      one && !(this.useAtlas && fitsAtlas(one)) ? one : null;
    let layout = `${primitive} ${!normals} ${!uvs} ${!colors}`;
    for (const name in attributes) layout += ` ${name} ${attributes[name].length / positions.length}`;
    const shared = {
      texture: standalone(texture),
      maps: maps.map((map) => (map.alone ? map : { ...map, texture: standalone(map.texture) })),
      parts,
      reshapings,
      style: { ...style, lit: style.lit && normals !== null },
      layout,
      exclusive: parts.some(({ rewrite, vertex }) => rewrite || vertex?.includes('gl_VertexID')),
    };
    const setKey = `${describeAppearance(shared, idOf)} ${layout} ${shared.exclusive && idOf(geometry)}`;
    const set = this.sets.acquire(setKey, (id) => ({ id, ...shared }));
    const batch = this.pool.acquire(`${set.id} ${idOf(geometry)}`, (id) => ({ ...set, id, geometry, set, atlased: 0 }));
    if (texture && !batch.texture) batch.atlased++;
    return batch;
  }

  leave(batch: Batch, texture: Texture | null): void {
    if (texture && !batch.texture) batch.atlased--;
    this.pool.release(batch);
    this.sets.release(batch.set);
  }
}
