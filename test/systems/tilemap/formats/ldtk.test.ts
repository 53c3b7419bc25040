import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FLIP_X, FLIP_Y } from '../../../../systems/tilemap/data/grid.js';
import { ObjectRef } from '../../../../systems/tilemap/data/map-data.js';
import { folderWith } from '../../../support/command.js';
import { failure, read, readFiles, rowsOf, strayTiles, tileOf } from './reading.js';
import { FULL_LEVEL, ldtkLayer, ldtkLevel, ldtkProject, SHEET } from './samples.js';

const readProject = (project, options = {}) => readFiles({ 'a.ldtk': project, 'art/sheet.png': SHEET }, options);
const withLayers = (...layerInstances) => readProject(ldtkProject([ldtkLevel('A', { layerInstances })]));

describe('a level that uses most of the format', () => {
  const full = () => readProject(ldtkProject([FULL_LEVEL]));

  test('has its size, its background and its layers from the bottom up', async () => {
    expect(await full()).toMatchObject({
      level: 'Full',
      size: [5, 4],
      columns: 3,
      rows: 2,
      background: '#aabbcc',
      parallaxOrigin: [2.5, 2],
      properties: { music: 'sound/a.ogg' },
      warnings: [],
      incomplete: false,
      layers: [
        { kind: 'image', offset: [1, 0], rect: { x: 0.5, y: 0, width: 2, height: 4 }, size: [4, 2] },
        { name: 'IntGrid', parallax: [1, 1] },
        { name: 'Tiles', opacity: 0.5, visible: false, offset: [1, -1], parallax: [0.75, 1.5] },
        { kind: 'objects' },
      ],
    });
  });

  test("draws an IntGrid in its values' colours", async () => {
    const map = await full();
    const { values, valueNames, tiles, bounds } = map.layers[1];
    expect([rowsOf(values, bounds).flat(), [...valueNames]]).toEqual([[1, 0, 2, 0, 0, 9], [[2, 'water']]]);
    const colors = rowsOf(tiles, bounds)
      .flat()
      .map((gid) => {
        const { image, rect } = tileOf(map, gid);
        const at = gid && ((rect.y + 1) * image.pixels.width + rect.x + 1) * 4;
        return gid && image.pixels.data.subarray(at, at + 4).join();
      });
    expect(colors).toEqual(['255,0,0,255', 0, '0,0,255,255', 0, 0, '128,128,128,255']);
  });

  test('keeps stacked, faded and shifted tiles, and those over them, out of the grid', async () => {
    const map = await full();
    const { tiles, bounds, loose } = map.layers[2];
    expect(rowsOf(tiles, bounds)).toEqual([
      [FLIP_X + 2, 0, 0],
      [0, 0, FLIP_X + FLIP_Y + 6],
    ]);
    expect(loose).toEqual([
      { x: 0, y: 0, offset: [0, 0], tile: FLIP_Y + 5, opacity: 1 },
      { x: 1, y: 0, offset: [0, 0], tile: 1, opacity: 0.5 },
      { x: 1, y: 1, offset: [-1, 0], tile: 1, opacity: 1 },
      { x: 0, y: 1, offset: [0, 0], tile: 3, opacity: 1 },
    ]);
    expect([1, 2, 5].map((gid) => tileOf(map, gid).properties)).toEqual([
      {},
      { Solid: true },
      { Solid: true, customData: 'hot' },
    ]);
  });

  test('has entities, with their fields and tiles', async () => {
    const map = await full();
    const [hero, mark] = map.layers[3].objects;
    expect(hero).toMatchObject({ id: 'a', class: 'Hero', shape: 'tile', x: 3, y: 4, anchor: [0.5, 1], opacity: 0.5 });
    expect(tileOf(map, hero.tile)).toMatchObject({
      rect: { x: 2, y: 0, width: 4, height: 2 },
      tileset: { fillMode: 'preserve-aspect-fit' },
    });
    expect(Object.entries(hero.properties)).toStrictEqual([
      ['tags', ['actor']],
      ['__proto__', 3],
      ['empty', null],
      ['color', '#ff0000'],
      ['items', ['Key', null]],
      ['path', [[1, 2]]],
      ['friend', new ObjectRef('b')],
      ['icon', { tileset: 'Sheet', image: 'art/sheet.png', x: 0, y: 2, width: 2, height: 2 }],
    ]);
    expect(mark).toMatchObject({ shape: 'ellipse', tile: 0 });
  });
});

test('each pixel has the same tiles over it as in LDtk, in the same order', async () => {
  const position = fc.constantFrom(-2, -1, 0, 0, 1, 2, 2, 3, 4, 6);
  const tiles = fc.array(fc.tuple(position, position, fc.nat(2)), { maxLength: 12 });
  const stacks = (drawn) =>
    Array.from({ length: 100 }, (_, i) => {
      const [x, y] = [(i % 10) - 2, Math.floor(i / 10) - 2];
      return drawn.filter(([left, top]) => x >= left && x < left + 2 && y >= top && y < top + 2).join(' ');
    });
  const isSame = async (placed) => {
    const autoLayerTiles = placed.map(([x, y, id]) => ({ px: [x, y], src: [id * 2, 0] }));
    const [layer] = (await withLayers(ldtkLayer('AutoLayer', { __tilesetDefUid: 5, autoLayerTiles }))).layers;
    const drawn = [];
    layer.tiles.each((gid, x, y) => drawn.push([x * 2, y * 2, gid - 1]));
    for (const { x, y, offset, tile } of layer.loose) drawn.push([x * 2 + offset[0], y * 2 + offset[1], tile - 1]);
    expect(stacks(drawn)).toEqual(stacks(placed));
  };
  await fc.assert(fc.asyncProperty(tiles, isSame), { seed: 1, numRuns: 40 });
});

test("an overriding tileset has padding, spacing and tiles that its image's edge cuts off", async () => {
  const gridTiles = [{ px: [0, 0], src: [4, 1] }];
  const map = await withLayers(
    ldtkLayer('Tiles', { __tilesetDefUid: 8, layerDefUid: 2, gridTiles: [{ px: [2, 2], src: [4, 0] }] }),
    ldtkLayer('Tiles', { __tilesetDefUid: 5, overrideTilesetUid: 7, gridTiles }),
  );
  expect(tileOf(map, map.layers[0].tiles.get(0, 0))).toMatchObject({
    tileset: { name: 'Padded' },
    rect: { x: 4, y: 1 },
  });
  // Twice as large as its cell, and centred on the bottom edge.
  const [{ offset, tile }] = map.layers[1].loose;
  expect([offset, tileOf(map, tile).image.pixels.width, strayTiles(map)]).toEqual([[-1, 0], 8, []]);
});

test('a project from before LDtk 0.8', async () => {
  const entityInstances = [
    { __identifier: 'E', defUid: 3, px: [1, 1], __tile: { tilesetUid: 5, srcRect: [0, 2, 2, 2] } },
  ];
  const map = await withLayers(
    ldtkLayer('Entities', { entityInstances }),
    ldtkLayer('IntGrid', { intGrid: [{ coordId: 4, v: 0 }], pxOffsetX: 3 }),
  );
  const [{ values, offset }, { objects }] = map.layers;
  expect([values.get(1, 1), offset]).toEqual([1, [3, 0]]);
  expect(objects).toMatchObject([{ id: 1, width: 7, height: 8, anchor: [1, 0] }]);
  expect(tileOf(map, objects[0].tile).rect).toEqual({ x: 0, y: 2, width: 2, height: 2 });
});

test('parallax scaling and nine-slice entities warn', async () => {
  const project = ldtkProject([FULL_LEVEL]);
  project.defs.layers[1].parallaxScaling = true;
  project.defs.entities[0].tileRenderMode = 'NineSlice';
  expect((await readProject(project)).warnings).toEqual([
    expect.stringContaining('a.ldtk at defs.layers[1]: parallax scaling'),
    expect.stringContaining('entityInstances[0]: the tile render mode "NineSlice"'),
  ]);
});

describe('levels', () => {
  const free = [
    ldtkLevel('A', { worldX: -5, worldY: 7, worldDepth: 1, __neighbours: [{ levelIid: 'iid-C' }] }),
    ldtkLevel('C'),
  ];
  const worlds = ldtkProject([], {
    worlds: [
      { identifier: 'Up', worldLayout: 'LinearHorizontal', levels: [ldtkLevel('A', { worldX: -1 }), ldtkLevel('B')] },
      { identifier: 'Down', worldLayout: 'Free', levels: free.map((level) => ({ ...level, pxWid: 9 })) },
    ],
  });

  test('have their places in their worlds', async () => {
    expect((await readProject(worlds)).levels).toMatchObject([
      { name: 'A', world: 'Up', x: 0, y: 0, neighbors: ['B'] },
      { name: 'B', x: 5, y: 0, neighbors: ['A'] },
      { name: 'A', world: 'Down', x: -5, y: 7, depth: 1, neighbors: ['C'] },
      { name: 'C', neighbors: [] },
    ]);
  });

  test.each([
    [undefined, 'A', 5],
    ['B', 'B', 5],
    [3, 'C', 9],
    ['iid-C', 'C', 9],
    ['Down/A', 'A', 9],
  ])('are picked by %s', async (level, name, width) => {
    expect(await readProject(worlds, { level })).toMatchObject({ level: name, size: [width, 4] });
  });

  test('are listed if none matches', async () => {
    await expect(readProject(worlds, { level: 'Z' })).rejects.toMatchObject(
      failure('invalid-value', 'a.ldtk has no level "Z". Its levels are Up/A, Up/B, Down/A, Down/C.'),
    );
  });

  test('in files of their own load from the project, from the file, and with no project', async () => {
    const stub = (name) => ldtkLevel(name, { layerInstances: null, externalRelPath: `game/${name}.ldtkl` });
    const folder = folderWith({
      'game.ldtk': JSON.stringify(ldtkProject([stub('Lost'), stub('Full')])),
      'game/Full.ldtkl': JSON.stringify(FULL_LEVEL),
      'moved/Full.ldtkl': JSON.stringify(FULL_LEVEL),
      'art/sheet.png': SHEET,
    });
    const maps = await Promise.all([
      read(join(folder, 'game.ldtk'), { level: 'Full' }),
      read(join(folder, 'game/Full.ldtkl')),
      read(join(folder, 'moved/Full.ldtkl')),
    ]);
    for (const map of maps) {
      expect(tileOf(map, map.layers[2].tiles.get(2, 1))).toMatchObject({
        rect: { x: 4, y: 2 },
        image: { pixels: { width: 6 } },
      });
      expect(map.properties.music).toBe(`${folder.replaceAll('\\', '/')}/sound/a.ogg`);
    }
    expect(maps.map(({ levels, warnings }) => [levels.length, warnings])).toEqual([
      [2, []],
      [2, []],
      [1, [expect.stringContaining('its project was not found at ../moved.ldtk')]],
    ]);
    await expect(read(join(folder, 'game.ldtk'))).rejects.toMatchObject(
      failure('asset-fetch', 'game.ldtk at levels[0]: its level file is missing. Cannot load game/Lost.ldtkl'),
    );
  });
});
