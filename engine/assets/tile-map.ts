import type { Bounds, Vec2 } from '../math/vectors.js';
import type { Texture } from './textures/texture.js';

/** A custom property's value. Colours are CSS strings, a file is a path for a loader, and a class is a nested record. */
export type MapProperty =
  string | number | boolean | null | readonly MapProperty[] | { readonly [name: string]: MapProperty };

/** Tiled's custom properties, or LDtk's fields, by name. */
export type MapProperties = Readonly<Record<string, MapProperty>>;

/** What a cell holds. */
export interface Tile {
  /** From 1 up, across all the map's tilesets: Tiled's global id. 0 if the cell has only an IntGrid value. */
  readonly id: number;
  readonly flipX: boolean;
  readonly flipY: boolean;
  /** Swaps x and y before the other flips. On a hexagonal map it rotates by 60 degrees. */
  readonly flipDiagonal: boolean;
  /** Its IntGrid value, or 0. */
  readonly value: number;
  /** The name of its IntGrid value, or else its class in the tileset. */
  readonly class: string;
  readonly properties: MapProperties;
  /** The name of the layer that it is in. */
  readonly layer: string;
  /** Its image, for a Sprite. */
  readonly texture: Texture | null;
}

/** One of a map's layers. */
export interface MapLayer {
  readonly name: string;
  readonly kind: 'tiles' | 'image' | 'objects' | 'group';
  readonly class: string;
  readonly properties: MapProperties;
}

/** One of an LDtk project's levels. */
export interface MapLevel {
  readonly name: string;
  /** The name of its world, in a project that has several. */
  readonly world: string;
  /** Where its top left corner lies in that world, with +Y up. */
  readonly position: Readonly<Vec2>;
  readonly size: Readonly<Vec2>;
  /** The names of the levels that touch it. */
  readonly neighbors: readonly string[];
}

/** A map from `loadTileMap` or `createTileMap`. It never changes: each TileMap keeps its own edits. */
export interface TileMapSource {
  readonly orientation: 'orthogonal' | 'isometric' | 'staggered' | 'hexagonal';
  readonly columns: number;
  readonly rows: number;
  /** In pixels, which are its entity's units. */
  readonly cellSize: Readonly<Vec2>;
  /** The box around its cells, in its entity's space. The top left of a finite map is at the origin, and +Y is up. */
  readonly bounds: Bounds;
  /** The colour that the editor shows behind it, for `world.background`. It is not drawn. */
  readonly background: string | null;
  readonly properties: MapProperties;
  /** From the bottom up, each group before its members. */
  readonly layers: readonly MapLayer[];
  /** The name of this LDtk level, and all the levels of its project. Otherwise '' and none. */
  readonly level: string;
  readonly levels: readonly MapLevel[];
  /** What was left out: missing images and unsupported features. Spawning the map reports them. */
  readonly warnings: readonly string[];
  /** @internal The entities that its layers and objects make. */
  readonly entities: number;
  /** @internal */
  readonly assetKind: 'tile map';
}

/** Whether a value is a tile map. */
export function isTileMapSource(value: unknown): value is TileMapSource {
  return (value as Partial<TileMapSource> | null | undefined)?.assetKind === 'tile map';
}
