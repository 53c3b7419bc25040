import { expect, test } from 'vitest';
import {
  Collider,
  cellToWorld,
  collisions,
  createTileMap,
  defineComponent,
  findChild,
  getTile,
  loadTileMap,
  moveAndSlide,
  onCollision,
  querySphere,
  setTile,
  TileMap,
  Transform,
  tileMaps,
  worldPosition,
  worldToCell,
} from 'windhover';
import { convexParts } from '../../../systems/tilemap/collision/convex.js';
import { solidPng } from '../../support/command.js';
import { loadTiled, objectLayer, properties, tiledMap } from '../../support/tiled.js';
import { expectError, expectNear, seeded, simulate } from '../../support/worlds.js';

const tiles = { '#': { properties: { solid: true } }, '=': { properties: { oneWay: true } }, '^': { class: 'spikes' } };
const plugins = [tileMaps(), collisions()];

async function level(rows, fields = {}, options = {}) {
  const { world, engine } = await simulate({ plugins });
  const source = createTileMap({ tiles, layers: { main: rows }, cellSize: [16, 16], ...options });
  return { world, engine, map: world.spawn(TileMap({ source, ...fields })) };
}

const boxesOf = (world) =>
  world
    .query(Collider)
    .map((e) => {
      const { size, offset } = world.get(e, Collider);
      const [x, y] = worldPosition(world, e);
      return [x + offset[0], y + offset[1], size[0], size[1]].join(' ');
    })
    .sort();

test('solid cells merge across chunks, and a stack of one-way tiles does not', async () => {
  const { world } = await level([' ==', ' ==', '#'.repeat(100), '#'.repeat(100)]);
  expect(boxesOf(world)).toEqual(['32 -24 32 16', '32 -8 32 16', '800 -48 1600 32']);
});

test.each(['orthogonal', 'isometric', 'staggered', 'hexagonal'])(
  'after any edits, exactly the solid cells of a map collide: %s',
  async (orientation) => {
    const next = seeded(3);
    const pick = (count) => Math.floor(next() * count);
    const rows = Array.from({ length: 7 }, () => Array.from({ length: 9 }, () => Number(next() < 0.7)));
    const { world, map } = await level(rows, {}, { orientation });
    for (let round = 0; round < 12; round++) {
      const hits = rows.map((row, y) =>
        row.map((_, x) => querySphere(world, cellToWorld(world, map, [x, y]), 1).length),
      );
      expect(hits).toEqual(rows.map((row, y) => row.map((_, x) => Number(getTile(world, map, [x, y]) !== null))));
      for (let i = 0; i < 6; i++) setTile(world, map, [pick(9), pick(7)], pick(3));
    }
  },
);

test('a wall that is dug away is gone in the same system, and filling it leaves one collider', async () => {
  const { world, engine, map } = await level(['#####', '#####', '#####']);
  const found = [];
  const stop = world.addSystem('step', () => {
    found.push(querySphere(world, [40, -24, 0], 2).length);
    setTile(world, map, [2, 1], null);
    found.push(querySphere(world, [40, -24, 0], 2).length);
    stop();
  });
  engine.advance(1 / 60);
  setTile(world, map, [2, 1], 1);
  expect([found, boxesOf(world)]).toEqual([[1, 0], ['40 -24 80 48']]);
});

test('one system can build more cells than the world has entities', async () => {
  const { world, engine } = await simulate({ plugins, capacity: 100 });
  const source = createTileMap({ tiles, layers: { main: [] }, cellSize: [16, 16], columns: 40, rows: 40 });
  const map = world.spawn(TileMap({ source }));
  world.addSystem('step', () => {
    for (let i = 0; i < 1600; i++) setTile(world, map, [i % 40, Math.floor(i / 40)], 1);
  });
  engine.advance(1 / 60);
  expect(boxesOf(world)).toEqual(['320 -320 640 640']);
});

test('a level that is replaced in a system is neither found nor hit there', async () => {
  const { world, engine, map } = await level(['#.']);
  const source = createTileMap({ tiles, layers: { main: ['.#'] }, cellSize: [16, 16] });
  let seen: unknown;
  world.addSystem('step', () => {
    world.set(map, TileMap, { source });
    const hits = [8, 24].map((x) => querySphere(world, [x, -8], 1).length);
    seen = [hits, getTile(world, findChild(world, map, 'main'), [1, 0])?.id];
  });
  engine.advance(1 / 60);
  expect([seen, world.query().length]).toEqual([[[0, 1], 1], 3]);
});

test('a full world or a bad rule leaves the level as it was', async () => {
  const { world } = await simulate({ plugins, capacity: 5 });
  const made = (rows) => createTileMap({ tiles, layers: { main: rows }, cellSize: [16, 16] });
  const source = made(['###', '###', '###']);
  const map = world.spawn(TileMap({ source }));
  expectError(() => setTile(world, map, [1, 1], '.'), 'world-full', /capacity/);
  expectError(() => world.set(map, TileMap, { source: made(['#.#.#']) }), 'world-full', /capacity/);
  expectError(() => world.set(map, TileMap, { solid: () => ({ layer: -1 }) }), 'invalid-value', /Collider.layer/);
  expect(world.get(map, TileMap)).toEqual({ source, objects: null, solid: null });
  expect([boxesOf(world), getTile(world, map, [1, 1]).id, world.query().length]).toEqual([['24 -24 48 48'], 1, 3]);
});

test('a function can build on the default rule, and keep cells apart', async () => {
  const { world, map } = await level(['##=^^'], {
    solid: (tile, usual) => (tile.class === 'spikes' ? { merge: false } : usual),
  });
  setTile(world, map, [0, 0], '^');
  const colliders = world
    .query(Collider)
    .map((e) => `${worldToCell(world, map, worldPosition(world, e))} ${world.get(e, Collider).oneWay}`);
  expect(colliders.sort()).toEqual(['0,0 false', '1,0 false', '2,0 true', '3,0 false', '4,0 false']);
  expect(() => getTile(world, map, [1, 0]).properties.solid--).toThrow(TypeError);
});

test("an LDtk level collides by its IntGrid's values or their names, and warns if given none", async () => {
  const ref = { __identifier: 'to', __type: 'EntityRef', __value: { entityIid: 'far', levelIid: 'next' } };
  const door = {
    __identifier: 'Door',
    iid: 'a',
    px: [8, 16],
    __pivot: [0.5, 1],
    width: 16,
    height: 16,
    fieldInstances: [ref],
  };
  const layer = { __cWid: 3, __cHei: 1, __gridSize: 16 };
  const layerInstances = [
    { ...layer, __identifier: 'things', __type: 'Entities', entityInstances: [door] },
    { ...layer, __identifier: 'grid', __type: 'IntGrid', layerDefUid: 1, intGridCsv: [1, 1, 2] },
  ];
  const intGridValues = [
    { value: 1, identifier: 'rock', color: '#888888' },
    { value: 2, identifier: 'ice', color: '#88ccff' },
  ];
  const project = {
    defs: { layers: [{ uid: 1, intGridValues }] },
    levels: [{ identifier: 'One', pxWid: 48, pxHei: 16, layerInstances }],
  };
  const source = await loadTileMap(new File([JSON.stringify(project)], 'a.ldtk'));
  const { world, warnings } = await simulate({ plugins });
  const doors = [];
  const Door = (entity, { properties }) => doors.push([...worldPosition(world, entity).slice(0, 2), properties.to]);
  const map = world.spawn(TileMap({ source, objects: { Door } }));
  expect([doors, boxesOf(world)]).toEqual([[[8, -16, { level: 'next', id: 'far' }]], []]);
  const under = (solid) => {
    world.set(map, TileMap, { solid, objects: { door: Door } });
    return boxesOf(world);
  };
  expect([[1, 2], 'ice', 'rocks'].map(under)).toEqual([['24 -8 48 16'], ['40 -8 16 16'], []]);
  expect(getTile(world, map, [2, 0])).toMatchObject({ value: 2, class: 'ice' });
  expect(warnings).toEqual(
    [/IntGrid collides only/, /Did you mean "Door"/, /Did you mean "rock"/].map((text) => expect.stringMatching(text)),
  );
});

test('a runner keeps its speed along a floor of many colliders, and jumps up through a one-way tile', async () => {
  const { world, engine } = await level([
    `${' '.repeat(36)}====`,
    '',
    '',
    '#'.repeat(40),
    '# #  ## # '.repeat(4),
    '## ##'.repeat(8),
  ]);
  const hero = world.spawn(Transform({ position: [8, -40.9] }), Collider({ size: [10, 14, 0] }));
  let velocity = [200, 0, 0];
  world.addSystem('step', ({ time }) => {
    ({ velocity } = moveAndSlide(world, hero, [velocity[0], velocity[1] - 900 * time.delta, 0]));
  });
  engine.advance(3);
  expectNear(worldPosition(world, hero), [608, -41, 0], 0.05);
  velocity = [0, 340, 0];
  engine.advance(1);
  expectNear(worldPosition(world, hero), [608, 7, 0], 0.05);
});

test('a rule is a name or a function, which may give a sensor and a tag', async () => {
  expect(boxesOf((await level(['#^^'], { solid: 'spikes' })).world)).toEqual(['32 -8 32 16']);
  const [Hero, Hazard] = [defineComponent('Hero'), defineComponent('Hazard')];
  const { world, engine } = await level(['#^^'], {
    solid: (tile) => tile.class !== 'spikes' || { sensor: true, tag: Hazard },
  });
  const hurt = [];
  onCollision(world, Hero, Hazard, ({ b }) => hurt.push(world.get(b, Collider).sensor));
  world.spawn(Transform({ position: [16, -8] }), Collider({ size: [8, 8, 0] }), Hero);
  engine.advance(1 / 60);
  expect(hurt).toEqual([true]);
});

test("tiles' shapes are flipped with them, merged where they fill a side, and left out of a layer that is not solid", async () => {
  const shaped = (id, shape) => ({ id, objectgroup: objectLayer('', [{ x: 0, y: 0, ...shape }]) });
  const slope = {
    polygon: [
      { x: 0, y: 16 },
      { x: 16, y: 0 },
      { x: 16, y: 16 },
    ],
  };
  const layers = [
    { name: 'main', data: [1, 1, 1 + 2 ** 29, 2, 2 + 2 ** 31], visible: false },
    { name: 'decor', data: [1, 1, 1, 1, 1], properties: properties({ solid: false }) },
  ];
  const json = tiledMap(5, 1, layers, { tiles: [shaped(0, { width: 16, height: 4 }), shaped(1, slope)] });
  const { world } = await simulate({ plugins });
  world.spawn(TileMap({ source: await loadTiled(json, { 'tiles.png': solidPng([0, 0, 0, 255], 32) }) }));
  expect(boxesOf(world).slice(0, 2)).toEqual(['16 -2 32 4', '34 -8 4 16']);
  const hit = (x) => querySphere(world, [x, -4, 0], 0.5).length;
  expect([world.query(Collider).length, [50, 62, 66, 78].map(hit)]).toEqual([4, [0, 1, 1, 0]]);
});

test('the convex parts of a polygon have its area, and are all valid colliders', () => {
  const next = seeded(5);
  const area = (ring) =>
    Math.abs(ring.reduce((sum, [x, y], i) => sum + x * ring.at(i - 1)[1] - y * ring.at(i - 1)[0], 0));
  for (let i = 0; i < 100; i++) {
    const corners = 5 + Math.floor(30 * next());
    const star = Array.from({ length: corners }, (_, k) => {
      const radius = 40 + 60 * next();
      return [Math.cos, Math.sin].map((wave) => Math.round(radius * wave((2 * Math.PI * k) / corners)));
    });
    const parts = convexParts(star, 16);
    expect(parts.reduce((sum, part) => sum + area(part), 0)).toBe(area(star));
    // A polygon that crosses itself has no right answer, but must not fail.
    const tangle = star.map(() => [Math.floor(6 * next()), Math.floor(6 * next())]);
    for (const points of [...parts, ...convexParts(tangle, 16)]) Collider({ shape: 'polygon', points });
  }
});
