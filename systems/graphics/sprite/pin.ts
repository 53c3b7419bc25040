import type { Entity } from '../../../engine/ecs/schema/field.js';
import { type PixelGrid, ROUNDING_BIAS } from '../../camera/pixel-grid.js';

/** The pixel that a quad is snapped from: its entity's; or for a part of a billboard, a whole number from the billboard's. */
export class Pin {
  readonly grid: PixelGrid;
  private entity: Entity = 0;
  /** In pixels. */
  private readonly shift = new Float64Array(2);

  constructor(grid: PixelGrid) {
    this.grid = grid;
  }

  to(entity: Entity): this {
    this.entity = entity;
    this.shift[0] = this.shift[1] = 0;
    return this;
  }

  /** Pins a part by its turned matrix, at `at` in `m`, and its billboard's, at `rootAt` in `roots`. */
  within(root: Entity, m: ArrayLike<number>, at: number, roots: ArrayLike<number>, rootAt: number): this {
    this.entity = root;
    for (let axis = 0, row = 3; axis < 2; axis++, row += 4)
      this.shift[axis] = Math.round((m[at + row] - roots[rootAt + row]) * this.grid.scale[axis] + ROUNDING_BIAS);
    return this;
  }

  /** Its position in the world. */
  originOn(axis: number): number {
    return (this.grid.pixelOf(this.entity, axis) + this.shift[axis]) / this.grid.scale[axis];
  }

  /** As `PixelGrid.centreOf`. */
  centreOn(axis: number, offset: number, pixels: number): number {
    return this.grid.centreOf(this.entity, axis, offset, pixels) + this.shift[axis] / this.grid.scale[axis];
  }
}
