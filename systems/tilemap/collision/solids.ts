import type { SolidRule, TileCollision } from '../../../components/graphics/tile-map.js';
import type { Tile } from '../../../engine/assets/tile-map.js';
import type { ComponentType } from '../../../engine/ecs/schema/component.js';
import { cornersOf } from '../data/layout.js';
import type { Placement } from '../data/placement.js';
import type { TileLayer } from '../layer.js';
import { extentOf, type Figure, isBox, near, tileFigures } from './figures.js';
import { blocksPaths, tileCollision } from './rule.js';

/** One collision shape of a cell, from the top left of its box. Tiles with equal shapes share one, so that they can merge. */
export interface Solid {
  readonly figure: Figure;
  readonly collision: TileCollision;
  /** Whether it fills its cell along the grid's x, and along its y. Its figure then has the corners of `Layout.outline`. */
  readonly merges: readonly [x: boolean, y: boolean];
}

const NONE: readonly Solid[] = [];

/** What a rule makes of a layer's cells. It is asked once for each different tile. */
export class Solids {
  private readonly layer: TileLayer;
  private readonly rule: SolidRule | null;
  private readonly byTile = new Map<Tile, readonly Solid[]>();
  private readonly shared = new Map<string, Solid>();
  private readonly tags: (ComponentType | undefined)[] = [];

  constructor(layer: TileLayer, rule: SolidRule | null) {
    this.layer = layer;
    this.rule = rule;
  }

  at(x: number, y: number): readonly Solid[] {
    const tile = this.layer.get(x, y);
    return tile ? this.of(tile, this.layer.cell(x, y)) : NONE;
  }

  of(tile: Tile, cell: number): readonly Solid[] {
    const solids = this.byTile.get(tile) ?? this.classify(tile, cell);
    this.byTile.set(tile, solids);
    return solids;
  }

  blocks(x: number, y: number): boolean {
    return this.at(x, y).some(({ figure, collision }) => blocksPaths(collision) && !figure.oneWay);
  }

  private classify(tile: Tile, cell: number): readonly Solid[] {
    const { layer } = this;
    const data = layer.source.catalog.find(cell)?.data;
    const figures = data ? tileFigures(data, layer.place(cell) as Placement) : [];
    const collision = tileCollision(this.rule, tile, layer.data, figures.length > 0);
    if (!collision) return NONE;
    const whole = figures.length === 0;
    const solids = (whole ? [{ points: layer.layout.outline() }] : figures).map((figure) =>
      this.share(figure, collision, whole),
    );
    return [...new Set(solids)];
  }

  private share(figure: Figure, collision: TileCollision, whole: boolean): Solid {
    const { layout, source } = this.layer;
    const { min, max } = extentOf(figure.points);
    const box = source.orientation === 'orthogonal' && isBox(figure);
    const points = box
      ? cornersOf(max[0] - min[0], max[1] - min[1]).map(([x, y]): [number, number] => [x + min[0], y + min[1]])
      : figure.points;
    const { tag, layer, mask, sensor, merge = true } = collision;
    const oneWay = Boolean(collision.oneWay || figure.oneWay);
    const fills = (axis: number, side: number): boolean =>
      merge && layout.linear && (whole || (box && near(max[axis] - min[axis], side)));
    if (!this.tags.includes(tag)) this.tags.push(tag);
    const key = JSON.stringify([points, layer, mask, Boolean(sensor), oneWay, merge, this.tags.indexOf(tag)]);
    // Each of a stack of one-way tiles can be stood on.
    const merges = [fills(0, layout.width), fills(1, layout.height) && !oneWay] as const;
    const solid = this.shared.get(key) ?? { figure: { ...figure, points }, collision, merges };
    this.shared.set(key, solid);
    return solid;
  }
}
