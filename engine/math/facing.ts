import { AFFINE } from './affine.js';
import type { Vec3 } from './vectors.js';

/** The axes of a viewer, of unit length. */
export interface Viewer {
  readonly right: Readonly<Vec3>;
  readonly up: Readonly<Vec3>;
  readonly forward: Readonly<Vec3>;
}

/** Turns billboards to face a viewer. Each keeps its position and its scale, and loses its rotation. */
export class Facing {
  /** The affine transform that `turn` last made. */
  readonly matrix = new Float64Array(AFFINE);
  /** The billboard's new X, Y and Z: first for one that is parallel to the view, and then for an upright one. */
  private readonly axes = new Float64Array(18);
  private readonly relative = new Float64Array(4);

  aim({ right, up, forward }: Viewer): this {
    const { axes } = this;
    for (let i = 0; i < 3; i++) {
      axes[i] = right[i];
      axes[3 + i] = up[i];
      axes[6 + i] = -forward[i];
    }
    // From straight above there is no level direction to the viewer, but its own right is level.
    const isLevel = Math.hypot(forward[0], forward[2]) > 1e-4;
    const x = isLevel ? -forward[2] : right[0];
    const z = isLevel ? forward[0] : right[2];
    const length = Math.hypot(x, z);
    axes[9] = axes[17] = x / length;
    axes[11] = z / length;
    axes[13] = 1;
    axes[15] = -z / length;
    return this;
  }

  /**
   * Makes the matrix of a billboard, or of a descendant that turns with it. `m` holds both world matrices, at `root` and `at`.
   * The signs of the billboard's own scale, from `scaleAt` in `scales`, still flip it.
   */
  turn(
    m: ArrayLike<number>,
    root: number,
    at: number,
    scales: ArrayLike<number>,
    scaleAt: number,
    upright: boolean,
  ): Float64Array {
    const { matrix, axes, relative } = this;
    for (let row = 0; row < AFFINE; row += 4) {
      matrix[row] = matrix[row + 1] = matrix[row + 2] = 0;
      matrix[row + 3] = m[root + row + 3];
    }
    for (let axis = 0; axis < 3; axis++) {
      const x = m[root + axis];
      const y = m[root + 4 + axis];
      const z = m[root + 8 + axis];
      const length = Math.sqrt(x * x + y * y + z * z) * (scales[scaleAt + axis] < 0 ? -1 : 1);
      const to = (upright ? 9 : 0) + axis * 3;
      if (at === root) {
        for (let i = 0; i < 3; i++) matrix[i * 4 + axis] = axes[to + i] * length;
      } else if (length !== 0) {
        // How far each of the descendant's axes, and its offset, reach along this axis of the billboard.
        for (let i = 0; i < 3; i++) relative[i] = x * m[at + i] + y * m[at + 4 + i] + z * m[at + 8 + i];
        relative[3] = x * (m[at + 3] - m[root + 3]) + y * (m[at + 7] - m[root + 7]) + z * (m[at + 11] - m[root + 11]);
        for (let i = 0; i < AFFINE; i++) matrix[i] += (axes[to + (i >> 2)] * relative[i & 3]) / length;
      }
    }
    return matrix;
  }
}
