import type { Tile } from '../../engine/assets/tile-map.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import type { Vec2 } from '../../engine/math/vectors.js';
import { contains, Grid, MAX_CELL, type Rect, union } from './data/grid.js';
import { type Layout, layoutOf } from './data/layout.js';
import type { LooseTile, TileLayerData } from './data/map-data.js';
import { type Placement, placeTile } from './data/placement.js';
import type { TileFrames, Tint } from './source/catalog.js';
import type { MapSource } from './source/map-source.js';

/** How far a layer's tiles may be drawn outside their cells' boxes, in pixels. */
export interface Overhang {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** Where a tile is drawn from the top left of its cell's box, and with what. */
export interface TileLook extends Placement {
  readonly frames: TileFrames;
}

/** Called after a cell has changed. */
export type EditListener = (x: number, y: number) => void;

/** A cell as one number. */
export function cellKey(x: number, y: number): number {
  return (y + MAX_CELL) * 2 * MAX_CELL + x + MAX_CELL;
}

/** One TileMap's tile layer: its source's cells, with that map's edits. */
export class TileLayer {
  readonly entity: Entity;
  readonly source: MapSource;
  readonly data: TileLayerData;
  readonly layout: Layout;
  readonly tint: Tint;
  readonly tiles: Grid;
  readonly values: Grid;
  /** Each different cell that it has held. */
  readonly used = new Set<number>();
  readonly overhang: Overhang = { left: 0, top: 0, right: 0, bottom: 0 };
  readonly listeners = new Set<EditListener>();
  /** The cells that it covers. An infinite map's grow with its edits. */
  bounds: Rect;
  /** By cell, the topmost of the loose tiles that no edit has replaced. */
  private readonly loose = new Map<number, LooseTile>();
  private readonly looks = new Map<number, TileLook | null>();
  private readonly described = new Map<number, Map<number, Tile>>();

  constructor(entity: Entity, source: MapSource, data: TileLayerData, tint: Tint) {
    const { cells, bounds } = source.surveyOf(data);
    this.entity = entity;
    this.source = source;
    this.data = data;
    this.layout = layoutOf(source.data, data.cellSize);
    this.tint = tint;
    this.tiles = new Grid(data.tiles);
    this.values = new Grid(data.values);
    this.bounds = bounds;
    for (const cell of cells) this.use(cell);
    for (const tile of data.loose) this.loose.set(cellKey(tile.x, tile.y), tile);
    const shift = data.loose.reduce((most, { offset }) => Math.max(most, Math.abs(offset[0]), Math.abs(offset[1])), 0);
    for (const side of ['left', 'top', 'right', 'bottom'] as const) this.overhang[side] += shift;
  }

  /** The box that its tiles are drawn in. */
  reach(): Rect {
    const { x, y, width, height } = this.layout.boxOf(this.bounds);
    const { left, top, right, bottom } = this.overhang;
    // Tiled's box for a single shifted row or column leaves out the shift.
    const [across, down] = [this.layout.width, this.layout.height];
    return { x: x - left, y: y - top, width: width + left + right + across, height: height + top + bottom + down };
  }

  /** The loose tiles that are left in the cells whose boxes touch an area, in drawing order. */
  looseTiles(area: Rect): LooseTile[] {
    const { width, height } = this.layout;
    const corners = { x: area.x - width, y: area.y - height, width: area.width + width, height: area.height + height };
    return this.data.loose.filter(
      ({ x, y }) => contains(corners, x * width, y * height) && this.loose.has(cellKey(x, y)),
    );
  }

  /** The topmost tile of a cell, with its flips. */
  cell(x: number, y: number): number {
    return (this.loose.size > 0 && this.loose.get(cellKey(x, y))?.tile) || this.tiles.get(x, y);
  }

  /** Equal cells give the same object, so it can key a cache. */
  get(x: number, y: number): Tile | null {
    if (!contains(this.bounds, x, y)) return null;
    const cell = this.cell(x, y);
    const value = this.values.chunks.size > 0 ? this.values.get(x, y) : 0;
    return cell === 0 && value === 0 ? null : this.describe(cell, value);
  }

  describe(cell: number, value: number): Tile {
    const known = this.described.get(value)?.get(cell);
    if (known) return known;
    const tile = this.source.describe(cell, this.data.name, value, this.data.valueNames.get(value));
    this.described.set(value, (this.described.get(value) ?? new Map()).set(cell, tile));
    return tile;
  }

  set(x: number, y: number, cell: number, value: number): void {
    const one = { x, y, width: 1, height: 1 };
    if (!contains(this.bounds, x, y)) this.bounds = this.bounds.width > 0 ? union(this.bounds, one) : one;
    if (cell !== this.cell(x, y) || cell === 0) {
      this.loose.delete(cellKey(x, y));
      this.tiles.set(x, y, cell);
      this.use(cell);
    }
    this.values.set(x, y, value);
    for (const listener of this.listeners) listener(x, y);
  }

  /** Where a cell's tile is drawn, from the top left of the cell's box. */
  place(cell: number): Placement | undefined {
    const entry = this.source.catalog.find(cell);
    if (!entry) return undefined;
    const { data, tileset } = entry;
    const size: Vec2 = tileset.renderSize === 'grid' ? this.data.cellSize : [data.rect.width, data.rect.height];
    const { origin, across, down } = placeTile(data, tileset, size, cell, this.layout.hexagonal);
    return { origin: [origin[0], origin[1] + this.layout.height], across, down };
  }

  /** How a cell is drawn; null if its tile has no image. */
  look(cell: number): TileLook | null {
    let look = this.looks.get(cell);
    if (look === undefined) {
      const frames = this.source.catalog.frames(cell, this.tint);
      look = frames && { ...(this.place(cell) as Placement), frames };
      this.looks.set(cell, look);
    }
    return look;
  }

  private use(cell: number): void {
    if (cell === 0 || this.used.has(cell)) return;
    this.used.add(cell);
    const placement = this.place(cell);
    if (!placement) return;
    const { origin, across, down } = placement;
    const { overhang, layout } = this;
    const reach = (axis: number, pick: typeof Math.min): number =>
      origin[axis] + pick(0, across[axis]) + pick(0, down[axis]);
    overhang.left = Math.max(overhang.left, -reach(0, Math.min));
    overhang.top = Math.max(overhang.top, -reach(1, Math.min));
    overhang.right = Math.max(overhang.right, reach(0, Math.max) - layout.width);
    overhang.bottom = Math.max(overhang.bottom, reach(1, Math.max) - layout.height);
  }
}
