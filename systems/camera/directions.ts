import type { View } from './view.js';

/** An orthographic view has one direction, which would make a sky one colour. It gets those of a 60 degree view. */
const FLAT_SLOPE = /* @__PURE__ */ Math.tan(Math.PI / 6);

/** The 3x3 matrix, by columns, from (x, y, 1) to a direction in the world, where -1 and 1 are the edges of a view. */
export function screenDirections({ right, up, forward, slope, aspect }: View): number[] {
  const reach = slope || FLAT_SLOPE;
  return [...right.map((part) => part * reach * aspect), ...up.map((part) => part * reach), ...forward];
}
