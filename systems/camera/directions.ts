import type { View } from './view.js';

/** An orthographic view has one direction, which would make a sky one colour. It gets those of a 60 degree view. */
const ORTHOGRAPHIC_SLOPE = /* @__PURE__ */ Math.tan(Math.PI / 6);

/** The 3x3 matrix, by columns, from (x, y, 1) to a direction in the world, where -1 and 1 are the edges of a view. */
export function screenDirections({ right, up, forward, slope, aspect }: View): number[] {
  const halfHeight = slope || ORTHOGRAPHIC_SLOPE;
  return [...right.map((value) => value * halfHeight * aspect), ...up.map((value) => value * halfHeight), ...forward];
}
