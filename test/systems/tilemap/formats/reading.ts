import { loadAsset } from '../../../../engine/assets/loading/load-asset.js';
import { readTileMap } from '../../../../systems/tilemap/formats/table.js';

/** Reads a map from a path, or from `{ file, others }`. */
export const read = (from, { level, ...options } = {}) =>
  loadAsset('read', from, { ...options, cache: false }, [], (file) => readTileMap(file, { level }));
