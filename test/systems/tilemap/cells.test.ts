import { expect, test } from 'vitest';
import {
  cellToWorld,
  createTexture,
  createTileMap,
  euler,
  findChild,
  getTile,
  setTile,
  TileMap,
  Transform,
  tileMaps,
  worldToCell,
} from 'windhover';
import { hashWorld } from '../../../engine/replay/hash.js';
import { layoutOf } from '../../../systems/tilemap/data/layout.js';
import { solidPng } from '../../support/command.js';
import { loadTiled, properties, tiledMap } from '../../support/tiled.js';
import { expectError, expectNear, seeded, simulate } from '../../support/worlds.js';

const texture = createTexture({ width: 16, height: 8, data: new Uint8Array(512) });
const images = { 'tiles.png': solidPng([9, 9, 9, 255], 32) };

async function spawnMap(source, ...parts) {
  const { world } = await simulate({ plugins: [tileMaps()] });
  return { world, map: world.spawn(TileMap({ source }), ...parts) };
}

const twoLayers = () =>
  createTileMap({
    tiles: { g: texture, '#': { texture, class: 'wall', properties: { hard: 3 } } },
    layers: { ground: ['ggg', 'ggg'], walls: [' #'] },
  });

test('a map made in code has its size, and a cell has the tile of a layer or the topmost one', async () => {
  const source = twoLayers();
  expect(source).toMatchObject({
    columns: 3,
    rows: 2,
    cellSize: [16, 8],
    bounds: { min: [0, -16, 0], max: [48, 0, 0] },
  });
  const { world, map } = await spawnMap(source);
  expect(world.query()).toHaveLength(3);
  expect(getTile(world, map, [1, 0])).toMatchObject({
    id: 2,
    class: 'wall',
    properties: { hard: 3 },
    layer: 'walls',
    texture,
  });
  expect(getTile(world, findChild(world, map, 'ground'), [1, 0])).toMatchObject({ id: 1, layer: 'ground' });
  expect([getTile(world, map, [3, 0]), getTile(world, findChild(world, map, 'walls'), [0, 0])]).toEqual([null, null]);
});

test('an edit is in one copy of a map alone, and in the hash until it is undone', async () => {
  const source = twoLayers();
  const { world, map } = await spawnMap(source);
  // Users keep hashes, so this one must stay.
  const before = hashWorld(world);
  expect(before).toBe('90f2241bb3f3d9b6');
  const walls = findChild(world, map, 'walls');
  const wall = getTile(world, walls, [1, 0]);
  setTile(world, walls, [1, 0], null);
  setTile(world, walls, [2, 1], { ...wall, flipX: true });
  expect(hashWorld(world)).toBe('c1de981b75827cc7');
  expect([getTile(world, map, [1, 0]).id, getTile(world, map, [2, 1])]).toEqual([1, { ...wall, flipX: true }]);
  setTile(world, walls, [2, 1], 0);
  setTile(world, walls, [1, 0], wall);
  expect(hashWorld(world)).toBe(before);
  setTile(world, walls, [1, 0], null);
  expect(getTile(world, world.spawn(TileMap({ source })), [1, 0]).id).toBe(2);
});

test('a wrong call names its cause, and changes nothing', async () => {
  const { world, map } = await spawnMap(twoLayers());
  const walls = findChild(world, map, 'walls');
  const before = hashWorld(world);
  expectError(
    () => setTile(world, walls, [3, 0], 1),
    'index-out-of-range',
    /\[3, 0\] is outside the layer "walls", which is 3 by 2/,
  );
  expectError(() => setTile(world, walls, [0, 0], 3), 'invalid-value', /id must be 0, or that of a tile/);
  expectError(() => setTile(world, walls, [0, 0], { id: 1, flipx: true }), 'unknown-field', /Did you mean "flipX"/);
  expectError(() => setTile(world, walls, [0.5, 0], 1), 'invalid-value', /whole column and row \(worldToCell/);
  expectError(() => setTile(world, map, [0, 0], 1), 'invalid-value', /It has: "ground", "walls"/);
  expectError(() => getTile(world, findChild(world, map, 'wall'), [0, 0]), 'missing-component', /findChild returns/);
  expect(hashWorld(world)).toBe(before);
  const make = (options) => () => createTileMap({ tiles: [texture], layers: { a: [[1]] }, ...options });
  expectError(
    make({ layers: { a: [[0, 2]] } }),
    'invalid-value',
    /Cell \[1, 0\] of the layer "a" must be an id from 0 to 1/,
  );
  expectError(make({ layers: { a: ['?'] } }), 'invalid-value', /one of the tiles' characters, but got "\?"/);
  expectError(make({ layers: { a: [1, 1] } }), 'invalid-value', /a list of rows/);
  expectError(make({ tiles: [{ texture: 'a.png' }] }), 'invalid-value', /texture must be a texture/);
  const bare = await simulate();
  expectError(() => bare.world.spawn(TileMap({ source: twoLayers() })), 'missing-plugin', /tileMaps\(\)/);
});

test('an infinite map has cells on every side of its origin, and grows with an edit', async () => {
  const chunks = [{ x: -16, y: -16, width: 16, height: 16, data: [...new Array(255).fill(0), 2] }];
  const tiles = [{ id: 1, type: 'door', properties: properties({ locked: true }) }];
  const source = await loadTiled(
    tiledMap(4, 4, [{ type: 'tilelayer', name: 'a', chunks }], { infinite: true, tiles }),
    images,
  );
  expect(source.bounds).toEqual({ min: [-256, 0, 0], max: [0, 256, 0] });
  const { world, map } = await spawnMap(source);
  expect(getTile(world, map, worldToCell(world, map, [-1, 1]))).toMatchObject({
    class: 'door',
    properties: { locked: true },
  });
  setTile(world, map, [5000, -70_000], 4);
  expect(getTile(world, map, [5000, -70_000]).id).toBe(4);
});

test("cells and world positions follow a map's Transform and a layer's offset", async () => {
  const source = await loadTiled(tiledMap(2, 2, [{ name: 'a', data: [1, 1, 1, 1], offsetx: 16 }]), images);
  const { world, map } = await spawnMap(
    source,
    Transform({ position: [10, 0, 0], scale: 1 / 16, rotation: euler(-90, 0, 0) }),
  );
  // It lies on the ground, with its rows coming towards +Z.
  expectNear(cellToWorld(world, map, [1, 0]), [11.5, 0, 0.5]);
  expect(worldToCell(world, map, [11.9, 3, 1.1])).toEqual([1, 1]);
  expect(worldToCell(world, findChild(world, map, 'a'), [11.9, 3, 1.1])).toEqual([0, 1]);
});

const GRIDS = [
  { orientation: 'orthogonal', renderOrder: 'left-up' },
  { orientation: 'isometric', rows: 5 },
  ...['staggered', 'hexagonal'].flatMap((orientation) =>
    ['x', 'y'].flatMap((staggerAxis) =>
      ['odd', 'even'].map((staggerIndex) => ({ orientation, staggerAxis, staggerIndex })),
    ),
  ),
];

test.each(GRIDS)('a point is in the outline of its cell, and neighbours share a side: %o', (grid) => {
  const layout = layoutOf({ hexSide: 8, cellSize: [28, 20], ...grid });
  const outlineOf = (cell) =>
    layout.outline().map(([x, y]) => [x + layout.corner(...cell)[0], y + layout.corner(...cell)[1]]);
  const sides = [[1, 0], [0, 1], ...(layout.hexagonal ? [[1, -1]] : [])];
  const next = seeded(1);
  for (let i = 0; i < 200; i++) {
    const [x, y] = [400 * next() - 200, 400 * next() - 200];
    const cell = layout.cellAt(x, y);
    const ring = outlineOf(cell);
    const turns = ring.map(
      ([ax, ay], k) =>
        (ring.at(k + 1 - ring.length)[0] - ax) * (y - ay) - (ring.at(k + 1 - ring.length)[1] - ay) * (x - ax),
    );
    expect(Math.min(...turns)).toBeGreaterThanOrEqual(0);
    const [u, v] = layout.toAxial(...cell);
    const shared = ([du, dv]) =>
      outlineOf(layout.fromAxial(u + du, v + dv)).filter((a) => ring.some((b) => `${a}` === `${b}`));
    expect(sides.map((side) => shared(side).length)).toEqual(sides.map(() => 2));
    const visited = [];
    layout.each({ x, y, width: 0.1, height: 0.1 }, { x: -99, y: -99, width: 200, height: 200 }, (...at) =>
      visited.push(`${at}`),
    );
    expect(visited).toContain(`${cell},${layout.corner(...cell)}`);
  }
});
