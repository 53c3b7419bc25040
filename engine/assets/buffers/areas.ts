import { checkNumber } from '../../base/checks.js';
import { invalid, WindhoverError } from '../../base/errors.js';
import type { Vec2 } from '../../math/vectors.js';
import type { Area } from '../textures/texture.js';
import type { Shape } from './contents.js';

/** A position or a size in a buffer: one number, or [x, y] in a 2D buffer. */
export type Extent = number | Readonly<Vec2>;

/** Something that has items in rows: a buffer or an image. */
export interface Grid {
  readonly label: string;
  readonly shape: Shape;
}

/** Checks a buffer's size. */
export function shapeOf(size: Extent): Shape {
  const isPair = Array.isArray(size) && size.length === 2;
  if (!isPair && typeof size !== 'number') throw invalid("A buffer's size", 'a length or [width, height]', size);
  const [width, height = 1] = [size]
    .flat()
    .map((side) => checkNumber("A buffer's size", side, { min: 0, integer: true }));
  return { width, height, dimensions: isPair ? 2 : 1 };
}

/** Checks a position or a size for a grid, and returns it as a pair. In one dimension, the second is `row`. */
export function pairOf({ label, shape }: Grid, name: string, value: Extent, row: 0 | 1): Vec2 {
  const parts = [value].flat();
  if (parts.length === shape.dimensions && parts.every(Number.isInteger)) return [parts[0], parts[1] ?? row];
  throw invalid(`${name} in the ${label}`, shape.dimensions === 1 ? 'a whole number' : 'two whole numbers', value);
}

/** Returns the area at a position, if all of it is inside a grid. `what` names the fields, for the error message. */
export function areaIn({ label, shape }: Grid, [x, y]: Vec2, [width, height]: Vec2, what: string): Area {
  if (Math.min(x, y, width, height) >= 0 && x + width <= shape.width && y + height <= shape.height)
    return { x, y, width, height };
  const [size, position] = shape.dimensions === 1 ? [width, x] : [`${width}x${height}`, `(${x}, ${y})`];
  throw new WindhoverError('index-out-of-range', `${what}: ${size} items at ${position} do not fit in the ${label}.`);
}

/** The index of an item, given as an index or as a position in a 2D buffer. */
export function indexIn(grid: Grid, at: Extent): number {
  const { width, height } = grid.shape;
  const [x, y] = typeof at === 'number' ? [at, 0] : pairOf(grid, 'A place', at, 0);
  if (Number.isInteger(x) && x >= 0 && y >= 0 && y < height && x < (typeof at === 'number' ? width * height : width))
    return y * width + x;
  throw new WindhoverError('index-out-of-range', `The ${grid.label} has no item at ${[at].flat().join(', ')}.`);
}
