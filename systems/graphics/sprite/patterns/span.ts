import { cycle } from '../../../../engine/math/cycle.js';

/** How a texture lies along one axis of a sprite: a border, a middle that is stretched or repeated, and a border. */
export class Span {
  /** The sprite's length. Distances are in its own units, from the texture's left or top. */
  length = 1;
  /** Where the middle starts and ends, as texture coordinates. */
  low = 0;
  high = 1;
  /** The length of the whole texture, at the scale of the borders. */
  unit = 1;
  /** The length of one copy of the middle, and how far into a copy the middle starts. */
  period = 1;
  shift = 0;
  tiled = false;
  /** Whether the middle goes on past both ends. Such a span has no borders. */
  endless = false;
  /** Whether every other copy is mirrored. */
  mirrored = false;

  /** The distances at which the middle starts and ends. */
  get start(): number {
    return this.low * this.unit;
  }

  get end(): number {
    return this.length - (1 - this.high) * this.unit;
  }

  /** How many copies of the middle lie before a distance. */
  copiesAt(distance: number): number {
    return (distance - this.start + this.shift) / this.period;
  }

  /** The texture coordinate at a distance, as pattern.fragment.glsl finds it; NaN outside the sprite. */
  coordinateAt(distance: number): number {
    if (!this.endless) {
      if (!(distance >= 0 && distance < this.length)) return Number.NaN;
      if (distance < this.start) return distance / this.unit;
      if (distance >= this.end) return 1 - (this.length - distance) / this.unit;
    }
    return this.low + (this.high - this.low) * cycle(this.copiesAt(distance), 1, this.mirrored ? 'ping-pong' : 'loop');
  }
}
