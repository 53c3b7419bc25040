import type { View } from '../../../camera/view.js';
import type { Pattern } from './pattern.js';

/** The view is taken this much wider, so that a cropped edge is never in it. */
const MARGIN = 1.01;

/**
 * Finds the part of a pattern's plane that a view can see. Only that is drawn, with coordinates that start near 0, so a
 * sprite of any length keeps the precision of a small one.
 */
export class Crop {
  /** The least distances across and down, and then the greatest. With nothing in view, those are the wrong way round. */
  readonly range = new Float64Array(4);
  /** The frustum's corners, where the bits of an index stand for right, up and far; and how far each is from the plane. */
  private readonly corners = new Float64Array(24);
  private readonly heights = new Float64Array(8);

  aim({ eye, right, up, forward, near, farLimit, halfLimit, slope, aspect }: View): void {
    for (let corner = 0; corner < 8; corner++) {
      const depth = corner & 4 ? farLimit : near;
      const half = (halfLimit + depth * slope) * MARGIN;
      const x = (corner & 1 ? half : -half) * aspect;
      const y = corner & 2 ? half : -half;
      for (let i = 0; i < 3; i++) this.corners[corner * 3 + i] = eye[i] + forward[i] * depth + right[i] * x + up[i] * y;
    }
  }

  /** Fills `range` with the bounds of the points at which the frustum's edges cross the plane. */
  find(pattern: Pattern): void {
    const { range, corners: c, heights } = this;
    const { quad: m } = pattern;
    const normalX = m[4] * m[9] - m[8] * m[5];
    const normalY = m[8] * m[1] - m[0] * m[9];
    const normalZ = m[0] * m[5] - m[4] * m[1];
    for (let i = 0; i < 8; i++)
      heights[i] = (c[i * 3] - m[3]) * normalX + (c[i * 3 + 1] - m[7]) * normalY + (c[i * 3 + 2] - m[11]) * normalZ;
    range[0] = range[1] = Infinity;
    range[2] = range[3] = -Infinity;
    for (let from = 0; from < 8; from++) {
      for (let bit = 1; bit < 8; bit *= 2) {
        const to = from | bit;
        const t = heights[from] / (heights[from] - heights[to]);
        if (!(t >= 0 && t <= 1)) continue;
        const x = c[from * 3] + (c[to * 3] - c[from * 3]) * t;
        const y = c[from * 3 + 1] + (c[to * 3 + 1] - c[from * 3 + 1]) * t;
        const z = c[from * 3 + 2] + (c[to * 3 + 2] - c[from * 3 + 2]) * t;
        for (let axis = 0; axis < 2; axis++) {
          const distance = pattern.distanceOf(axis, x, y, z);
          range[axis] = Math.min(range[axis], distance);
          range[axis + 2] = Math.max(range[axis + 2], distance);
        }
      }
    }
  }
}
