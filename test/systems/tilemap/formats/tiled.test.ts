import { join } from 'node:path';
import { deflateSync, gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { FLIP_X } from '../../../../systems/tilemap/data/grid.js';
import { ObjectRef } from '../../../../systems/tilemap/data/map-data.js';
import { resolvePath } from '../../../../systems/tilemap/formats/base/paths.js';
import { folderWith } from '../../../support/command.js';
import { comparable, png, read, readFiles, rowsOf, tileOf } from './reading.js';
import { bytesOf, CELLS, FULL_TMJ, FULL_TMX, SHEET, SIDE_FILES, TILESET, tmj, tmx, ZSTD } from './samples.js';

const readMap = (content, others = {}) => readFiles({ map: content, ...SIDE_FILES, ...others });
const csv = (cells) => `<layer width="2" height="2"><data encoding="csv">${cells}</data></layer>`;

describe('a map that uses most of the format', () => {
  test('has its settings and typed properties', async () => {
    const map = await readMap(FULL_TMX);
    expect(map).toMatchObject({
      class: 'Cave',
      orientation: 'hexagonal',
      renderOrder: 'left-up',
      cellSize: [2, 4],
      hexSide: 1,
      staggerAxis: 'x',
      staggerIndex: 'even',
      background: '#10203080',
      parallaxOrigin: [3, 4],
      warnings: [],
    });
    expect(Object.entries(map.properties)).toStrictEqual([
      ['note', 'café\ntwo'],
      ['n', -3],
      ['f', 1.5],
      ['b', true],
      ['c', '#102030'],
      ['unset', null],
      ['file', 'sub/a.ogg'],
      ['to', new ObjectRef(2)],
      ['none', null],
      ['__proto__', { hp: 9 }],
      ['list', ['a', [new ObjectRef(1)]]],
    ]);
    expect(map.properties.hp).toBeUndefined();
  });

  test('has its tilesets and layers', async () => {
    const { tilesets, layers } = await readMap(FULL_TMX);
    expect(tilesets[0]).toMatchObject({
      offset: [1, -2],
      objectAnchor: [0.5, 0],
      renderSize: 'grid',
      fillMode: 'preserve-aspect-fit',
    });
    expect(tilesets[0].tile(1)).toMatchObject({
      class: 'Coin',
      shapes: [
        {
          shape: 'polygon',
          x: 1,
          points: [
            [0, 0],
            [1, 0.5],
            [0, 2],
          ],
        },
      ],
      animation: [
        { id: 1, duration: 0.1 },
        { id: 4, duration: 0.25 },
      ],
    });
    expect(layers[0]).toMatchObject({
      kind: 'group',
      class: 'Far',
      offset: [1.5, 2],
      opacity: 0.5,
      visible: false,
      tint: '#ff0000',
      parallax: [0.5, 1],
    });
    const [tiles, image] = layers[0].layers;
    expect(rowsOf(tiles.tiles, tiles.bounds)).toEqual([
      [1, 0],
      [FLIP_X + 2, 6],
    ]);
    expect(image).toMatchObject({ size: [6, 4], repeat: [true, false] });
    // The colour key clears the second texel, in the layer's copy alone.
    expect([...image.image.pixels.data.subarray(0, 12)]).toEqual([0, 0, 0, 255, 0, 0, 0, 0, 2, 0, 0, 255]);
    expect(tilesets[0].tile(0).image.pixels.data[7]).toBe(255);
    expect(tilesets[1].tile(0).image).toBe(tilesets[0].tile(0).image);
  });

  test('has its objects', async () => {
    expect((await readMap(FULL_TMX)).layers[2].objects).toMatchObject([
      { shape: 'tile', tile: FLIP_X + 2, class: 'Coin', width: 2, height: 2, properties: { worth: 5, shiny: true } },
      { shape: 'ellipse', name: 'e', class: 'Zone', width: 3, rotation: 90, visible: false, opacity: 0.25 },
      { shape: 'point' },
      { shape: 'capsule' },
      {
        shape: 'polyline',
        points: [
          [0, 0],
          [-1, 2],
        ],
      },
      {
        text: {
          text: 'a & b',
          font: 'Serif',
          size: 9,
          color: '#00ff00',
          bold: true,
          wrap: true,
          align: 'right',
          verticalAlign: 'center',
        },
      },
      // The template's tileset is not in the map, and so follows its six tiles.
      { id: 7, class: 'Door', x: 4, tile: 7 + 2 },
    ]);
  });

  const utf16 = (text) => Buffer.from(`\ufeff${text}`, 'utf16le');
  const json = JSON.stringify(FULL_TMJ, null, 1);
  test.each(
    Object.entries({
      JSON: json,
      'JSON in UTF-16': utf16(json),
      'XML with a BOM and CRLF': `\ufeff${FULL_TMX.replaceAll('\n', '\r\n')}`,
      'XML in UTF-16': utf16(FULL_TMX),
      'XML in big-endian UTF-16': utf16(FULL_TMX).swap16(),
      'XML in Windows-1252': Buffer.from(FULL_TMX, 'latin1'),
    }),
  )('is the same as %s', async (_, content) => {
    expect(comparable(await readMap(content))).toEqual(comparable(await readMap(FULL_TMX)));
  });
});

describe('cells', () => {
  const base64 = (bytes) => `\n  ${bytes.toString('base64').replace(/.{76}/g, '$&\n')}\n`;
  test.each([
    ['', CELLS.map((gid) => (gid ? `<tile gid="${gid}"/>` : '<tile/>')).join('')],
    ['encoding="csv"', `${CELLS.join(' ,\n')},`],
    ['encoding="base64"', base64(bytesOf(CELLS))],
    ['encoding="base64" compression="gzip"', base64(gzipSync(bytesOf(CELLS)))],
    ['encoding="base64" compression="zlib"', base64(deflateSync(bytesOf(CELLS), { level: 0 }))],
    ['encoding="base64" compression="zstd"', base64(ZSTD)],
  ])('in <data %s>', async (attributes, data) => {
    const map = await readMap(
      tmx(`${TILESET}<layer><data ${attributes}>${data}</data></layer>`, 'width="40" height="40"'),
    );
    // Flips of no tile are dropped.
    expect(rowsOf(map.layers[0].tiles, map.layers[0].bounds).flat()).toEqual(
      CELLS.map((gid) => (gid === FLIP_X ? 0 : gid)),
    );
  });

  test('of a layer that is read in many pieces', async () => {
    const cells = Array.from({ length: 150 * 150 }, (_, i) => FLIP_X + 1 + (((i * i) % 9973) % 6));
    const packed = gzipSync(bytesOf(cells)).toString('base64');
    const data = [`encoding="csv">${cells}`, `encoding="base64" compression="gzip">${packed}`];
    const body = data.map((one) => `<layer><data ${one}</data></layer>`).join('');
    const { layers } = await readMap(tmx(TILESET + body, 'width="150" height="150"'));
    expect(layers.map(({ tiles, bounds }) => rowsOf(tiles, bounds).join())).toEqual([cells.join(), cells.join()]);
  });

  test('of an infinite map, on both sides of the origin', async () => {
    const chunk = (x, y, cells) => `<chunk x="${x}" y="${y}" width="2" height="1">${cells}</chunk>`;
    const body = `<layer><data encoding="csv">${chunk(-33, -1, '1,2')}${chunk(64, 5, '0,3')}</data></layer><layer><data encoding="csv"/></layer>`;
    const [layer, empty] = (await readMap(tmx(TILESET + body, 'infinite="1" width="9" height="9"'))).layers;
    const cells = [];
    layer.tiles.each((...cell) => cells.push(cell));
    expect(cells).toEqual([
      [1, -33, -1],
      [2, -32, -1],
      [3, 65, 5],
    ]);
    expect([layer.bounds, empty.bounds.width]).toEqual([{ x: -33, y: -1, width: 99, height: 7 }, 0]);
  });

  test('may stop early as elements, and are cleared if they name no tile', async () => {
    const map = await readMap(
      tmx(`${TILESET}\n<layer><data><tile gid="7"/><tile gid="6"/><tile gid="1"/></data></layer>`),
    );
    expect(rowsOf(map.layers[0].tiles, map.layers[0].bounds)).toEqual([
      [0, 6],
      [1, 0],
    ]);
    expect(map.warnings).toEqual(['map:3: no tileset has a tile with the id 7. Such tiles are left out.']);
  });
});

describe('tilesets', () => {
  test("a sheet's columns come from its image, which needs no margin on its far sides", async () => {
    const tileset =
      '<tileset tilewidth="2" tileheight="2" margin="1" spacing="1" columns="9" tilecount="81"><image source="a.png" width="99"/></tileset>';
    const [{ tile }] = (await readMap(tmx(tileset), { 'a.png': png(6, 8) })).tilesets;
    expect([tile(3).rect, tile(4)]).toEqual([{ x: 4, y: 4, width: 2, height: 2 }, undefined]);
  });

  test('a collection has gaps, parts of images and embedded images', async () => {
    const tiles = `<tile id="1" x="1" y="2" width="3" height="9"><image source="sheet.png"/></tile>
      <tile id="5"><image format="png"><data encoding="base64">${png(1, 7).toString('base64')}</data></image></tile>`;
    const map = await readMap(tmx(`<tileset firstgid="1">${tiles}</tileset>${csv('2,3,6,0')}`));
    expect(rowsOf(map.layers[0].tiles, map.layers[0].bounds).flat()).toEqual([2, 0, 6, 0]);
    expect(tileOf(map, 2)).toMatchObject({ rect: { x: 1, y: 2, width: 3, height: 2 }, tileset: { tileSize: [3, 7] } });
    expect(tileOf(map, 6).image.pixels).toMatchObject({ width: 1, height: 7 });
  });

  test('JSON from before Tiled 1.2 has properties and tiles in records', async () => {
    const tileset = {
      ...{ firstgid: 1, tilewidth: 2, tileheight: 2, image: 'sheet.png', tiles: { 2: { type: 'Lava' } } },
      ...{ tileproperties: { 2: { heat: '3' }, 3: { cold: 'yes' } }, tilepropertytypes: { 2: { heat: 'int' } } },
    };
    const old = {
      type: undefined,
      properties: { a: '#80ff0000', b: 2 },
      propertytypes: { a: 'color' },
      tilesets: [tileset],
    };
    const map = await readMap(tmj(old));
    expect(map.properties).toEqual({ a: '#ff000080', b: 2 });
    expect([tileOf(map, 3), tileOf(map, 4)]).toMatchObject([
      { class: 'Lava', properties: { heat: 3 } },
      { properties: { cold: 'yes' } },
    ]);
  });

  test.each([
    [{}, 'Cannot load a.png'],
    [{ 'a.png': 'not an image' }, 'Cannot decode a.png'],
  ])('with no usable image keep their tiles, and warn', async (files, problem) => {
    const map = await readMap(tmx(TILESET.replace('sheet', 'a') + csv('1,2,3,400')), files);
    expect(map).toMatchObject({ incomplete: true, warnings: [expect.stringContaining(`map: ${problem}`)] });
    expect([map.layers[0].tiles.get(1, 1), tileOf(map, 400).image]).toEqual([400, null]);
  });
});

describe('side files', () => {
  test('are found from the file that names them, in either syntax, and templates use the GIDs of the map', async () => {
    const file = (value) => [{ name: 'sound', type: 'file', value }];
    const folder = folderWith({
      'maps/a.tmx': tmx(`<tileset firstgid="11" source="..\\sets\\a.tsj"/><objectgroup>
        <object id="1" template="../things/a.tj"/>
        <object id="2" template="../things/a.tj" name="b" gid="11" width="9" rotation="0" visible="1">
          <properties><property name="hp" type="int" value="2"/></properties></object></objectgroup>`),
      'sets/a.tsj': JSON.stringify({ tilewidth: 2, tileheight: 2, image: 'art/a b.png', properties: file('../x.ogg') }),
      'sets/art/a b.png': SHEET,
      'things/a.tj': JSON.stringify({
        tileset: { firstgid: 1, source: '../sets/a.tsj' },
        object: {
          name: 'a',
          gid: FLIP_X + 3,
          width: 4,
          height: 5,
          rotation: 45,
          visible: false,
          properties: file('y.ogg'),
        },
      }),
    });
    const map = await read(join(folder, 'maps/a.tmx'));
    const base = folder.replaceAll('\\', '/');
    expect(map).toMatchObject({ warnings: [], tilesets: [{ properties: { sound: `${base}/x.ogg` } }] });
    const sound = `${base}/things/y.ogg`;
    expect(map.layers[0].objects).toMatchObject([
      { name: 'a', tile: FLIP_X + 13, width: 4, height: 5, rotation: 45, visible: false, properties: { sound } },
      { name: 'b', tile: 11, width: 9, height: 5, rotation: 0, visible: true, properties: { sound, hp: 2 } },
    ]);
  });

  test("a tile's shape may use a template that uses that tileset", async () => {
    const doors = SIDE_FILES['doors.tsx'].replace(
      '</',
      '<tile id="0"><objectgroup><object template="door.tx"/></objectgroup></tile></',
    );
    const map = await readMap(tmx('<objectgroup><object template="door.tx"/></objectgroup>'), { 'doors.tsx': doors });
    expect(tileOf(map, 1).shapes).toMatchObject([{ class: 'Door', shape: 'rectangle' }]);
  });

  test.each([
    ['maps/a.tmx', '../../b', '../b'],
    ['../a.tmx', '../b', '../../b'],
    ['/maps/a.tmx?from=x/y', './b', '/maps/b'],
    ['https://example.com/maps/a.tmx', '../b', 'https://example.com/b'],
    ['C:\\maps\\a.tmx', '..\\b', 'C:/b'],
    ['maps/a.tmx', 'https://example.com/b', 'https://example.com/b'],
    ['maps/a.tmx', '', ''],
  ])('in %s, the path "%s" is "%s"', (from, written, path) => expect(resolvePath(from, written)).toBe(path));
});

test('what is not supported warns once, by name', async () => {
  const text = '<object><text underline="1" halign="justify"/></object>';
  const body = `<group mode="add"/><group mode="add"/>\n<objectgroup>${text}${text}</objectgroup>`;
  expect((await readMap(tmx(body, 'orientation="oblique" width="1" height="1"'))).warnings).toEqual([
    'map:1: orientation "oblique" is not supported, and is taken as "orthogonal".',
    'map:2: the blend mode "add" is not supported. Such layers are blended normally.',
    'map:3: halign "justify" is not supported, and is taken as "left".',
    'map:3: underline is not supported. The text is drawn without.',
  ]);
});
