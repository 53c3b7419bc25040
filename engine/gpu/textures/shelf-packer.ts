/** A rectangle of a page. */
export interface PackedRect {
  readonly x: number;
  readonly y: number;
  readonly page: number;
  readonly width: number;
  readonly height: number;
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
export class ShelfPacker {
  readonly size: number;
  private readonly shelves: Shelf[] = [];
  private readonly vacant: PackedRect[] = [];
  /** For each page, the height that its shelves take. */
  private readonly filled: number[];

  constructor(size: number, pages: number) {
    this.size = size;
    this.filled = new Array<number>(pages).fill(0);
  }

  get pages(): number {
    return this.filled.length;
  }

  addPage(): void {
    this.filled.push(0);
  }

  /** Returns a spot of at least this size, or null if there is no room. */
  place(width: number, height: number): PackedRect | null {
    const reusable = this.vacant.findIndex(
      (spot) => spot.width >= width && spot.height >= height && spot.width * spot.height <= 2 * width * height,
    );
    if (reusable >= 0) return this.vacant.splice(reusable, 1)[0];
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
    return { x: best.used - width, y: best.y, page: best.page, width, height };
  }

  /** Offers a spot to later rectangles of about its size. */
  vacate(spot: PackedRect): void {
    this.vacant.push(spot);
  }
}
