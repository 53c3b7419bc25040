import { checkBoolean, checkFunction, checkKeys } from '../../../engine/base/checks.js';
import { invalid } from '../../../engine/base/errors.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import type { Vec2, Vec3 } from '../../../engine/math/vectors.js';
import type { World } from '../../../engine/world/world.js';
import { cellIn, cellToWorld, type GridTarget, targetOf, worldToCell } from '../cells.js';
import { contains, union } from '../data/grid.js';
import { cellKey, type TileLayer } from '../layer.js';
import { aStar } from './a-star.js';
import { obstaclesOf } from './obstacles.js';

/** How `findPath` may go. */
export interface FindPathOptions {
  /** Whether it may step diagonally, though never past a blocked corner. False by default; hexagons have no diagonals. */
  readonly diagonal?: boolean;
  /** The cost of entering a cell, given the usual one: at least 1, or Infinity to block it. */
  cost?(cell: Vec2, usual: number): number;
}

/**
 * The cheapest way between two world positions on a map or one of its layers: the centres of the cells after the first,
 * or null if there is none. Solid tiles and objects block it. Other cells cost the `cost` property of their topmost tile
 * that has one, or 1.
 */
export function findPath(
  world: World,
  entity: Entity,
  from: Readonly<Vec2 | Vec3>,
  to: Readonly<Vec2 | Vec3>,
  options: FindPathOptions = {},
): Vec3[] | null {
  const target = targetOf(world, entity, 'findPath');
  checkKeys('findPath', options, ['diagonal', 'cost']);
  const diagonal = checkBoolean("findPath's diagonal", options.diagonal ?? false);
  if (options.cost !== undefined) checkFunction("findPath's cost", options.cost);
  const { map, layer, layout } = target;
  const layers = layer ? [layer] : [...map.layers.keys()];
  const grown = map.source.data.infinite ? layers.filter(({ bounds }) => bounds.width > 0) : [];
  const bounds = layer?.bounds ?? grown.map((each) => each.bounds).reduce(union, map.source.cells);
  const [start, goal] = [from, to].map((position) => worldToCell(world, entity, position));
  if (!contains(bounds, ...start) || !contains(bounds, ...goal)) return null;

  const usualCost = usualCosts(target, layers);
  const leastCost = leastCostOf(layers);
  const cost = (u: number, v: number): number => {
    const cell = layout.fromAxial(u, v);
    if (!contains(bounds, cell[0], cell[1])) return Infinity;
    const usual = usualCost(cell[0], cell[1]);
    if (!options.cost) return usual;
    const chosen = options.cost(cell, usual);
    // A lower cost would make A* miss the cheapest way.
    if (typeof chosen === 'number' && chosen >= leastCost) return chosen;
    throw invalid(`The cost of cell [${cell.join(', ')}]`, `at least ${leastCost}, or Infinity`, chosen);
  };
  const neighbors = layout.hexagonal ? 6 : diagonal ? 8 : 4;
  const path = aStar({ neighbors, cost, leastCost }, layout.toAxial(...start), layout.toAxial(...goal));
  return path?.map(([u, v]) => cellToWorld(world, entity, layout.fromAxial(u, v))) ?? null;
}

function usualCosts(
  { map, layer, layout }: GridTarget,
  layers: readonly TileLayer[],
): (x: number, y: number) => number {
  const obstacles = layer ? undefined : obstaclesOf(map);
  return (x, y) => {
    if (obstacles?.size && obstacles.get(cellKey(x, y))?.some(({ alive }) => alive)) return Infinity;
    let cost = 1;
    for (const each of layers) {
      const [column, row] = cellIn(each, layout, x, y);
      const tile = each.get(column, row);
      if (tile && map.layers.get(each)?.blocks(column, row)) return Infinity;
      if (isCost(tile?.properties.cost)) cost = tile.properties.cost;
    }
    return cost;
  };
}

function leastCostOf(layers: readonly TileLayer[]): number {
  const costs = layers.flatMap(({ used, source }) =>
    [...used].map((cell) => source.catalog.find(cell)?.data.properties.cost),
  );
  return costs.filter(isCost).reduce((a, b) => Math.min(a, b), 1);
}

function isCost(value: unknown): value is number {
  return typeof value === 'number' && value >= 0;
}
