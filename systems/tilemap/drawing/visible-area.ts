import type { Rect } from '../data/grid.js';

// Polygons of x and y in turn. Each of the frustum's six planes adds at most one corner to a rectangle.
let polygon = /* @__PURE__ */ new Float64Array(24);
let clipped = /* @__PURE__ */ new Float64Array(24);

/**
 * The box around the part of a rectangle that is in view, or undefined if none is. `clip` takes its plane to clip space:
 * a column for x, one for y and one for the origin. The rectangle is clipped by Sutherland and Hodgman's method, so any
 * camera and any transform will do.
 */
export function visibleArea({ x, y, width, height }: Rect, clip: ArrayLike<number>): Rect | undefined {
  let count = 4;
  for (let i = 0; i < 4; i++) {
    polygon[2 * i] = i === 1 || i === 2 ? x + width : x;
    polygon[2 * i + 1] = i > 1 ? y + height : y;
  }
  for (let plane = 0; plane < 6; plane++) {
    const axis = plane >> 1;
    const sign = plane & 1 ? -1 : 1;
    const a = clip[3] + sign * clip[axis];
    const b = clip[7] + sign * clip[4 + axis];
    const c = clip[11] + sign * clip[8 + axis];
    let kept = 0;
    for (let i = 0, last = 2 * count - 2; i < 2 * count; last = i, i += 2) {
      const before = a * polygon[last] + b * polygon[last + 1] + c;
      const here = a * polygon[i] + b * polygon[i + 1] + c;
      if (before >= 0 !== here >= 0)
        for (let k = 0; k < 2; k++)
          clipped[kept++] = polygon[last + k] + ((polygon[i + k] - polygon[last + k]) * before) / (before - here);
      if (here >= 0) for (let k = 0; k < 2; k++) clipped[kept++] = polygon[i + k];
    }
    [polygon, clipped] = [clipped, polygon];
    count = kept / 2;
  }
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  for (let i = 0; i < 2 * count; i += 2) {
    left = Math.min(left, polygon[i]);
    right = Math.max(right, polygon[i]);
    top = Math.min(top, polygon[i + 1]);
    bottom = Math.max(bottom, polygon[i + 1]);
  }
  return right > left && bottom > top ? { x: left, y: top, width: right - left, height: bottom - top } : undefined;
}
