import type { Geometry } from '../../../engine/assets/geometry/geometry.js';
import { AFFINE } from '../../../engine/math/affine.js';
import type { Vec3 } from '../../../engine/math/vectors.js';
import type { View } from '../../camera/view.js';
import type { MorphDeltas } from './pose.js';

/**
 * Bounds a geometry in any pose, without posing its vertices. A skinned vertex is a weighted mean of where its joints would each
 * take it, so it lies within the box around each joint's own vertices as that joint carries them.
 */
export class PoseBounds {
  readonly version: number;
  private readonly joints: number;
  /** For each joint, or for the whole of a mesh that has none: the centre and half sizes of its vertices. Negative if it has none. */
  private readonly boxes: Float64Array;
  /** For each morph target, the farthest that it moves a vertex along each axis. */
  private readonly morphs: Float64Array;
  /** How far the weights of a vertex are from summing to 1, at the most. Infinity if they make no mean. */
  private error = 0;
  private readonly padding = new Float64Array(3);

  constructor({ positions, attributes, version }: Geometry, deltas: MorphDeltas | null, joints: number) {
    const boxes = new Float64Array(Math.max(joints, 1) * 6).map((_, i) => (i % 6 < 3 ? Infinity : -Infinity));
    const morphs = new Float64Array((deltas?.targets ?? 0) * 3);
    const include = (box: number, vertex: number): void => {
      for (let axis = 0; axis < 3; axis++) {
        boxes[box * 6 + axis] = Math.min(boxes[box * 6 + axis], positions[vertex * 3 + axis]);
        boxes[box * 6 + 3 + axis] = Math.max(boxes[box * 6 + 3 + axis], positions[vertex * 3 + axis]);
      }
    };
    for (let vertex = 0; vertex < positions.length / 3; vertex++) {
      for (let i = 0; deltas && i < morphs.length; i++)
        morphs[i] = Math.max(morphs[i], Math.abs(deltas.values[deltas.at(vertex, Math.floor(i / 3)) + (i % 3)]));
      if (joints === 0) include(0, vertex);
      let sum = joints === 0 ? 1 : 0;
      for (let i = vertex * 4; joints > 0 && i < vertex * 4 + 4; i++) {
        const weight = attributes.weights?.[i];
        const joint = Math.trunc(attributes.joints?.[i]);
        if (weight === 0) continue;
        sum += weight > 0 && joint >= 0 && joint < joints ? weight : Infinity;
        if (sum < Infinity) include(joint, vertex);
      }
      this.error = Math.max(this.error, Math.abs(sum - 1));
    }
    for (let at = 0; at < boxes.length; at += at % 6 === 2 ? 4 : 1) {
      boxes[at + 3] = (boxes[at + 3] - boxes[at]) / 2;
      boxes[at] += boxes[at + 3];
    }
    this.version = version;
    this.joints = joints;
    this.boxes = boxes;
    this.morphs = morphs;
  }

  /**
   * Writes the centre and half sizes of a box around the vertices of the first `maxJoints` used joints. `pose` is as
   * for `posedPositions`.
   */
  write(pose: Float32Array, maxJoints: number, margin: number, out: Float64Array): void {
    const { joints, boxes, morphs, padding, error } = this;
    padding.fill(0);
    for (let i = 0; i < morphs.length; i++)
      padding[i % 3] += morphs[i] * Math.abs(pose[joints * AFFINE + Math.floor(i / 3)]);
    for (let axis = 0; axis < 3; axis++) {
      let min = joints > 0 ? Infinity : boxes[axis] - boxes[axis + 3] - padding[axis];
      let max = joints > 0 ? -Infinity : boxes[axis] + boxes[axis + 3] + padding[axis];
      for (
        let box = 0, remaining = maxJoints, row = axis * 4;
        box < joints * 6 && remaining > 0;
        box += 6, row += AFFINE
      ) {
        if (boxes[box + 3] < 0) continue;
        remaining--;
        const x = pose[row];
        const y = pose[row + 1];
        const z = pose[row + 2];
        const centre = x * boxes[box] + y * boxes[box + 1] + z * boxes[box + 2] + pose[row + 3];
        const half =
          Math.abs(x) * (boxes[box + 3] + padding[0]) +
          Math.abs(y) * (boxes[box + 4] + padding[1]) +
          Math.abs(z) * (boxes[box + 5] + padding[2]);
        min = Math.min(min, centre - half);
        max = Math.max(max, centre + half);
      }
      out[axis] = (min + max) / 2;
      // Weights that do not sum to 1 scale a vertex about the origin.
      out[axis + 3] = (max - min) / 2 + error * Math.max(-min, max) + margin;
    }
  }
}

/** False only if a transformed box is wholly out of view. It tests the view-aligned box around it. */
export function intersectsView(view: View, m: Float32Array, at: number, box: Float64Array): boolean {
  const { eye, right, up, forward, half, slope, aspect } = view;
  const farthest = extent(m, at, box, eye, forward, 1);
  const height = half + farthest * slope;
  return !(
    farthest < view.near ||
    extent(m, at, box, eye, forward, -1) < -view.farLimit ||
    Math.min(extent(m, at, box, eye, up, 1), extent(m, at, box, eye, up, -1)) < -height ||
    Math.min(extent(m, at, box, eye, right, 1), extent(m, at, box, eye, right, -1)) < -height * aspect
  );
}

/** How far from the eye a box reaches along an axis, or against it, with some slack for rounding. */
function extent(m: Float32Array, at: number, box: Float64Array, eye: Vec3, axis: Vec3, sign: number): number {
  const x = sign * axis[0];
  const y = sign * axis[1];
  const z = sign * axis[2];
  let sum = x * (m[at + 3] - eye[0]) + y * (m[at + 7] - eye[1]) + z * (m[at + 11] - eye[2]) + 1e-5;
  for (let i = 0; i < 3; i++) {
    const along = x * m[at + i] + y * m[at + 4 + i] + z * m[at + 8 + i];
    sum += along * box[i] + Math.abs(along) * (1.002 * box[i + 3] + 1e-6 * Math.abs(box[i]));
  }
  return sum;
}
