// The tile map workload: three layers of 16-pixel tiles, as a Tiled file, under a camera that never stops.
import { HEIGHT, random, WIDTH } from './workload.js';

export const TILE = 16;
const COLUMNS = 8;

/** The share of each layer's cells that hold a tile. */
export const LAYERS = { ground: 1, details: 0.4, tops: 0.1 };

/** Cells repeat at this distance, so that a map of any size starts with the same view. */
const PERIOD = 50;

/** 64 tiles, each with a black bar of its own, so that the covered pixels tell which tile is where. */
export function tilesetImage() {
  const image = Object.assign(document.createElement('canvas'), { width: COLUMNS * TILE, height: COLUMNS * TILE });
  const context = image.getContext('2d');
  for (let i = 0; i < COLUMNS ** 2; i++) {
    const [column, row] = [i % COLUMNS, Math.floor(i / COLUMNS)];
    context.fillStyle = `hsl(${(i * 360) / COLUMNS ** 2} 80% 55%)`;
    context.fillRect(column * TILE, row * TILE, TILE, TILE);
    context.fillStyle = '#000';
    context.fillRect(column * TILE + column, row * TILE + row, 8, 8);
  }
  return image;
}

export function tiledJson(side) {
  const next = random();
  const layers = Object.entries(LAYERS).map(([name, share]) => {
    const pattern = Array.from({ length: PERIOD ** 2 }, () => (next() < share ? 1 + Math.floor(next() * 64) : 0));
    const cell = (_, i) => pattern[(Math.floor(i / side) % PERIOD) * PERIOD + ((i % side) % PERIOD)];
    const data = Array.from({ length: side * side }, cell);
    return { type: 'tilelayer', name, width: side, height: side, x: 0, y: 0, opacity: 1, visible: true, data };
  });
  const sizes = { tilewidth: TILE, tileheight: TILE };
  const sheet = { image: 'tiles.png', imagewidth: COLUMNS * TILE, imageheight: COLUMNS * TILE, margin: 0, spacing: 0 };
  const tilesets = [{ firstgid: 1, name: 'tiles', columns: COLUMNS, tilecount: COLUMNS ** 2, ...sizes, ...sheet }];
  return { type: 'map', orientation: 'orthogonal', width: side, height: side, ...sizes, tilesets, layers };
}

/** The view's top left in a frame. It moves 4 pixels across and 3 down, and bounces off the map's edges. It is `wide` times the canvas each way. */
export function scrollAt(frame, side, wide) {
  const bounce = (distance, room) => room - Math.abs((distance % (2 * room)) - room);
  return [bounce(4 * frame, side * TILE - wide * WIDTH), bounce(3 * frame, side * TILE - wide * HEIGHT)];
}
