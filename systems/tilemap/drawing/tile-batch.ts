import type { Texture } from '../../../engine/assets/textures/texture.js';
import { fitsAtlas } from '../../../engine/gpu/textures/atlas.js';
import type { Rect } from '../data/grid.js';
import type { TileLayer, TileLook } from '../layer.js';

/** One tile with its flips, as a batch draws it. */
export interface TileKind {
  readonly index: number;
  readonly look: TileLook;
  /** Whether it is too large for the atlas. */
  readonly standalone: boolean;
}

/** Quads that follow each other, and can share a draw call: either from the atlas, or of one large tile. */
export interface QuadRun {
  readonly first: number;
  count: number;
  readonly standalone: TileKind | undefined;
}

/** Floats in a quad: the top left of its image from the batch's origin, the index of its kind, and its opacity. */
export const QUAD = 4;

/**
 * The quads of the tiles that reach into an area of a layer, in drawing order. An area is somewhat larger than a view, so a
 * batch lasts for many frames, and its cost does not depend on the size of the map.
 */
export class TileBatch {
  readonly area: Rect;
  readonly kinds: TileKind[] = [];
  readonly runs: QuadRun[] = [];
  /** The textures of all its kinds' frames that are in the atlas. */
  readonly atlased: Texture[] = [];
  readonly animated: TileKind[] = [];
  quads: Float32Array;
  count = 0;
  private readonly layer: TileLayer;
  private readonly byCell = new Map<number, TileKind | null>();

  /** `reused` is the array of an earlier batch. */
  constructor(layer: TileLayer, area: Rect, reused: Float32Array = new Float32Array(256 * QUAD)) {
    const { layout, tiles, bounds } = layer;
    const cells = cellsReaching(layer, area);
    this.layer = layer;
    this.area = area;
    this.quads = reused;
    let last = 0;
    let kind: TileKind | null = null;
    layout.each(cells, bounds, (x, y, left, top) => {
      const cell = tiles.get(x, y);
      if (cell === 0) return;
      if (cell !== last) kind = this.kindOf(cell);
      last = cell;
      if (kind) this.add(kind, left, top, 1);
    });
    for (const { x, y, offset, tile, opacity } of layer.looseTiles(cells)) {
      const loose = this.kindOf(tile);
      const [left, top] = layout.corner(x, y);
      if (loose) this.add(loose, left + offset[0], top + offset[1], opacity);
    }
    for (const each of this.kinds) {
      const { textures } = each.look.frames;
      if (textures.length > 1) this.animated.push(each);
      if (!each.standalone) this.atlased.push(...textures);
    }
  }

  private kindOf(cell: number): TileKind | null {
    const known = this.byCell.get(cell);
    if (known !== undefined) return known;
    const { layer, kinds } = this;
    const look = layer.look(cell);
    const kind = look && { index: kinds.length, look, standalone: !look.frames.textures.every(fitsAtlas) };
    if (kind) kinds.push(kind);
    this.byCell.set(cell, kind);
    return kind;
  }

  private add(kind: TileKind, left: number, top: number, opacity: number): void {
    const at = this.count * QUAD;
    if (at === this.quads.length) {
      const grown = new Float32Array(2 * at);
      grown.set(this.quads);
      this.quads = grown;
    }
    const { quads, runs, area } = this;
    quads[at] = left + kind.look.origin[0] - area.x;
    quads[at + 1] = top + kind.look.origin[1] - area.y;
    quads[at + 2] = kind.index;
    quads[at + 3] = opacity;
    const standalone = kind.standalone ? kind : undefined;
    if (runs.length > 0 && runs[runs.length - 1].standalone === standalone) runs[runs.length - 1].count++;
    else runs.push({ first: this.count, count: 1, standalone });
    this.count++;
  }
}

/** The area in which a cell's box must lie for its tile to reach another. */
export function cellsReaching({ overhang }: TileLayer, { x, y, width, height }: Rect): Rect {
  const { left, top, right, bottom } = overhang;
  return { x: x - right, y: y - bottom, width: width + left + right, height: height + top + bottom };
}
