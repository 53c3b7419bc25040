// The flipbook workload: sprites that each loop one row of a sheet, from a moment of their own.
import { random, spritePositions } from './workload.js';

export const FPS = 12;

/** The sheet has this many rows, of this many frames, of this many pixels a side. */
export const SIDE = 8;

/** A bar grows from frame to frame, so the pixels that a sprite covers tell which frame it shows. */
export function sheetImage() {
  const image = Object.assign(document.createElement('canvas'), { width: SIDE * SIDE, height: SIDE * SIDE });
  const context = image.getContext('2d');
  for (let row = 0; row < SIDE; row++) {
    context.fillStyle = `hsl(${(row * 360) / SIDE} 80% 55%)`;
    for (let frame = 0; frame < SIDE; frame++) context.fillRect(frame * SIDE + 2, row * SIDE, SIDE - 4, frame + 1);
  }
  return image;
}

/** `x` and `y` are whole pixels from the top left, and `played` is in frames. */
export function flipbooks(n) {
  const next = random(2);
  return spritePositions(n).map(([x, y], i) => ({
    x: Math.floor(x),
    y: Math.floor(y),
    row: i % SIDE,
    played: next() * SIDE,
  }));
}
