import { expect, test } from 'vitest';
import { cellToWorld, createTileMap, findChild, findPath, setTile, TileMap, tileMaps, worldToCell } from 'windhover';
import { solidPng } from '../../support/command.js';
import { loadTiled, objectLayer, properties, tiledMap } from '../../support/tiled.js';
import { expectError, seeded, simulate } from '../../support/worlds.js';

const COSTS = [1, Infinity, 0.5, 4];
const tiles = {
  '#': { properties: { solid: true } },
  r: { properties: { cost: 0.5 } },
  m: { properties: { cost: 4 } },
};

async function level(source) {
  const { world } = await simulate({ plugins: [tileMaps()] });
  const map = world.spawn(TileMap({ source }));
  const at = (cell) => cellToWorld(world, map, cell);
  const path = (from, to, options) =>
    findPath(world, map, at(from), at(to), options)?.map((p) => worldToCell(world, map, p)) ?? null;
  return { world, map, at, path };
}

const made = (rows, orientation) =>
  level(createTileMap({ tiles, layers: { main: rows }, cellSize: [28, 32], orientation }));

test('a path goes round walls, cuts no corner, and follows edits', async () => {
  const { world, map, path } = await made(['.#.', '.#.', '...']);
  expect(path([0, 0], [2, 0], { diagonal: true }).join(' ')).toBe('0,1 0,2 1,2 2,2 2,1 2,0');
  expect([path([0, 0], [0, 0]), path([0, 0], [1, 0]), path([0, 0], [3, 0])]).toEqual([[], null, null]);
  setTile(world, map, [1, 2], 1);
  expect(path([0, 0], [2, 0])).toBe(null);
  expect(path([0, 0], [2, 0], { cost: (_, usual) => Math.min(usual, 9) }).join(' ')).toBe('1,0 2,0');
  expectError(
    () => path([0, 0], [2, 0], { cost: () => 0 }),
    'invalid-value',
    /cost of cell \[0, 0\] must be at least 1/,
  );
});

// Cells are neighbours if their centres are this far apart, at most.
test.each([
  ['orthogonal', false, 32],
  ['orthogonal', true, 43],
  ['isometric', false, 22],
  ['staggered', false, 22],
  ['hexagonal', false, 28],
])('a path is as cheap as any: %s, diagonal %s', async (orientation, diagonal, reach) => {
  const next = seeded(7);
  for (let round = 0; round < 3; round++) {
    const rows = Array.from({ length: 7 }, () =>
      Array.from({ length: 7 }, () => [0, 0, 0, 1, 2, 3, 3][Math.floor(7 * next())]),
    );
    const { at, path } = await made(rows, orientation);
    const cells = rows.flatMap((row, y) => row.map((_, x) => [x, y]));
    const centres = new Map(cells.map((cell) => [`${cell}`, at(cell)]));
    const stepCost = (from, [x, y]) => {
      const [a, b] = [centres.get(`${from}`), centres.get(`${x},${y}`)];
      const distance = Math.hypot(a[0] - b[0], a[1] - b[1]);
      if (distance > reach || (distance > 32 && (rows[from[1]][x] === 1 || rows[y][from[0]] === 1))) return Infinity;
      return COSTS[rows[y][x]] * (distance > 32 ? Math.SQRT2 : 1);
    };
    // Bellman and Ford's method.
    const steps = cells.map((from) => cells.map((to) => stepCost(from, to)));
    let least = cells.map((_, i) => (i === 0 ? 0 : Infinity));
    for (const _ of cells)
      least = least.map((old, to) => Math.min(old, ...least.map((cost, from) => cost + steps[from][to])));
    const found = cells.map((goal) =>
      path([0, 0], goal, { diagonal })?.reduce((sum, cell, i, all) => sum + stepCost(all[i - 1] ?? [0, 0], cell), 0),
    );
    expect(found.map((cost = Infinity) => cost.toFixed(6))).toEqual(least.map((cost) => cost.toFixed(6)));
  }
});

test('a solid object blocks the cells that it overlaps, until it is despawned', async () => {
  const rock = { name: 'rock', x: 16, y: 0, width: 16, height: 17, properties: properties({ solid: true }) };
  const json = tiledMap(3, 3, [objectLayer('things', [rock])]);
  const { world, map, path } = await level(await loadTiled(json, { 'tiles.png': solidPng([0, 0, 0, 255], 16) }));
  expect(path([0, 0], [2, 0])).toHaveLength(6);
  world.despawn(findChild(world, map, 'rock'));
  expect(path([0, 0], [2, 0])).toHaveLength(2);
});
