import { loadTileMap } from 'windhover';

/** Tiled's JSON for a map of 16-pixel cells. Its tileset is `tiles.png`, which has `tiles` by id. */
export const tiledMap = (width, height, layers, { tiles = [], tileset = {}, ...rest } = {}) => ({
  type: 'map',
  orientation: 'orthogonal',
  width,
  height,
  tilewidth: 16,
  tileheight: 16,
  tilesets: [{ firstgid: 1, name: 'tiles', image: 'tiles.png', tilewidth: 16, tileheight: 16, tiles, ...tileset }],
  layers: layers.map((layer) => (layer.data ? { type: 'tilelayer', width, height, ...layer } : layer)),
  ...rest,
});

export const objectLayer = (name, objects, rest = {}) => ({
  type: 'objectgroup',
  name,
  objects: objects.map((object, i) => ({ id: i + 1, ...object })),
  ...rest,
});

const TYPES = { boolean: 'bool', number: 'float', string: 'string' };

/** Custom properties. A value of `{ id }` refers to an object. */
export const properties = (values) =>
  Object.entries(values).map(([name, value]) => ({
    name,
    type: TYPES[typeof value] ?? 'object',
    value: value.id ?? value,
  }));

/** Loads that JSON, with images by name. */
export const loadTiled = (json, images, options = {}) =>
  loadTileMap(
    [
      new File([JSON.stringify(json)], 'map.tmj'),
      ...Object.entries(images).map(([name, png]) => new File([png], name)),
    ],
    options,
  );
