import { expect, test } from 'vitest';
import {
  angleOf,
  Collider,
  collisions,
  findChild,
  Hidden,
  Name,
  querySphere,
  Sprite,
  Static,
  Text,
  TileMap,
  text,
  tileMaps,
  worldBounds,
  worldPosition,
} from 'windhover';
import { solidPng } from '../../support/command.js';
import { loadTiled, objectLayer, properties, tiledMap } from '../../support/tiled.js';
import { expectError, expectNear, simulate } from '../../support/worlds.js';

const images = { 'tiles.png': solidPng([9, 9, 9, 255], 32) };
const load = (objects, rest = {}, layer = {}) =>
  loadTiled(tiledMap(8, 8, [objectLayer('things', objects, layer)], rest), images);
const plugins = [tileMaps(), collisions()];

test('each class has its function, and references are entities, in any order and in cycles', async () => {
  const source = await load([
    {
      name: 'lever',
      type: 'Lever',
      x: 8,
      y: 40,
      point: true,
      properties: properties({ opens: { id: 2 }, lost: { id: 9 } }),
    },
    {
      name: 'gate',
      type: 'Gate',
      x: 32,
      y: 16,
      width: 16,
      height: 32,
      properties: properties({ by: { id: 1 }, speed: 2.5 }),
    },
    { name: 'note', type: 'constructor', x: 0, y: 0, visible: false },
  ]);
  const { world } = await simulate({ plugins });
  const seen = {};
  const note = (entity, object) => Object.assign(seen, { [object.name]: { entity, ...object } });
  const map = world.spawn(TileMap({ source, objects: { Lever: note, Gate: note } }));
  const { lever, gate } = seen;
  expect([lever.properties, gate.properties]).toEqual([
    { opens: gate.entity, lost: 0 },
    { by: lever.entity, speed: 2.5 },
  ]);
  expect(gate).toMatchObject({ id: 2, class: 'Gate', layer: 'things', shape: 'rectangle', size: [16, 32], tile: null });
  expect(gate.colliders).toEqual([{ shape: 'box', size: [16, 32, 0], offset: [0, 0, 0] }]);
  expect([lever, gate].map(({ entity }) => worldPosition(world, entity))).toEqual([
    [8, -40, -1 / 64],
    [40, -32, -1 / 64],
  ]);
  const other = findChild(world, map, 'note');
  expect([world.has(gate.entity, Static), world.has(other, Static), world.has(other, Hidden)]).toEqual([
    false,
    true,
    true,
  ]);

  world.set(map, TileMap, { source: await load([{ name: 'alone', x: 0, y: 0 }]) });
  expect(
    world
      .query(Name)
      .map((e) => world.get(e, Name).value)
      .sort(),
  ).toEqual(['alone', 'things']);
  world.despawn(map);
  expect(world.query()).toEqual([]);
});

test('a tile object stands on its bottom edge, through any flip, scale, rotation and offset', async () => {
  const tiles = [{ id: 0, objectgroup: objectLayer('', [{ x: 0, y: 12, width: 4, height: 4 }]) }];
  const source = await load(
    [
      { name: 'flipped', gid: 1 + 2 ** 31, x: 32, y: 64, width: 32, height: 32 },
      { name: 'turned', gid: 2, x: 96, y: 16, width: 16, height: 16, rotation: 90 },
    ],
    { tiles, tileset: { tileoffset: { x: 1, y: 0 } } },
  );
  const { world } = await simulate({ plugins });
  const map = world.spawn(TileMap({ source }));
  const [flipped, turned] = ['flipped', 'turned'].map((name) => findChild(world, map, name));
  const extent = (entity) => Object.values(worldBounds(world, entity)).flatMap((corner) => corner.slice(0, 2));
  expectNear(worldPosition(world, flipped).slice(0, 2), [48, -64]);
  // The offset is scaled with the tile, and is not flipped.
  expectNear(extent(flipped), [34, -64, 66, -32]);
  expectNear(extent(turned), [96, -33, 112, -17], 1e-4);
  expectNear([angleOf(world, turned), Number(world.get(flipped, Sprite).flipX)], [-90, 1], 1e-4);
  // Its shape was at the bottom left.
  expect([38, 62].map((x) => querySphere(world, [x, -60, 0], 1).length)).toEqual([0, 1]);
});

test('shapes on a solid layer collide where they are drawn, concave and round ones too', async () => {
  const hook = [
    [0, 0],
    [40, 0],
    [40, 40],
    [30, 40],
    [30, 10],
    [15, 10],
    [10, 10],
    [10, 40],
    [0, 40],
  ];
  const points = (list) => list.map(([x, y]) => ({ x, y }));
  const objects = [
    { x: 0, y: 0, polygon: points(hook) },
    { x: 60, y: 0, width: 20, height: 20, ellipse: true },
    {
      x: 0,
      y: 60,
      polyline: points([
        [0, 0],
        [20, 0],
        [20, 0],
        [40, 20],
      ]),
    },
    { x: 100, y: 100, width: 0, height: 0 },
  ];
  const { world } = await simulate({ plugins });
  world.spawn(TileMap({ source: await load(objects), solid: 'things' }));
  const hit = ([x, y]) => querySphere(world, [x, -y, 0], 0.5).length > 0;
  expect(
    [
      [5, 35],
      [20, 5],
      [35, 35],
      [70, 1],
      [10, 60],
      [30, 70],
    ].map(hit),
  ).toEqual(new Array(6).fill(true));
  expect(
    [
      [20, 25],
      [61, 1],
      [20, 70],
    ].map(hit),
  ).toEqual([false, false, false]);
  expect(world.query(Collider).map((e) => world.get(e, Collider).shape)).toContain('sphere');
});

test('on an isometric map, a rectangle is the diamond that it covers', async () => {
  const source = await load([{ name: 'a', type: 'A', x: 16, y: 0, width: 16, height: 16 }], {
    orientation: 'isometric',
    tilewidth: 32,
  });
  const { world } = await simulate({ plugins });
  let points: unknown;
  const map = world.spawn(TileMap({ source, objects: { A: (_, object) => ({ points } = object) } }));
  expect(worldPosition(world, findChild(world, map, 'a')).slice(0, 2)).toEqual([144, -16]);
  expect(points).toEqual([
    [0, 8],
    [16, 0],
    [0, -8],
    [-16, 0],
  ]);
});

test('an animated tile object plays until the game gives it a texture', async () => {
  const animation = [
    { tileid: 1, duration: 100 },
    { tileid: 2, duration: 300 },
  ];
  const source = await load([{ name: 'fire', gid: 1, x: 0, y: 16 }], { tiles: [{ id: 0, animation }] });
  const { world, engine } = await simulate({ plugins });
  const fire = findChild(world, world.spawn(TileMap({ source })), 'fire');
  const after = (seconds) => {
    engine.advance(seconds);
    return world.get(fire, Sprite).texture;
  };
  const [first, second, still, again] = [0.05, 0.05, 0.25, 0.05].map(after);
  expect([second === first, still === second, again === first]).toEqual([false, true, true]);
  world.set(fire, Sprite, { texture: null });
  expect(after(0.2)).toBe(null);
});

test('a text object needs the text plugin, and a missing image is a warning', async () => {
  const label = {
    name: 'sign',
    x: 0,
    y: 0,
    width: 80,
    height: 20,
    text: { text: 'Inn', halign: 'right', wrap: true, bold: true },
  };
  const source = await loadTiled(tiledMap(1, 1, [objectLayer('a', [label])]), {});
  const bare = await simulate({ plugins });
  bare.world.spawn(TileMap({ source }));
  expect(bare.warnings).toEqual([expect.stringMatching(/tiles\.png/), expect.stringMatching(/text\(\) plugin/)]);
  const { world } = await simulate({ plugins: [...plugins, text()] });
  const sign = findChild(world, world.spawn(TileMap({ source })), 'sign');
  expect(world.get(sign, Text)).toMatchObject({
    text: 'Inn',
    anchor: [1, 0],
    maxWidth: 80,
    weight: 700,
    color: '#000000',
  });
  expect(worldPosition(world, sign)[0]).toBe(80);
});

test('a function that throws, or a world that is too small, leaves no part of the map', async () => {
  const source = await load([
    { type: 'A', x: 0, y: 0 },
    { type: 'A', x: 0, y: 0 },
    { x: 0, y: 0 },
  ]);
  const { world } = await simulate({ plugins });
  const map = world.spawn();
  expect(() => world.add(map, TileMap({ source, objects: { A: () => null.x } }))).toThrow(TypeError);
  expect([world.query(), world.get(map, TileMap).source]).toEqual([[map], null]);
  const small = await simulate({ plugins, capacity: 4 });
  expectError(() => small.world.spawn(TileMap({ source })), 'world-full', /capacity/);
  expect(small.world.query()).toEqual([]);
});
