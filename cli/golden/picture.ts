import { PNG } from 'pngjs';
import { checkNumber } from '../../harness.js';

/** A drawn frame. */
export class Picture {
  readonly width: number;
  readonly height: number;
  /** sRGB red, green and blue and straight alpha, row by row from the top left. */
  readonly data: Uint8Array;
  /** The same, as a PNG file. */
  readonly png: Uint8Array;

  /** @internal */
  constructor(png: Uint8Array) {
    ({ width: this.width, height: this.height, data: this.data } = PNG.sync.read(Buffer.from(png)));
    this.png = png;
  }

  /** A pixel's red, green, blue and alpha, from 0 to 255. */
  at(x: number, y: number): [number, number, number, number] {
    const column = checkNumber("A pixel's x", Math.floor(x), { min: 0, max: this.width - 1 });
    const row = checkNumber("A pixel's y", Math.floor(y), { min: 0, max: this.height - 1 });
    const at = (row * this.width + column) * 4;
    return [this.data[at], this.data[at + 1], this.data[at + 2], this.data[at + 3]];
  }
}
