import type { Area } from '../../assets/textures/texture.js';

/** The items of a buffer that have still to be uploaded. */
export class DirtyItems {
  private readonly flags: Uint8Array;
  /** The range that holds them all. */
  private start = Infinity;
  private end = 0;

  constructor(length: number) {
    this.flags = new Uint8Array(length);
  }

  add(start: number, end: number): void {
    this.flags.fill(1, start, end);
    this.start = Math.min(this.start, start);
    this.end = Math.max(this.end, end);
  }

  /**
   * Clears the dirty set, and returns it as rectangles in rows of this width. If those would be more than `max`, gaps are
   * filled.
   */
  take(width: number, max: number): Area[] {
    const { flags, start, end } = this;
    if (end === 0) return [];
    let areas = this.areas(width);
    if (areas.length > max) {
      flags.fill(1, start, end);
      areas = this.areas(width);
    }
    flags.fill(0, start, end);
    this.start = Infinity;
    this.end = 0;
    return areas;
  }

  private areas(width: number): Area[] {
    const flags = this.flags.subarray(0, this.end);
    const areas: { -readonly [K in keyof Area]: number }[] = [];
    for (let first = flags.indexOf(1, this.start); first >= 0; ) {
      const [x, y] = [first % width, Math.floor(first / width)];
      let end = first;
      while (end < (y + 1) * width && flags[end] === 1) end++;
      const last = areas.at(-1);
      if (last?.x === x && last.width === end - first && last.y + last.height === y) last.height++;
      else areas.push({ x, y, width: end - first, height: 1 });
      first = flags.indexOf(1, end);
    }
    return areas;
  }
}
