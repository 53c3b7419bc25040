import type { Tile } from '../../engine/assets/tile-map.js';
import { checkBoolean, checkKeys, checkNumber, checkVector } from '../../engine/base/checks.js';
import { describe, invalid, isList, missingPlugin, WindhoverError } from '../../engine/base/errors.js';
import { Owner } from '../../engine/core/simulation.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import { AFFINE, invert, transform } from '../../engine/math/affine.js';
import type { Vec2, Vec3 } from '../../engine/math/vectors.js';
import type { World } from '../../engine/world/world.js';
import { Space } from '../transform/world-space.js';
import { contains, FLIP_DIAGONAL, FLIP_X, FLIP_Y, MAX_CELL, TILE_ID } from './data/grid.js';
import type { Layout } from './data/layout.js';
import { type MapInstance, Maps, TileCells } from './instance.js';
import type { TileLayer } from './layer.js';

/** A whole map, or one of its tile layers. */
export interface GridTarget {
  readonly map: MapInstance;
  readonly layer: TileLayer | undefined;
  readonly layout: Layout;
}

/** Finds the map or tile layer that an entity is. */
export function targetOf(world: World, entity: Entity, caller: string): GridTarget {
  const { enabled, maps, layers } = world.resource(Maps);
  if (!enabled) throw missingPlugin(caller, 'tileMaps');
  const { layer, map = maps.get(entity) } = layers.get(entity) ?? {};
  if (map) return { map, layer, layout: layer?.layout ?? map.source.layout };
  const hint = entity === 0 ? ', which is what findChild returns for a name that it does not find' : '';
  throw new WindhoverError(
    'missing-component',
    `${caller} needs an entity with a TileMap, or one of its tile layers, but got ${describe(entity)}${hint}.`,
  );
}

/** The cell of a layer that lies under a cell of another grid. */
export function cellIn(layer: TileLayer, layout: Layout, x: number, y: number): Vec2 {
  const same = layer.layout.width === layout.width && layer.layout.height === layout.height;
  return same ? [x, y] : layer.layout.cellAt(...layout.centre(x, y));
}

function checkCell(cell: unknown): Vec2 {
  if (isList(cell) && cell.length === 2 && Number.isInteger(cell[0]) && Number.isInteger(cell[1])) return cell as Vec2;
  throw invalid('A cell', 'a whole column and row (worldToCell finds those from a position)', cell);
}

/** The tile in a cell of a layer, or the topmost tile of a whole map; null if there is none. */
export function getTile(world: World, entity: Entity, cell: Readonly<Vec2>): Tile | null {
  const { map, layer, layout } = targetOf(world, entity, 'getTile');
  const [x, y] = checkCell(cell);
  if (layer) return layer.get(x, y);
  let top: Tile | null = null;
  for (const each of map.layers.keys()) top = each.get(...cellIn(each, layout, x, y)) ?? top;
  return top;
}

/** What `setTile` takes beside an id. Whatever is left out is 0 or false. */
export type TileInput = Partial<Pick<Tile, 'id' | 'flipX' | 'flipY' | 'flipDiagonal' | 'value'>>;

const TILE_KEYS = ['id', 'flipX', 'flipY', 'flipDiagonal', 'value', 'class', 'properties', 'layer', 'texture'];

/**
 * Replaces what a cell holds with a tile's id or character, a tile from `getTile`, or null. Its colliders change at once. A map with
 * only one tile layer can stand for that layer.
 */
export function setTile(
  world: World,
  entity: Entity,
  cell: Readonly<Vec2>,
  tile: number | string | TileInput | null,
): void {
  const { map, layer = onlyLayerOf(map) } = targetOf(world, entity, 'setTile');
  const [x, y] = checkCell(cell);
  const endless = { x: 1 - MAX_CELL, y: 1 - MAX_CELL, width: 2 * MAX_CELL - 1, height: 2 * MAX_CELL - 1 };
  const room = map.source.data.infinite ? endless : layer.bounds;
  if (!contains(room, x, y))
    throw new WindhoverError(
      'index-out-of-range',
      `Cell [${x}, ${y}] is outside the layer "${layer.data.name}", which is ${room.width} by ${room.height} cells.`,
    );
  const [packed, value] = pack(map, inputOf(map, tile));
  const before = checksum(layer, x, y);
  if (packed === layer.cell(x, y) && value === layer.values.get(x, y)) return;
  // The user's rule may throw, and the world may be full. Both must show before anything changes.
  const solids = map.layers.get(layer);
  const added = packed !== 0 || value !== 0 ? solids?.of(layer.describe(packed, value), packed) : undefined;
  // A collider that is cut leaves up to four.
  const entities = 3 * (solids?.at(x, y).length ?? 0) + (added?.length ?? 0);
  if (map.collides) world.resource(Owner)?.registry.entities.requireRoom(entities);
  layer.set(x, y, packed, value);
  const edits = world.store(TileCells).edits[layer.entity] ^ before ^ checksum(layer, x, y);
  if (world.alive(layer.entity)) world.set(layer.entity, TileCells, { edits });
}

function onlyLayerOf({ layers }: MapInstance): TileLayer {
  const all = [...layers.keys()];
  if (all.length === 1) return all[0];
  const names = all.map(({ data }) => `"${data.name}"`).join(', ') || 'none';
  throw new WindhoverError(
    'invalid-value',
    `setTile needs one of the map's tile layers, which findChild finds by name. It has: ${names}.`,
  );
}

function inputOf({ source }: MapInstance, tile: number | string | TileInput | null): TileInput {
  if (typeof tile !== 'string') return typeof tile === 'number' ? { id: tile } : tile === null ? {} : tile;
  const id = source.data.characters?.get(tile);
  if (id === undefined)
    throw invalid('A tile', 'an id, a tile, null, or a character of a map from createTileMap', tile);
  return { id };
}

function pack({ source }: MapInstance, tile: TileInput): [cell: number, value: number] {
  checkKeys('a tile', tile, TILE_KEYS, 'field');
  const id = checkNumber("A tile's id", tile.id ?? 0, { min: 0, max: TILE_ID, integer: true });
  if (id !== 0 && !source.catalog.find(id))
    throw invalid("A tile's id", "0, or that of a tile in the map's tilesets", id);
  const bit = (key: keyof TileInput, flag: number): number =>
    checkBoolean(`A tile's ${key}`, tile[key] ?? false) ? flag : 0;
  const flips = bit('flipX', FLIP_X) + bit('flipY', FLIP_Y) + bit('flipDiagonal', FLIP_DIAGONAL);
  return [id && id + flips, checkNumber("A tile's value", tile.value ?? 0, { min: 0, max: TILE_ID, integer: true })];
}

/** Users keep hashes that depend on this, so it must not change. */
function checksum(layer: TileLayer, x: number, y: number): number {
  let sum = 0x9e3779b9;
  for (const word of [x, y, layer.cell(x, y), layer.values.get(x, y)]) {
    sum = Math.imul(sum ^ word, 0x85ebca6b);
    sum = Math.imul(sum ^ (sum >>> 15), 0xc2b2ae35);
    sum ^= sum >>> 13;
  }
  return sum;
}

const inverse = /* @__PURE__ */ new Float64Array(AFFINE);

/** The column and row, from the top left, of the cell at a world position. It may be outside the map. */
export function worldToCell(world: World, entity: Entity, position: Readonly<Vec2 | Vec3>): Vec2 {
  const { layout } = targetOf(world, entity, 'worldToCell');
  const matrix = world.resource(Space).affine(entity);
  const [x, y, z = matrix[11]] = checkVector('A position', position, position?.length === 2 ? 2 : 3);
  if (!invert(inverse, matrix))
    throw new WindhoverError('invalid-value', `The tile map of entity ${entity} has a scale of 0, so it has no cells.`);
  const local = transform([0, 0, 0], inverse, [x, y, z], 1);
  const [column, row] = layout.cellAt(local[0], 0 - local[1]);
  return [column + 0, row + 0];
}

/** The world position of a cell's centre. */
export function cellToWorld(world: World, entity: Entity, cell: Readonly<Vec2>): Vec3 {
  const [x, y] = targetOf(world, entity, 'cellToWorld').layout.centre(...checkCell(cell));
  return transform([0, 0, 0], world.resource(Space).affine(entity), [x, 0 - y, 0], 1);
}
