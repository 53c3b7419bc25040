import type { Entity } from '../../../engine/ecs/schema/field.js';
import { AFFINE } from '../../../engine/math/affine.js';
import type { World } from '../../../engine/world/world.js';
import type { PixelGrid } from '../../camera/pixel-grid.js';
import type { View } from '../../camera/view.js';
import { Pins } from '../../graphics/sprite/snapping.js';
import { Poses } from '../../transform/poses.js';
import type { Rect } from '../data/grid.js';

/** How a layer's plane lies in a view. One serves each layer in turn. All its sums are in 64 bits, so a far corner of a large map is exact. */
export class LayerView {
  /** From the layer's pixels, with +y down, to clip space: a column for x, one for y and one for the origin. */
  readonly clip = new Float64Array(12);
  /** What it is sorted by. */
  depth = 0;
  /** The same, to world space from the eye. */
  private readonly fromEye = new Float64Array(12);
  private readonly matrices: Float32Array;
  private readonly pixels: PixelGrid;
  private view!: View;

  constructor(world: World) {
    this.matrices = world.resource(Poses).matrices;
    this.pixels = world.resource(Pins).grid;
  }

  /** Starts on a view. */
  begin(view: View): void {
    this.view = view;
    if (view.grid[0] > 0) this.pixels.align(view);
  }

  /** Takes a layer, and the map that it is in, whose cells are within `box`. */
  aim(layer: Entity, map: Entity, box: Rect): void {
    const { view, matrices: m, fromEye, clip, pixels } = this;
    const { eye, grid, clipFromWorld } = view;
    for (let axis = 0, row = layer * AFFINE; axis < 3; axis++, row += 4) {
      fromEye[axis] = m[row];
      fromEye[4 + axis] = -m[row + 1];
      fromEye[8 + axis] = (axis < 2 && grid[0] > 0 ? pixels.centreOf(layer, axis, 0, 0) : m[row + 3]) - eye[axis];
    }
    fromEye[11] = 1;
    for (let column = 0; column < 12; column += 4)
      for (let row = 0; row < 4; row++) {
        let sum = 0;
        for (let i = 0; i < 4; i++) sum += clipFromWorld[4 * i + row] * fromEye[column + i];
        clip[column + row] = sum;
      }
    this.depth = this.depthOf(layer * AFFINE, map * AFFINE, box);
  }

  /** Writes the 4x4 matrices for positions that are measured from a pixel of the layer. */
  matricesFrom(x: number, y: number, clipFromBatch: Float32Array, eyeFromBatch: Float32Array): void {
    moveOrigin(this.clip, x, y, clipFromBatch);
    moveOrigin(this.fromEye, x, y, eyeFromBatch);
  }

  /**
   * The depth of the map's farthest corner, in the layer's plane. So what stands on a tilted map is drawn after it, and a
   * layer's offset never changes its place among the others.
   */
  private depthOf(layer: number, map: number, { x, y, width, height }: Rect): number {
    const { matrices: m, view } = this;
    const { eye, forward } = view;
    let [across, down, normal, origin, lift, length] = [0, 0, 0, 0, 0, 0];
    for (let axis = 0, row = 0; axis < 3; axis++, row += 4) {
      across += m[map + row] * forward[axis];
      down -= m[map + row + 1] * forward[axis];
      normal += m[map + row + 2] * forward[axis];
      origin += (m[map + row + 3] - eye[axis]) * forward[axis];
      lift += (m[layer + row + 3] - m[map + row + 3]) * m[map + row + 2];
      length += m[map + row + 2] ** 2;
    }
    const farthest = Math.max(across * x, across * (x + width)) + Math.max(down * y, down * (y + height));
    return origin + farthest + (length && (normal * lift) / length);
  }
}

function moveOrigin(columns: Float64Array, x: number, y: number, out: Float32Array): void {
  for (let i = 0; i < 4; i++) {
    out[i] = columns[i];
    out[4 + i] = columns[4 + i];
    out[12 + i] = columns[i] * x + columns[4 + i] * y + columns[8 + i];
  }
}
