import { TILE_ID } from '../../data/grid.js';
import type { TileData, TilesetData } from '../../data/map-data.js';
import type { Fields } from '../base/fields.js';
import { cached } from '../base/map-reading.js';
import { resolvePath } from '../base/paths.js';
import type { KnownTiles } from './cells/read-cells.js';
import { parseSideDocument } from './document.js';
import type { ObjectReader, ObjectTiles, Template } from './objects.js';
import type { TiledFile } from './tiled-file.js';
import { readTileset, type Tileset } from './tileset.js';

/** A tileset, and the GID that some file gives its tile 0. */
interface Numbered {
  readonly firstId: number;
  readonly tileset: Tileset;
}

/** A map's tilesets, and what its GIDs mean. */
export class MapTilesets implements KnownTiles, ObjectTiles {
  private readonly map: TiledFile;
  private readonly objects: ObjectReader;
  private readonly files = new Map<string, Promise<Tileset>>();
  /** Those that the map lists, in order of their ids. */
  private listed: Numbered[] = [];
  /** Those that only its templates use, which get the ids after. */
  private readonly added: Numbered[] = [];
  private readonly ofTemplates = new Map<Template, Numbered>();
  /** Where the tileset of each template starts among the map's GIDs. */
  private readonly firstIds = new Map<Template, number>();

  constructor(map: TiledFile, objects: ObjectReader) {
    this.map = map;
    this.objects = objects;
  }

  get data(): TilesetData[] {
    return [...this.listed, ...this.added].map(({ firstId, tileset }) => ({ ...tileset.data, firstId }));
  }

  /** Loads the tilesets that the map lists. */
  async loadListed(references: readonly Fields[]): Promise<void> {
    const loaded = await Promise.all(references.map((reference) => this.load(reference, this.map)));
    // Of two with one firstgid, Tiled uses the later.
    const distinct = new Map(loaded.map((numbered) => [numbered.firstId, numbered]));
    this.listed = [...distinct.values()].sort((a, b) => a.firstId - b.firstId);
  }

  /** Loads the tileset of a template, if it has one. */
  async loadFor(template: Template): Promise<void> {
    if (template.tileset) this.ofTemplates.set(template, await this.load(template.tileset, template.source));
  }

  clearUnknown(gids: Uint32Array, where: Fields): void {
    // A run of ids that are known to be tiles.
    let [from, to] = [0, 0];
    for (let i = 0; i < gids.length; i++) {
      const id = gids[i] & TILE_ID;
      if (id === 0) gids[i] = 0;
      if (id === 0 || (id >= from && id < to)) continue;
      const index = this.indexOf(id);
      const { firstId, tileset } = this.listed[index] ?? {};
      if (tileset && id < firstId + tileset.dense)
        [from, to] = [firstId, Math.min(firstId + tileset.dense, this.listed[index + 1]?.firstId ?? Infinity)];
      else if (!tileset?.data.tile(id - firstId)) {
        this.warnOfUnknown(id, where);
        gids[i] = 0;
      }
    }
  }

  resolve(gid: number, where: Fields, template?: Template): { gid: number; tile: TileData } | undefined {
    const id = gid & TILE_ID;
    const numbered = template ? this.ofTemplates.get(template) : this.listed[this.indexOf(id)];
    const tile = numbered?.tileset.data.tile(id - numbered.firstId);
    if (!numbered || !tile) return void this.warnOfUnknown(id, where);
    if (!template) return { gid, tile };
    const local = id - numbered.firstId;
    const firstId = cached(this.firstIds, template, () => this.firstIdFor(numbered.tileset, local, where));
    return { gid: gid - numbered.firstId + firstId, tile };
  }

  /** The map's GID for tile 0 of a template's tileset, which is added if the map has no GID for this tile of it. */
  private firstIdFor(tileset: Tileset, local: number, where: Fields): number {
    const found =
      // A sheet that has grown runs into the ids of the next.
      this.listed.find((one, i) => one.tileset === tileset && this.indexOf(one.firstId + local) === i) ??
      this.added.find((one) => one.tileset === tileset);
    if (found && found.firstId + local <= TILE_ID) return found.firstId;
    const last = this.added.at(-1) ?? this.listed.at(-1);
    const firstId = last ? last.firstId + Math.max(1, last.tileset.span) : 1;
    if (firstId + tileset.span > TILE_ID) throw where.error("the map has no ids left for this template's tileset.");
    this.added.push({ firstId, tileset });
    return firstId;
  }

  private async load(reference: Fields, source: TiledFile): Promise<Numbered> {
    source.reading.countNode(reference);
    const firstId = reference.integer('firstgid', 1, TILE_ID, 1);
    const path = reference.string('source', '');
    if (path === '') return { firstId, tileset: await readTileset(reference, source, this.objects) };
    const tileset = await cached(this.files, resolvePath(source.file.name, path), async () => {
      const file = await source.reading.openRequired(source.file, path, reference, 'tileset');
      return readTileset(parseSideDocument(file, 'tileset'), { ...source, file }, this.objects);
    });
    return { firstId, tileset };
  }

  /** The last listed tileset that starts at or before an id, or -1. */
  private indexOf(id: number): number {
    let [low, high] = [0, this.listed.length];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.listed[middle].firstId <= id) low = middle + 1;
      else high = middle;
    }
    return low - 1;
  }

  private warnOfUnknown(id: number, where: Fields): void {
    this.map.reading.warn('gid', where, `no tileset has a tile with the id ${id}. Such tiles are left out.`);
  }
}
