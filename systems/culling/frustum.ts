import type { View } from '../camera/view.js';

/** A view's six planes in the world, for testing axis-aligned boxes. */
export class Frustum {
  /** For each: a normal that points out of the view, and how far along that from the origin it lies. */
  private readonly planes = new Float64Array(24);

  aim(view: View): void {
    const { halfLimit: half, slope, aspect } = view;
    this.setPlane(0, view, 1, 0, -slope * aspect, half * aspect);
    this.setPlane(4, view, -1, 0, -slope * aspect, half * aspect);
    this.setPlane(8, view, 0, 1, -slope, half);
    this.setPlane(12, view, 0, -1, -slope, half);
    this.setPlane(16, view, 0, 0, -1, -view.near);
    this.setPlane(20, view, 0, 0, 1, view.farLimit);
  }

  /** False only for a box that is wholly outside. */
  intersectsBox(boxes: Float32Array, at: number): boolean {
    const { planes } = this;
    for (let i = 0; i < 24; i += 4) {
      // The corner that is farthest inside.
      const x = planes[i] * boxes[planes[i] > 0 ? at : at + 3];
      const y = planes[i + 1] * boxes[planes[i + 1] > 0 ? at + 1 : at + 4];
      const z = planes[i + 2] * boxes[planes[i + 2] > 0 ? at + 2 : at + 5];
      if (x + y + z > planes[i + 3]) return false;
    }
    return true;
  }

  private setPlane(at: number, view: View, right: number, up: number, forward: number, distance: number): void {
    const { planes } = this;
    planes[at + 3] = distance;
    for (let axis = 0; axis < 3; axis++) {
      planes[at + axis] = right * view.right[axis] + up * view.up[axis] + forward * view.forward[axis];
      planes[at + 3] += planes[at + axis] * view.eye[axis];
    }
  }
}
