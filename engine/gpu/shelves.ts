/** Where a rectangle was put. */
export interface Spot {
  readonly x: number;
  readonly y: number;
  readonly page: number;
}

interface Shelf {
  readonly y: number;
  readonly page: number;
  readonly height: number;
  used: number;
}

/**
 * Packs rectangles into square pages in rows. Its cost for each is the number of rows, so thousands of small textures
 * can arrive within one frame, and given the tallest first it wastes little.
 */
export class Shelves {
  private readonly size: number;
  private readonly shelves: Shelf[] = [];
  /** For each page, the height that its shelves take. */
  private readonly filled: number[];

  constructor(size: number, pages: number) {
    this.size = size;
    this.filled = new Array<number>(pages).fill(0);
  }

  /** Returns null if there is no room. */
  place(width: number, height: number): Spot | null {
    if (width > this.size) return null;
    let best: Shelf | undefined;
    for (const shelf of this.shelves) {
      if (shelf.height >= height && shelf.used + width <= this.size && (!best || shelf.height < best.height))
        best = shelf;
    }
    const page = this.filled.findIndex((filled) => filled + height <= this.size);
    if (page >= 0 && (!best || best.height > height * 2)) {
      best = { y: this.filled[page], page, height, used: 0 };
      this.filled[page] += height;
      this.shelves.push(best);
    }
    if (!best) return null;
    best.used += width;
    return { x: best.used - width, y: best.y, page: best.page };
  }
}
