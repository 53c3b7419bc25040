import type { Vec2 } from '../../../../engine/math/vectors.js';
import { type Rect, TILE_ID } from '../../data/grid.js';
import type { ImageData, TileData, TilesetData } from '../../data/map-data.js';
import type { Fields } from '../base/fields.js';
import { MapImages } from '../base/images.js';
import { cached, type MapReading } from '../base/map-reading.js';
import { baseName, isAbsolute } from '../base/paths.js';
import { MAX_PIXELS, PLAIN_TILE, type Sheet, tileLookup } from '../base/tile-lookup.js';
import { colorSheet, sheetOf, taggedTiles } from './atlas.js';
import { NO_DEFINITION, type Project } from './project.js';

/** How many ids are set aside for a tileset of parts. */
const MAX_PARTS = 2 ** 20;

/** A tileset of the project, with its GIDs. */
export interface Atlas {
  readonly firstId: number;
  readonly sheet: Sheet;
}

/** A tileset of rectangles that are no one tile of an atlas, or that are fitted to an entity. */
interface Parts {
  readonly firstId: number;
  readonly tiles: Map<number, TileData>;
  readonly ids: Map<string, number>;
  readonly tileSize: Vec2;
}

/** The tilesets that one level uses. LDtk has no GIDs, so they are handed out here. */
export class LevelTilesets {
  /** In ascending order of `firstId`. */
  readonly data: TilesetData[] = [];
  private readonly project: Project;
  private readonly reading: MapReading;
  private readonly images: MapImages;
  /** By their uids. */
  private readonly atlases = new Map<unknown, Atlas>();
  private readonly parts = new Map<TilesetData['fillMode'], Parts>();
  private nextId = 1;

  constructor(project: Project, reading: MapReading) {
    this.project = project;
    this.reading = reading;
    this.images = new MapImages(reading);
  }

  /** An image, by its path in the project. */
  async image(path: string): Promise<ImageData | null> {
    const { file, prefix } = this.project;
    return path ? this.images.load(file, isAbsolute(path) ? path : prefix + path) : null;
  }

  /** Loads the tilesets of some layers and of their entities. */
  async load(layers: readonly Fields[]): Promise<void> {
    const users = new Map<unknown, Fields>();
    for (const layer of layers) cached(users, this.uidOf(layer), () => layer);
    for (const entity of layers.flatMap((layer) => layer.records('entityInstances'))) {
      const uid = entity.optional('__tile')?.raw('tilesetUid');
      // LDtk's own icons have no file, and only mark entities in the editor.
      if (this.project.definition('tilesets', uid).has('relPath')) cached(users, uid, () => NO_DEFINITION);
    }
    users.delete(undefined);
    const wanted = Array.from(users, ([uid, layer]) => {
      const definition = this.project.definition('tilesets', uid);
      return { uid, layer, definition, path: definition.string('relPath', layer.string('__tilesetRelPath', '')) };
    });
    const images = await Promise.all(wanted.map(({ path }) => this.image(path)));
    wanted.forEach(({ uid, layer, definition, path }, i) => {
      const sheet = sheetOf(definition, images[i], layer.integer('__gridSize', 1, MAX_PIXELS, 1), this.reading);
      const name = definition.string('identifier', baseName(path));
      if (path === '')
        this.reading.warn(
          `atlas ${name}`,
          layer,
          `the tileset "${name}" has no image file, so its tiles are not drawn.`,
        );
      this.atlases.set(uid, { firstId: this.addSheet(name, sheet, taggedTiles(definition, sheet)), sheet });
    });
  }

  /** A loaded tileset, by its uid. */
  atlas(uid: unknown): Atlas | undefined {
    return this.atlases.get(uid);
  }

  /** The uid of a layer's tileset, if it has one. Before LDtk 0.6, only its definition said. */
  uidOf(layer: Fields): unknown {
    const definition = this.project.definition('layers', layer.raw('layerDefUid'));
    return (
      layer.raw('overrideTilesetUid') ??
      layer.raw('__tilesetDefUid') ??
      definition.raw('tilesetDefUid') ??
      definition.raw('autoTilesetDefUid')
    );
  }

  /** Adds a tileset of solid colours, and returns the GID of the first. */
  addColors(name: string, colors: readonly string[], size: number): number {
    const sheet = colorSheet(`the colours of ${name} in ${this.reading.file.name}`, colors, size, this.reading);
    return this.addSheet(name, sheet, new Map());
  }

  /** The GID of any rectangle of an atlas. */
  part({ firstId: atlasId, sheet }: Atlas, rect: Rect, fillMode: TilesetData['fillMode'], where: Fields): number {
    const { firstId, tiles, ids, tileSize } = cached(this.parts, fillMode, (): Parts => {
      const [tiles, tileSize] = [new Map<number, TileData>(), [0, 0] as Vec2];
      const firstId = this.add({ name: '', tileSize, fillMode, tile: tileLookup(tiles) }, MAX_PARTS);
      return { firstId, tiles, ids: new Map(), tileSize };
    });
    const { x, y, width, height } = rect;
    return cached(ids, `${atlasId} ${x} ${y} ${width} ${height}`, () => {
      if (tiles.size === MAX_PARTS) throw where.error(`the level uses over ${MAX_PARTS} different parts of images.`);
      const { width: right = 0, height: bottom = 0 } = sheet.image?.pixels ?? {};
      const inside = x >= 0 && y >= 0 && x + width <= right && y + height <= bottom && width * height > 0;
      if (sheet.image && !inside)
        this.reading.warn('outside', where, `a tile lies outside ${sheet.image.name}. Such tiles are not drawn.`);
      tileSize[0] = Math.max(tileSize[0], width);
      tileSize[1] = Math.max(tileSize[1], height);
      tiles.set(tiles.size, { ...PLAIN_TILE, image: inside ? sheet.image : null, rect });
      return firstId + tiles.size - 1;
    });
  }

  private addSheet(name: string, sheet: Sheet, tiles: ReadonlyMap<number, TileData>): number {
    const tileSize: Vec2 = [sheet.width, sheet.height];
    return this.add({ name, tileSize, fillMode: 'stretch', tile: tileLookup(tiles, sheet) }, sheet.count);
  }

  private add(tileset: Pick<TilesetData, 'name' | 'tileSize' | 'fillMode' | 'tile'>, count: number): number {
    const firstId = this.nextId;
    this.nextId += count;
    if (this.nextId > TILE_ID) throw this.project.root.error(`the level's tilesets have over ${TILE_ID} tiles.`);
    this.data.push({
      ...tileset,
      firstId,
      offset: [0, 0],
      objectAnchor: undefined,
      renderSize: 'tile',
      properties: {},
    });
    return firstId;
  }
}
