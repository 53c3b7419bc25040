import { PNG } from 'pngjs';
import { expect } from 'vitest';
import { loadAsset } from '../../../../engine/assets/loading/load-asset.js';
import { TILE_ID } from '../../../../systems/tilemap/data/grid.js';
import { readTileMap } from '../../../../systems/tilemap/formats/table.js';

/** Reads a map from a path, or from `{ file, others }`. */
export const read = (from, { level, ...options } = {}) =>
  loadAsset('read', from, { ...options, cache: false }, [], (file) => readTileMap(file, { level }));

/** Reads the first of some files, given by their paths, as if their folder had been dropped on the page. */
export function readFiles(files, options = {}) {
  const others = Object.entries(files).map(([path, content]) => {
    const data = typeof content === 'string' || ArrayBuffer.isView(content) ? content : JSON.stringify(content);
    return Object.assign(new File([data], path.split('/').at(-1)), { webkitRelativePath: path });
  });
  return read({ file: others[0], others }, options);
}

/** A PNG file from a function of x and y. By default each texel's red and green are its x and y. */
export function png(width, height, texel = (x, y) => [x, y, 0, 255]) {
  const image = new PNG({ width, height });
  for (let i = 0; i < width * height; i++) image.data.set(texel(i % width, Math.floor(i / width)), i * 4);
  return PNG.sync.write(image);
}

/** The cells of a grid within a rectangle, as rows. */
export const rowsOf = (grid, { x, y, width, height }) =>
  Array.from({ length: height }, (_, row) =>
    Array.from({ length: width }, (_, column) => grid.get(x + column, y + row)),
  );

/** The tileset and the tile of a GID. */
export function tileOf(map, gid) {
  const id = gid & TILE_ID;
  const tileset = map.tilesets.findLast(({ firstId }) => firstId <= id);
  return { tileset, ...tileset?.tile(id - tileset.firstId) };
}

/** A map with each tileset's first tiles in place of its function, so that two can be compared. */
export const comparable = (map) => ({
  ...map,
  tilesets: map.tilesets.map(({ tile, ...rest }) => ({
    ...rest,
    tiles: Array.from({ length: 12 }, (_, id) => tile(id)),
  })),
});

export const allLayers = ({ layers }) => layers.flatMap((layer) => (layer.kind === 'group' ? allLayers(layer) : layer));

/** The GIDs in a map that name no tile, or a tile that reaches outside its image. */
export function strayTiles(map) {
  const gids = new Set();
  for (const layer of allLayers(map)) {
    layer.tiles?.each((gid) => gids.add(gid));
    for (const { tile } of layer.loose ?? layer.objects ?? []) if (tile) gids.add(tile);
  }
  return [...gids].filter((gid) => {
    const { rect, image } = tileOf(map, gid);
    return !rect || (image && (rect.x + rect.width > image.pixels.width || rect.y + rect.height > image.pixels.height));
  });
}

/** Matches one of our errors. */
export const failure = (code, text) => ({ name: 'WindhoverError', code, message: expect.stringContaining(text) });
