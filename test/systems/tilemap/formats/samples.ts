import { deflateSync } from 'node:zlib';
import { png } from './reading.js';

/** 40 by 40 cells, and what the zstd command makes of them. */
export const CELLS = Array.from({ length: 1600 }, (_, i) => (((i * i) % 97) % 7) + (i % 301 === 5 ? 2 ** 31 : 0));
export const ZSTD = Buffer.from(
  'KLUv/WQAGCUGAMQCAAAAAAEAAAAEAAAAAgQAAIADBQYFAgIBAAYDAgAFBAABBgEEgACAAIAAgIBQqFC77BuwggmmzDwSIDMENKUxnhSNFM3E/3/3YQrljisgiaU7YIvlCGCeJR6gBcnh1ip8Qrd+1HOknmzvyMg8odFjAEzDy+xVbZqhbSf0E75N2BzC5RpymG/iA43b9mPEtltvBaz7u6H8VX2/eAfjuZtqnsP7j4DH8WGtwbLlpct66aPgIdIv6w84rgXxnk8WR5DPegoNI922',
  'base64',
);

export const bytesOf = (cells) => Buffer.from(Uint32Array.from(cells).buffer);

/** Three tiles by two, each 2 by 2. */
export const SHEET = png(6, 4);
export const TILESET = '<tileset firstgid="1" tilewidth="2" tileheight="2"><image source="sheet.png"/></tileset>';

/** A TMX file whose body starts on line 2. */
export const tmx = (body, attributes = 'width="2" height="2"') =>
  `<map tilewidth="2" tileheight="2" ${attributes}>\n${body}\n</map>`;

export const tmj = (rest) => ({ type: 'map', width: 2, height: 2, tilewidth: 2, tileheight: 2, layers: [], ...rest });

const packed = deflateSync(bytesOf([1, 0, 0x80000002, 6])).toString('base64');

/** A map that uses most of the format. */
export const FULL_TMX = `<?xml version="1.0" encoding="UTF-8"?>
<map class="Cave" orientation="hexagonal" renderorder="left-up" width="2" height="2" tilewidth="2" tileheight="4"
  hexsidelength="1" staggeraxis="x" staggerindex="even" backgroundcolor="#80102030" parallaxoriginx="3" parallaxoriginy="4">
 <editorsettings><export target="a.tmj"/></editorsettings>
 <properties>
  <property name="note">café
two</property>
  <property name="n" type="int" value="-3"/>
  <property name="f" type="float" value="1.5"/>
  <property name="b" type="bool" value="true"/>
  <property name="c" type="color" value="#ff102030"/>
  <property name="unset" type="color" value=""/>
  <property name="file" type="file" value="sub\\a.ogg"/>
  <property name="to" type="object" value="2"/>
  <property name="none" type="object" value="0"/>
  <property name="__proto__" type="class"><properties><property name="hp" type="int" value="9"/></properties></property>
  <property name="list" type="list"><item value="a"/><item type="list"><item type="object" value="1"/></item></property>
 </properties>
 <tileset firstgid="1" name="sheet" tilewidth="2" tileheight="2" objectalignment="top" tilerendersize="grid" fillmode="preserve-aspect-fit">
  <tileoffset x="1" y="-2"/>
  <image source="sheet.png"/>
  <tile id="1" type="Coin">
   <properties><property name="worth" type="int" value="1"/><property name="shiny" type="bool" value="true"/></properties>
   <objectgroup><object id="1" x="1" y="0"><polygon points="0,0 1,0.5 0,2"/></object></objectgroup>
   <animation><frame tileid="1" duration="100"/><frame tileid="4" duration="250"/></animation>
  </tile>
  <wangsets><wangset name="w" tile="-1"/></wangsets>
 </tileset>
 <group name="g" class="Far" offsetx="1.5" offsety="2" opacity="0.5" visible="0" tintcolor="#ff0000" parallaxx="0.5">
  <layer name="t" width="2" height="2"><data encoding="base64" compression="zlib">${packed}</data></layer>
  <imagelayer name="i" repeatx="1"><image source="sheet.png" trans="010000"/></imagelayer>
 </group>
 <layer name="c" width="2" height="2"><data encoding="csv">
1,2,
3,4
</data></layer>
 <objectgroup name="o" draworder="index">
  <object id="1" gid="2147483650" x="1" y="2"><properties><property name="worth" type="int" value="5"/></properties></object>
  <object id="2" name="e" class="Zone" width="3" height="4" rotation="90" visible="0" opacity="0.25"><ellipse/></object>
  <object id="3"><point/></object>
  <object id="4"><capsule/></object>
  <object id="5"><polyline points="0,0 -1,2"/></object>
  <object id="6"><text fontfamily="Serif" pixelsize="9" color="#00ff00" bold="1" wrap="1" halign="right" valign="center">a &amp; b</text></object>
  <object id="7" template="door.tx" x="4"/>
 </objectgroup>
</map>`;

const property = (name, type, value) => ({ name, type, value });
const points = (...pairs) => pairs.map(([x, y]) => ({ x, y }));

/** The same map, as JSON. */
export const FULL_TMJ = tmj({
  class: 'Cave',
  orientation: 'hexagonal',
  renderorder: 'left-up',
  tileheight: 4,
  hexsidelength: 1,
  staggeraxis: 'x',
  staggerindex: 'even',
  backgroundcolor: '#80102030',
  parallaxoriginx: 3,
  parallaxoriginy: 4,
  properties: [
    property('note', 'string', 'café\ntwo'),
    property('n', 'int', -3),
    property('f', 'float', 1.5),
    property('b', 'bool', true),
    property('c', 'color', '#ff102030'),
    property('unset', 'color', ''),
    property('file', 'file', 'sub/a.ogg'),
    property('to', 'object', 2),
    property('none', 'object', 0),
    property('__proto__', 'class', { hp: 9 }),
    property('list', 'list', [
      { type: 'string', value: 'a' },
      { type: 'list', value: [{ type: 'object', value: 1 }] },
    ]),
  ],
  tilesets: [
    {
      firstgid: 1,
      name: 'sheet',
      tilewidth: 2,
      tileheight: 2,
      image: 'sheet.png',
      tileoffset: { x: 1, y: -2 },
      objectalignment: 'top',
      tilerendersize: 'grid',
      fillmode: 'preserve-aspect-fit',
      tiles: [
        {
          id: 1,
          class: 'Coin',
          properties: [property('worth', 'int', 1), property('shiny', 'bool', true)],
          objectgroup: { objects: [{ id: 1, x: 1, y: 0, polygon: points([0, 0], [1, 0.5], [0, 2]) }] },
          animation: [
            { tileid: 1, duration: 100 },
            { tileid: 4, duration: 250 },
          ],
        },
      ],
    },
  ],
  layers: [
    {
      type: 'group',
      name: 'g',
      class: 'Far',
      offsetx: 1.5,
      offsety: 2,
      opacity: 0.5,
      visible: false,
      tintcolor: '#ff0000',
      parallaxx: 0.5,
      layers: [
        { type: 'tilelayer', name: 't', width: 2, height: 2, encoding: 'base64', compression: 'zlib', data: packed },
        { type: 'imagelayer', name: 'i', repeatx: true, image: 'sheet.png', transparentcolor: '#010000' },
      ],
    },
    { type: 'tilelayer', name: 'c', width: 2, height: 2, data: [1, 2, 3, 4] },
    {
      type: 'objectgroup',
      name: 'o',
      draworder: 'index',
      objects: [
        { id: 1, gid: 2147483650, x: 1, y: 2, properties: [property('worth', 'int', 5)] },
        {
          id: 2,
          name: 'e',
          type: 'Zone',
          width: 3,
          height: 4,
          rotation: 90,
          visible: false,
          opacity: 0.25,
          ellipse: true,
        },
        { id: 3, point: true },
        { id: 4, capsule: true },
        { id: 5, polyline: points([0, 0], [-1, 2]) },
        {
          id: 6,
          text: {
            text: 'a & b',
            fontfamily: 'Serif',
            pixelsize: 9,
            color: '#00ff00',
            bold: true,
            wrap: true,
            halign: 'right',
            valign: 'center',
          },
        },
        { id: 7, template: 'door.tx', x: 4 },
      ],
    },
  ],
});

/** What those two name. */
export const SIDE_FILES = {
  'sheet.png': SHEET,
  'door.tx': '<template><tileset firstgid="1" source="doors.tsx"/><object type="Door" gid="3"/></template>',
  'doors.tsx': '<tileset name="doors" tilewidth="2" tileheight="2"><image source="sheet.png"/></tileset>',
};

/** An LDtk layer of 3 by 2 cells of 2 pixels. */
export const ldtkLayer = (__type, rest = {}) => ({
  __identifier: __type,
  __type,
  __cWid: 3,
  __cHei: 2,
  __gridSize: 2,
  ...rest,
});

export const ldtkLevel = (identifier, rest = {}) => ({
  identifier,
  iid: `iid-${identifier}`,
  pxWid: 5,
  pxHei: 4,
  layerInstances: [],
  ...rest,
});

export const ldtkProject = (levels, rest = {}) => ({
  jsonVersion: '1.5.3',
  defaultGridSize: 2,
  defs: {
    layers: [
      {
        uid: 1,
        intGridValues: [
          { value: 2, identifier: 'water', color: '#0000FF' },
          { value: 1, identifier: null, color: '#ff0000' },
        ],
      },
      { uid: 2, parallaxFactorX: 0.25, parallaxFactorY: -0.5, parallaxScaling: false, tilePivotX: 0.5, tilePivotY: 1 },
    ],
    entities: [
      {
        uid: 3,
        renderMode: 'Tile',
        tileRenderMode: 'FitInside',
        tileOpacity: 0.5,
        width: 7,
        height: 8,
        pivotX: 1,
        pivotY: 0,
      },
      { uid: 4, renderMode: 'Ellipse' },
    ],
    tilesets: [
      {
        uid: 5,
        identifier: 'Sheet',
        relPath: 'art/sheet.png',
        tileGridSize: 2,
        __cWid: 3,
        enumTags: [{ enumValueId: 'Solid', tileIds: [1, 4] }],
        customData: [{ tileId: 4, data: 'hot' }],
      },
      { uid: 6, identifier: 'Icons', relPath: null, embedAtlas: 'LdtkIcons', tileGridSize: 16 },
      { uid: 7, identifier: 'Padded', relPath: 'art/sheet.png', tileGridSize: 2, padding: 1, spacing: 1 },
      { uid: 8, identifier: 'Large', relPath: 'art/sheet.png', tileGridSize: 4 },
    ],
  },
  levels,
  ...rest,
});

const field = (__identifier, __type, __value) => ({ __identifier, __type, __value });

/** A level that uses most of the format. */
export const FULL_LEVEL = ldtkLevel('Full', {
  __bgColor: '#AABBCC',
  bgRelPath: 'art/sheet.png',
  __bgPos: { topLeftPx: [1, 0], scale: [2, 0.5], cropRect: [0.5, 0, 2, 4] },
  fieldInstances: [field('music', 'FilePath', 'sound/a.ogg')],
  layerInstances: [
    ldtkLayer('Entities', {
      entityInstances: [
        {
          __identifier: 'Hero',
          iid: 'a',
          defUid: 3,
          px: [3, 4],
          width: 4,
          height: 4,
          __pivot: [0.5, 1],
          __tags: ['actor'],
          __tile: { tilesetUid: 5, x: 2, y: 0, w: 4, h: 2 },
          fieldInstances: [
            field('__proto__', 'Int', 3),
            field('empty', 'String', null),
            field('color', 'Color', '#FF0000'),
            field('items', 'Array<LocalEnum.Item>', ['Key', null]),
            field('path', 'Array<Point>', [{ cx: 1, cy: 2 }]),
            field('friend', 'EntityRef', { entityIid: 'b' }),
            field('icon', 'Tile', { tilesetUid: 5, x: 0, y: 2, w: 2, h: 2 }),
          ],
        },
        { __identifier: 'Mark', iid: 'b', defUid: 4, px: [0, 0], __tile: { tilesetUid: 6, x: 0, y: 0, w: 16, h: 16 } },
      ],
    }),
    ldtkLayer('Tiles', {
      layerDefUid: 2,
      __tilesetDefUid: 5,
      __tilesetRelPath: 'art/sheet.png',
      __opacity: 0.5,
      visible: false,
      __pxTotalOffsetX: 1,
      __pxTotalOffsetY: -1,
      gridTiles: [
        { px: [0, 0], src: [2, 0], f: 1 },
        { px: [0, 0], src: [2, 2], f: 2 },
        { px: [2, 0], src: [0, 0], f: 0, a: 0.5 },
        { px: [1, 2], src: [0, 0], f: 0 },
        { px: [0, 2], src: [4, 0], f: 0 },
        { px: [4, 2], src: [4, 2], f: 3 },
      ],
    }),
    ldtkLayer('IntGrid', { layerDefUid: 1, intGridCsv: [1, 0, 2, 0, 0, 9] }),
  ],
});
