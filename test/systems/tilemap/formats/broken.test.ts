import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { WindhoverError } from '../../../../engine/base/errors.js';
import { failure, readFiles, strayTiles } from './reading.js';
import {
  bytesOf,
  CELLS,
  FULL_LEVEL,
  FULL_TMJ,
  FULL_TMX,
  ldtkLayer,
  ldtkLevel,
  ldtkProject,
  SIDE_FILES,
  TILESET,
  tmj,
  tmx,
  ZSTD,
} from './samples.js';

const readMap = (content, options = {}) => readFiles({ map: content, ...SIDE_FILES }, options);
const layer = (attributes, data, size = 2) =>
  tmx(`${TILESET}<layer><data ${attributes}>${data}</data></layer>`, `width="${size}" height="${size}"`);
const packed = (compression, bytes, size = 2) =>
  layer(`encoding="base64" compression="${compression}"`, Buffer.from(bytes).toString('base64'), size);
/** A zstd frame of one last block, which asks for a window of 1 GB. */
const zstd = (type, size, content) =>
  packed('zstd', [0x28, 0xb5, 0x2f, 0xfd, 0, 0xa0, size * 8 + type * 2 + 1, size >> 5, size >> 13, ...content]);
const ldtk = (...layerInstances) => ldtkProject([ldtkLevel('A', { layerInstances })]);

test.each([
  ['', 'map is empty.'],
  ['<!DOCTYPE html><html>', 'map is a web page, not a tile map.'],
  ['v 0 0 0', 'map is not a tile map: it is neither XML nor JSON.'],
  ['[]', 'map must hold a JSON object'],
  [{ frames: {} }, 'map is neither a Tiled map nor an LDtk project.'],
  [{ maps: [] }, 'map is a Tiled world, which is not supported.'],
  [TILESET, 'map is a Tiled tileset, not a map.'],
  [tmx('', 'width="2"'), 'map:1: height must be a whole number from 0 to 2147483648, but is missing.'],
  [tmx('<tileset source="door.tx"/>'), 'door.tx:1: it should be a Tiled tileset, but its type is "template".'],
  [tmx('<objectgroup>\n<object x="1,5"/></objectgroup>'), 'map:3: x must be a number, but is "1,5".'],
  [
    tmj({ layers: [{ type: 'group', layers: [{ type: 'tilelayer', data: [1, -1] }] }] }),
    'map at layers[0].layers[0]: its data has -1 at column 1, row 0',
  ],
  [tmj({ layers: [null] }), 'map at layers: item 0 must be an object'],
  [layer('encoding="csv"', '1,2,3'), 'map:2: at 2x2 it should have 4 cells, but its data has only 3.'],
  [layer('encoding="csv"', '1,2,3 4,5'), 'map:2: its data has "3 4" at column 0, row 1'],
  [layer('encoding="csv"', '1,2,3,4294967296'), 'its data has 4294967296'],
  [layer('encoding="hex"', '00'), 'encoding must be "csv" or "base64", but is "hex".'],
  [layer('encoding="base64"', 'AA*A'), 'its data should be base64, but has "*" at character 3.'],
  [packed('lzma', [1]), 'the compression "lzma" is not supported.'],
  [packed('zlib', deflateSync(bytesOf([1, 2, 3, 4])).subarray(0, 9)), 'map:2: its zlib data is damaged'],
  [packed('zlib', deflateSync(Buffer.alloc(2 ** 23))), 'it should have 4 cells, but its data has more.'],
  [packed('zlib', Buffer.concat([deflateSync(bytesOf([1])), Buffer.alloc(2 ** 18)])), 'it goes on past its end'],
  [packed('zstd', ZSTD.subarray(0, 60), 40), 'its zstd data is damaged: it is cut short.'],
  [zstd(1, 2 ** 17, [0]), 'it should have 4 cells, but its data has more.'],
  // 98,047 copies of 64 KB, and Huffman weights that never end.
  [zstd(2, 9, [0, 255, 255, 255, 0x54, 0, 0, 52, 1]), 'a block is not valid'],
  [zstd(2, 10, [0x42, 0x80, 1, 4, 0xf0, 3, 255, 255, 1, 0]), 'a block is not valid'],
  [ldtkProject([]), 'map: the project has no levels.'],
  [
    ldtk(ldtkLayer('IntGrid', { intGridCsv: [1] })),
    'map at levels[0].layerInstances[0]: at 3x2 it should have 6 cells',
  ],
  [
    ldtk(ldtkLayer('Tiles', { __tilesetDefUid: 5, gridTiles: [{ src: [0, 0], px: [0] }] })),
    'gridTiles[0].px: item 1 must be a number',
  ],
])('broken file %# gets an error with its place', async (content, message) => {
  await expect(readMap(content)).rejects.toMatchObject(failure('asset-format', message));
});

test.each([
  ['<tileset source="lost.tsx"/>', 'map:2: its tileset is missing. Cannot load lost.tsx'],
  ['<objectgroup><object template="lost.tx"/></objectgroup>', 'map:2: its template is missing. Cannot load lost.tx'],
])('a missing file is named, with the place that needs it', async (body, message) => {
  await expect(readMap(tmx(body))).rejects.toMatchObject(failure('asset-fetch', message));
});

const infinite = (chunks) => tmj({ infinite: true, layers: [{ type: 'tilelayer', chunks }] });
const many = (length, make) => Array.from({ length }, (_, i) => make(i));
const nested = (depth, open, middle, close) => open.repeat(depth) + middle + close.repeat(depth);

test.each([
  [
    tmx('', 'width="100000" height="100000"'),
    {},
    'map:1: the map needs at least 10000000000 cells, and limits.tiles is',
  ],
  [tmx('<layer width="99999" height="99999"/>'), {}, 'map:2: the map needs at least 9999800001 cells'],
  [
    infinite(many(5, (i) => ({ x: i * 32, width: 1, height: 1 }))),
    { tiles: 4096 },
    'chunks[4]: the map needs at least 5120 cells, in blocks',
  ],
  [infinite([{ x: 2 ** 19, width: 1, height: 1 }]), {}, 'cells must lie within 524288 of the origin'],
  [ldtk(ldtkLayer('Tiles', { __cWid: 1e5, __cHei: 1e5 })), {}, 'limits.tiles'],
  [ldtk(ldtkLayer('IntGrid', { __gridSize: 1e6 })), {}, 'limits.texels'],
  [FULL_TMJ, { nodes: 10 }, '11 layers, objects and separate tiles, and limits.nodes is 10'],
  [FULL_TMX, { nodes: 10 }, 'XML elements, and limits.nodes is 10'],
  [FULL_TMX, { texels: 47 }, 'sheet.png: the map needs at least 48 texels'],
  [tmx(nested(500, '<group>', '', '</group>')), {}, 'map:2: it is nested over 128 levels deep.'],
  [JSON.stringify(tmj({ properties: { a: 'x' } })).replace('"x"', nested(1e5, '[', '', ']')), {}, 'nested over 128'],
])('oversized file %# is refused', async (content, limits, message) => {
  await expect(readMap(content, { limits })).rejects.toMatchObject(failure('asset-limit', message));
});

// MUTATIONS=20000 runs a long round.
describe('altered input gives a map whose tiles all exist, or one of our errors', { timeout: 3_600_000 }, () => {
  const runs = { seed: 1, numRuns: Number(process.env.MUTATIONS ?? 60) };
  const hasOnlyFiniteNumbers = (value) =>
    typeof value === 'number'
      ? Number.isFinite(value)
      : typeof value !== 'object' ||
        value === null ||
        ArrayBuffer.isView(value) ||
        Object.values(value).every(hasOnlyFiniteNumbers);
  async function survives(files) {
    const map = await readFiles(files, { limits: { texels: 2 ** 20 } }).catch((error) => error);
    if (map instanceof Error) return void expect(map).toBeInstanceOf(WindhoverError);
    expect([strayTiles(map), hasOnlyFiniteNumbers(map)]).toEqual([[], true]);
  }
  const check = (inputs, filesOf) =>
    fc.assert(
      fc.asyncProperty(inputs, (input) => survives(filesOf(input))),
      runs,
    );
  const asMap = (map) => ({ map, ...SIDE_FILES });

  const alteredBytes = (original) =>
    fc
      .tuple(
        fc.array(
          fc.tuple(fc.nat(original.length - 1), fc.oneof(fc.nat(255), fc.constantFrom(...Buffer.from('019-e/. \n')))),
          { minLength: 1, maxLength: 3 },
        ),
        fc.oneof({ arbitrary: fc.constant(undefined), weight: 5 }, { arbitrary: fc.nat(original.length), weight: 1 }),
      )
      .map(([changes, length]) => {
        const bytes = Uint8Array.from(original);
        for (const [at, value] of changes) bytes[at] = value;
        return bytes.subarray(0, length);
      });

  const odd = fc.constantFrom(
    undefined,
    null,
    -1,
    0,
    0.5,
    1,
    3,
    5000,
    2 ** 28,
    2 ** 32,
    1e308,
    true,
    '',
    'x',
    '__proto__',
    'list',
    'class',
    'group',
    'door.tx',
    [],
    [[]],
    [null],
    {},
    { a: {} },
  );
  const changes = fc.array(fc.tuple(fc.noBias(fc.nat()), odd), { minLength: 1, maxLength: 3 });
  const alteredJson = (original) =>
    changes.map((list) => {
      const copy = JSON.parse(JSON.stringify(original));
      const placesIn = (value) =>
        typeof value === 'object' && value
          ? Object.keys(value).flatMap((key) => [[value, key], ...placesIn(value[key])])
          : [];
      const places = placesIn(copy);
      for (const [at, value] of list) Reflect.set(...places[at % places.length], value);
      return copy;
    });
  const alteredAttributes = (original) =>
    changes.map((list) => {
      const parts = original.split('"');
      for (const [at, value] of list) parts[(at % (parts.length >> 1)) * 2 + 1] = value;
      return parts.join('"');
    });

  test('the bytes of a TMX file', () => check(alteredBytes(Buffer.from(FULL_TMX)), asMap));
  test('the attributes of a TMX file', () => check(alteredAttributes(FULL_TMX), asMap));
  test('the values of a JSON map', () => check(alteredJson(FULL_TMJ), asMap));
  test('the values of an LDtk project', () => check(alteredJson(ldtkProject([FULL_LEVEL])), asMap));
  test('the attributes of a template and its tileset', () =>
    check(alteredAttributes(`${SIDE_FILES['door.tx']}|${SIDE_FILES['doors.tsx']}`), (text) => {
      const [template, tileset] = text.split('|');
      return { ...asMap(FULL_TMX), 'door.tx': template, 'doors.tsx': tileset };
    }));
  test.each([
    ['zlib', deflateSync(bytesOf(CELLS))],
    ['zstd', ZSTD],
  ])('%s data', (compression, bytes) =>
    check(alteredBytes(bytes), (altered) => asMap(packed(compression, altered, 40))),
  );
});
