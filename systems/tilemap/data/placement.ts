import type { Vec2 } from '../../../engine/math/vectors.js';
import { FLIP_DIAGONAL, FLIP_X, FLIP_Y, ROTATE_120 } from './grid.js';
import type { TileData, TilesetData } from './map-data.js';

/** Where a tile's image goes, with +y down: its top left corner, and the vectors along its top and left edges. */
export interface Placement {
  readonly origin: Vec2;
  readonly across: Vec2;
  readonly down: Vec2;
}

/**
 * Places a tile as Tiled does, in a box of `size` whose bottom left corner is at the origin. `flips` is a cell, whose
 * top bits mean rotations on a `hexagonal` map.
 */
export function placeTile(
  { rect }: TileData,
  { fillMode, offset }: TilesetData,
  [width, height]: Readonly<Vec2>,
  flips: number,
  hexagonal: boolean,
): Placement {
  let [scaleX, scaleY] = [width / rect.width, height / rect.height];
  if (fillMode === 'preserve-aspect-fit') scaleX = scaleY = Math.min(scaleX, scaleY);
  const centre = [width / 2 + offset[0] * scaleX, offset[1] * scaleY - height / 2];
  const [drawnWidth, drawnHeight] = [rect.width * scaleX, rect.height * scaleY];
  const [signX, signY] = [flips & FLIP_X ? -1 : 1, flips & FLIP_Y ? -1 : 1];
  let across: Vec2 = [signX * drawnWidth, 0];
  let down: Vec2 = [0, signY * drawnHeight];
  if (hexagonal) {
    const sixths = (flips & FLIP_DIAGONAL ? 1 : 0) + (flips & ROTATE_120 ? 2 : 0);
    const [cos, sin] = [[1, 0.5, -0.5, -1][sixths], sixths % 3 === 0 ? 0 : Math.sqrt(3) / 2];
    across = [across[0] * cos, across[0] * sin];
    down = [-down[1] * sin, down[1] * cos];
  } else if (flips & FLIP_DIAGONAL) {
    across = [0, signY * drawnWidth];
    down = [signX * drawnHeight, 0];
    // With its sides swapped, it still stands on the same corner.
    for (const axis of [0, 1]) centre[axis] += (height - width) / 2;
  }
  return { origin: [centre[0] - (across[0] + down[0]) / 2, centre[1] - (across[1] + down[1]) / 2], across, down };
}

/** Where a placement puts a point of its tile, given in texels. */
export function placePoint({ origin, across, down }: Placement, { rect }: TileData, [x, y]: Readonly<Vec2>): Vec2 {
  const along = (axis: number): number =>
    origin[axis] + (across[axis] * x) / rect.width + (down[axis] * y) / rect.height;
  return [along(0), along(1)];
}
