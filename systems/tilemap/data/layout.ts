import type { Vec2 } from '../../../engine/math/vectors.js';
import type { Rect } from './grid.js';
import type { MapData } from './map-data.js';

/** Called with a cell, and the top left of its box. */
export type CellVisitor = (x: number, y: number, left: number, top: number) => void;

/** Where a grid's cells lie, in the editor's pixels, with +y down. The rounding of odd sizes is Tiled's. */
export abstract class Layout {
  /** The box of one cell. */
  readonly width: number;
  readonly height: number;
  /** Whether cells have six neighbours, and not four. */
  readonly hexagonal: boolean = false;
  /** Whether a rectangle of cells is a parallelogram. */
  readonly linear: boolean = true;

  constructor(width: number, height: number) {
    this.width = width;
    this.height = height;
  }

  /** The top left of a cell's box. */
  abstract corner(x: number, y: number): Vec2;

  abstract cellAt(pixelX: number, pixelY: number): Vec2;

  /** A cell's outline, clockwise from within its box. */
  abstract outline(): Vec2[];

  /** The box around a rectangle of cells. */
  abstract boxOf(cells: Rect): Rect;

  /** Visits in drawing order the cells of `bounds` whose boxes touch an area, and perhaps a few more. */
  abstract each(area: Rect, bounds: Rect, visit: CellVisitor): void;

  centre(x: number, y: number): Vec2 {
    const [left, top] = this.corner(x, y);
    return [left + this.width / 2, top + this.height / 2];
  }

  /** From the coordinates that objects have in the file. */
  project(x: number, y: number): Vec2 {
    return [x, y];
  }

  /** To and from axial coordinates, in which every cell's neighbours have the same offsets. */
  toAxial(x: number, y: number): Vec2 {
    return [x, y];
  }

  fromAxial(u: number, v: number): Vec2 {
    return [u, v];
  }
}

/** The first and last of the cells from `start` whose boxes, `step` apart and `size` long, reach an interval. */
function span(from: number, length: number, step: number, size: number, start: number, count: number): Vec2 {
  return [
    Math.max(start, Math.floor((from - size) / step) + 1),
    Math.min(start + count - 1, Math.ceil((from + length) / step) - 1),
  ];
}

class Orthogonal extends Layout {
  private readonly order: MapData['renderOrder'];

  constructor([width, height]: Vec2, order: MapData['renderOrder']) {
    super(width, height);
    this.order = order;
  }

  corner(x: number, y: number): Vec2 {
    return [x * this.width, y * this.height];
  }

  cellAt(pixelX: number, pixelY: number): Vec2 {
    return [Math.floor(pixelX / this.width), Math.floor(pixelY / this.height)];
  }

  outline(): Vec2[] {
    return cornersOf(this.width, this.height);
  }

  boxOf({ x, y, width, height }: Rect): Rect {
    return { x: x * this.width, y: y * this.height, width: width * this.width, height: height * this.height };
  }

  each(area: Rect, bounds: Rect, visit: CellVisitor): void {
    const { width, height, order } = this;
    const [left, right] = span(area.x, area.width, width, width, bounds.x, bounds.width);
    const [top, bottom] = span(area.y, area.height, height, height, bounds.y, bounds.height);
    const [leftwards, upwards] = [order.startsWith('left'), order.endsWith('up')];
    for (let row = 0; row <= bottom - top; row++) {
      const y = upwards ? bottom - row : top + row;
      for (let column = 0; column <= right - left; column++) {
        const x = leftwards ? right - column : left + column;
        visit(x, y, x * width, y * height);
      }
    }
  }
}

class Isometric extends Layout {
  /** The x of the top corner of cell (0, 0). */
  private readonly origin: number;

  constructor([width, height]: Vec2, rows: number) {
    super(width, height);
    this.origin = Math.floor((rows * width) / 2);
  }

  corner(x: number, y: number): Vec2 {
    return [this.origin + ((x - y - 1) * this.width) / 2, ((x + y) * this.height) / 2];
  }

  cellAt(pixelX: number, pixelY: number): Vec2 {
    const [across, down] = [(pixelX - this.origin) / this.width, pixelY / this.height];
    return [Math.floor(down + across), Math.floor(down - across)];
  }

  outline(): Vec2[] {
    return hexagon(this.width, this.height, 0, false);
  }

  boxOf({ x, y, width, height }: Rect): Rect {
    return {
      x: this.origin + Math.trunc(((x - y - height) * this.width) / 2),
      y: Math.trunc(((x + y) * this.height) / 2),
      width: Math.floor(((width + height) * this.width) / 2),
      height: Math.floor(((width + height) * this.height) / 2),
    };
  }

  each(area: Rect, bounds: Rect, visit: CellVisitor): void {
    const { width, height, origin } = this;
    const rows = bounds.width + bounds.height - 1;
    // On the screen, a row is the cells with one x + y, and a column those with one x - y.
    const [top, bottom] = span(area.y, area.height, height / 2, height, bounds.x + bounds.y, rows);
    const firstColumn = bounds.x - bounds.y - bounds.height + 1;
    const [left, right] = span(area.x - origin + width / 2, area.width, width / 2, width, firstColumn, rows);
    for (let row = top; row <= bottom; row++) {
      const first = Math.max(Math.ceil((row + left) / 2), bounds.x, row - bounds.y - bounds.height + 1);
      const last = Math.min(Math.floor((row + right) / 2), bounds.x + bounds.width - 1, row - bounds.y);
      for (let x = first; x <= last; x++)
        visit(x, row - x, Math.round(origin + ((2 * x - row - 1) * width) / 2), Math.round((row * height) / 2));
    }
  }

  override project(x: number, y: number): Vec2 {
    return [this.origin + ((x - y) * this.width) / this.height / 2, (x + y) / 2];
  }
}

/** Every other row, or column, is shifted by half a cell. A staggered map's diamonds are hexagons with two sides of 0. */
class Staggered extends Layout {
  override readonly hexagonal: boolean;
  override readonly linear: boolean = false;
  /** Whether it is the columns that are shifted. */
  private readonly columns: boolean;
  /** 1 if the even ones are shifted. */
  private readonly even: number;
  private readonly side: number;
  /** The distance between the rows or columns that alternate. */
  private readonly pitch: number;

  constructor([width, height]: Vec2, { orientation, staggerAxis, staggerIndex, hexSide }: MapData) {
    super(Math.max(2, width & ~1), Math.max(2, height & ~1));
    this.hexagonal = orientation === 'hexagonal';
    this.columns = staggerAxis === 'x';
    this.even = Number(staggerIndex === 'even');
    this.side = this.hexagonal ? hexSide : 0;
    this.pitch = Math.max(1, Math.trunc(((this.columns ? this.width : this.height) - this.side) / 2) + this.side);
  }

  corner(x: number, y: number): Vec2 {
    const { width, height, pitch } = this;
    return this.columns ? [x * pitch, (y + this.shift(x) / 2) * height] : [(x + this.shift(y) / 2) * width, y * pitch];
  }

  cellAt(pixelX: number, pixelY: number): Vec2 {
    const { columns, pitch, side } = this;
    const [along, across, length, breadth] = columns
      ? [pixelY, pixelX, this.height, this.width]
      : [pixelX, pixelY, this.width, this.height];
    let line = Math.floor(across / pitch);
    const inLine = along / length - this.shift(line) / 2;
    // Beside the pointed end of this line's cell lie the cells of the line before.
    if (across - line * pitch < Math.abs(inLine - Math.floor(inLine) - 0.5) * (breadth - side)) line--;
    const cell = Math.floor(along / length - this.shift(line) / 2);
    return columns ? [line, cell] : [cell, line];
  }

  outline(): Vec2[] {
    return hexagon(this.width, this.height, this.side, this.columns);
  }

  boxOf({ x, y, width, height }: Rect): Rect {
    const { pitch, side } = this;
    return this.columns
      ? {
          x: x * pitch,
          y: y * this.height,
          width: width * pitch + pitch - side,
          height: (height + (width > 1 ? 0.5 : 0)) * this.height,
        }
      : {
          x: x * this.width,
          y: y * pitch,
          width: (width + (height > 1 ? 0.5 : 0)) * this.width,
          height: height * pitch + pitch - side,
        };
  }

  each(area: Rect, bounds: Rect, visit: CellVisitor): void {
    const { width, height, pitch, columns } = this;
    const [left, right] = span(area.x, area.width, columns ? pitch : width, 1.5 * width, bounds.x, bounds.width);
    const [top, bottom] = span(area.y, area.height, columns ? height : pitch, 1.5 * height, bounds.y, bounds.height);
    for (let y = top; y <= bottom; y++) {
      if (!columns) for (let x = left; x <= right; x++) visit(x, y, (x + this.shift(y) / 2) * width, y * pitch);
      else
        for (let shift = 0; shift < 2; shift++)
          for (let x = left + (this.shift(left) ^ shift); x <= right; x += 2)
            visit(x, y, x * pitch, (y + shift / 2) * height);
    }
  }

  override toAxial(x: number, y: number): Vec2 {
    const [cell, line] = this.columns ? [y, x] : [x, y];
    const u = cell + Math.ceil((line - this.even) / 2);
    return [u, line - u];
  }

  override fromAxial(u: number, v: number): Vec2 {
    const line = u + v;
    const cell = u - Math.ceil((line - this.even) / 2);
    return this.columns ? [line, cell] : [cell, line];
  }

  private shift(line: number): number {
    return (line & 1) ^ this.even;
  }
}

/** The corners of a box at the origin, clockwise from its top left. */
export function cornersOf(width: number, height: number): Vec2[] {
  return [
    [0, 0],
    [width, 0],
    [width, height],
    [0, height],
  ];
}

/** A hexagon with a point at the top, or else a side. With sides of 0 it is a diamond. */
function hexagon(width: number, height: number, side: number, flatTop: boolean): Vec2[] {
  if (flatTop)
    return hexagon(height, width, side, false)
      .map(([x, y]): Vec2 => [y, x])
      .reverse();
  const [upper, lower] = [(height - side) / 2, (height + side) / 2];
  const points: Vec2[] = [
    [width / 2, 0],
    [width, upper],
    [width, lower],
    [width / 2, height],
    [0, lower],
    [0, upper],
  ];
  return side > 0 ? points : points.filter((_, i) => i % 3 !== 2);
}

/** The layout of a map, or of one of its layers that has another cell size. */
export function layoutOf(map: MapData, cellSize: Vec2 = map.cellSize): Layout {
  if (map.orientation === 'orthogonal') return new Orthogonal(cellSize, map.renderOrder);
  return map.orientation === 'isometric' ? new Isometric(cellSize, map.rows) : new Staggered(cellSize, map);
}
