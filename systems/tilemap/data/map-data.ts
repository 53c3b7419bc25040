// A map as plain data, whichever format it came from. Lengths are in the editor's pixels, with +y down, and colours are CSS.

import type { Pixels } from '../../../engine/assets/images/pixels.js';
import type { Vec2 } from '../../../engine/math/vectors.js';
import type { Grid, Rect } from './grid.js';

/** A property's link to an object: Tiled's id, or LDtk's iid. */
export class ObjectRef {
  readonly id: number | string;
  /** The iid of the LDtk level that it is in. */
  readonly level: string | undefined;

  constructor(id: number | string, level?: string) {
    this.id = id;
    this.level = level;
  }
}

/** Classes are nested records. Colours are CSS strings, and a link to no object is null. */
export type PropertyData =
  string | number | boolean | null | ObjectRef | readonly PropertyData[] | { readonly [name: string]: PropertyData };

export type PropertiesData = { readonly [name: string]: PropertyData };

/** A decoded image with its colour key applied, and how messages name it. */
export interface ImageData {
  readonly name: string;
  readonly pixels: Pixels;
}

/** One tile of a tileset. */
export interface TileData {
  /** Its image, and its part of that. Null for a tile whose image is missing: it draws nothing. */
  readonly image: ImageData | null;
  readonly rect: Rect;
  readonly class: string;
  readonly properties: PropertiesData;
  /** Its collision shapes, from its top left corner. */
  readonly shapes: readonly ObjectData[];
  /** Its frames: an id within the tileset, and seconds. Empty if it is still. */
  readonly animation: readonly { readonly id: number; readonly duration: number }[];
}

export interface TilesetData {
  readonly name: string;
  /** The GID of its tile 0. */
  readonly firstId: number;
  /** The size of its largest tile. */
  readonly tileSize: Vec2;
  /** How far each of its tiles is shifted when drawn. */
  readonly offset: Vec2;
  /** The point of a tile object that its position gives, as fractions from the top left. Undefined for the map's default. */
  readonly objectAnchor: Vec2 | undefined;
  /** Whether tiles are drawn at their own size, or scaled to the cell; and whether that, or an object's size, may distort them. */
  readonly renderSize: 'tile' | 'grid';
  readonly fillMode: 'stretch' | 'preserve-aspect-fit';
  readonly properties: PropertiesData;
  /** A tile by its id within the tileset. It is made on request, since a sheet may have millions. */
  tile(id: number): TileData | undefined;
}

export interface TextData {
  readonly text: string;
  readonly font: string;
  readonly size: number;
  readonly color: string;
  readonly bold: boolean;
  readonly italic: boolean;
  readonly wrap: boolean;
  readonly align: 'left' | 'center' | 'right';
  readonly verticalAlign: 'top' | 'center' | 'bottom';
}

/** A Tiled object with its template applied, or an LDtk entity. */
export interface ObjectData {
  readonly id: number | string;
  readonly name: string;
  /** Its own class, or else its tile's. */
  readonly class: string;
  readonly shape: 'rectangle' | 'ellipse' | 'capsule' | 'point' | 'polygon' | 'polyline' | 'tile' | 'text';
  /** As the file has them: on an isometric map that is along the grid's axes, in which a cell is its height square. */
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  /** The point of its box that is at x and y, as fractions from the top left: LDtk's pivot. Undefined for Tiled's rules. */
  readonly anchor: Vec2 | undefined;
  /** Degrees clockwise, about x and y. */
  readonly rotation: number;
  readonly visible: boolean;
  readonly opacity: number;
  /** A polygon's or a polyline's, from x and y. */
  readonly points: readonly Vec2[];
  /** A tile object's GID with its flips, or 0. */
  readonly tile: number;
  readonly text: TextData | undefined;
  /** Its own, over its template's, over its tile's. */
  readonly properties: PropertiesData;
}

/** What every layer has. None of it includes its groups'. */
interface LayerBase {
  readonly name: string;
  readonly class: string;
  readonly visible: boolean;
  readonly opacity: number;
  /** It may have alpha. */
  readonly tint: string;
  readonly offset: Vec2;
  readonly parallax: Vec2;
  readonly properties: PropertiesData;
}

/** A tile that a grid cannot hold: LDtk stacks them, shifts them off the grid and fades them. */
export interface LooseTile {
  /** The cell that it belongs to. */
  readonly x: number;
  readonly y: number;
  /** From where a tile of that cell would be drawn. */
  readonly offset: Vec2;
  readonly tile: number;
  readonly opacity: number;
}

export interface TileLayerData extends LayerBase {
  readonly kind: 'tiles';
  /** The cells that it covers. In an infinite map, those of its chunks. */
  readonly bounds: Rect;
  /** LDtk's layers each have their own. Otherwise it is the map's. */
  readonly cellSize: Vec2;
  readonly tiles: Grid;
  /** Drawn after the grid, in this order. */
  readonly loose: readonly LooseTile[];
  /** An IntGrid's values. */
  readonly values: Grid | undefined;
  /** The names of those values. */
  readonly valueNames: ReadonlyMap<number, string>;
}

export interface ImageLayerData extends LayerBase {
  readonly kind: 'image';
  readonly image: ImageData | null;
  /** The part of the image that is drawn, and its size on the map. */
  readonly rect: Rect;
  readonly size: Vec2;
  readonly repeat: readonly [x: boolean, y: boolean];
}

export interface ObjectLayerData extends LayerBase {
  readonly kind: 'objects';
  readonly drawOrder: 'topdown' | 'index';
  readonly objects: readonly ObjectData[];
}

export interface GroupLayerData extends LayerBase {
  readonly kind: 'group';
  readonly layers: readonly LayerData[];
}

export type LayerData = TileLayerData | ImageLayerData | ObjectLayerData | GroupLayerData;

/** A level of an LDtk project, and where it lies in its world. */
export interface LevelData extends Rect {
  readonly name: string;
  /** The name of its world, and its storey within that. */
  readonly world: string;
  readonly depth: number;
  /** The names of the levels that touch it. */
  readonly neighbors: readonly string[];
}

export interface MapData {
  readonly orientation: 'orthogonal' | 'isometric' | 'staggered' | 'hexagonal';
  readonly renderOrder: 'right-down' | 'right-up' | 'left-down' | 'left-up';
  readonly staggerAxis: 'x' | 'y';
  readonly staggerIndex: 'odd' | 'even';
  readonly hexSide: number;
  readonly columns: number;
  readonly rows: number;
  readonly cellSize: Vec2;
  /** An LDtk level's size, which need not be whole cells. */
  readonly size: Vec2 | undefined;
  readonly infinite: boolean;
  readonly background: string | null;
  readonly parallaxOrigin: Vec2;
  readonly class: string;
  readonly properties: PropertiesData;
  /** In ascending order of `firstId`. Every GID in a layer or an object names a tile of one, or has been cleared. */
  readonly tilesets: readonly TilesetData[];
  /** From the bottom up. */
  readonly layers: readonly LayerData[];
  /** The name of this LDtk level, and all of its project's. For Tiled, '' and none. */
  readonly level: string;
  readonly levels: readonly LevelData[];
  /** In a map made in code: the GID that each character stands for. */
  readonly characters?: ReadonlyMap<unknown, number>;
  /** Whether an image could not be loaded. */
  readonly incomplete: boolean;
}
