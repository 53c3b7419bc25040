import type { Vec2 } from '../../../engine/math/vectors.js';
import type { EntityRef } from '../../../engine/world/world.js';
import { convexOverlap } from '../collision/convex.js';
import { extentOf } from '../collision/figures.js';
import type { MapInstance } from '../instance.js';
import { cellKey } from '../layer.js';

const covered = new WeakMap<MapInstance, Map<number, EntityRef[]>>();

/** By `cellKey`, the solid objects that overlap each of a map's cells. */
export function obstaclesOf(map: MapInstance): ReadonlyMap<number, readonly EntityRef[]> {
  const known = covered.get(map);
  if (known) return known;
  const { layout, cells: bounds } = map.source;
  const outline = layout.outline();
  const cells = new Map<number, EntityRef[]>();
  for (const { ref, parts } of map.obstacles)
    for (const part of parts) {
      const { min, max } = extentOf(part);
      layout.each(
        { x: min[0], y: min[1], width: max[0] - min[0], height: max[1] - min[1] },
        bounds,
        (x, y, left, top) => {
          const cell = outline.map(([u, v]): Vec2 => [left + u, top + v]);
          if (convexOverlap(cell, part)) cells.set(cellKey(x, y), [...(cells.get(cellKey(x, y)) ?? []), ref]);
        },
      );
    }
  covered.set(map, cells);
  return cells;
}
