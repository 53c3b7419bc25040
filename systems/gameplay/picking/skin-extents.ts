import type { Geometry } from '../../../engine/assets/geometry/geometry.js';
import { AFFINE } from '../../../engine/math/affine.js';
import type { Deformer } from '../../graphics/skinning/deformer.js';
import { boundingRadius } from './bounding-radius.js';

/** How far a geometry's vertices are from what moves them. It does not depend on the pose. */
export interface SkinExtents {
  readonly version: number;
  readonly inverseBinds: Float32Array;
  /** The bounding radius of the geometry at rest. */
  readonly restRadius: number;
  /**
   * Each joint that influences a vertex: its farthest vertex in joint space, and the maximum scale of its inverse bind
   * matrix.
   */
  readonly joints: readonly { readonly index: number; readonly radius: number; readonly maxScale: number }[];
  /** For each morph target, the farthest that it moves a vertex. */
  readonly targets: readonly number[];
  /** Whether each vertex is a weighted mean over its joints. An edit can make it otherwise. */
  readonly convex: boolean;
}

/** Radii are taken this much larger, since a pose is rounded to 32 bits in the space of the mesh, which may be far away. */
const RADIUS_MARGIN = 1.02;

const cache = new WeakMap<Geometry, SkinExtents[]>();

/** The extents for a deformer. Copies of one model share them. */
export function skinExtentsOf(deformer: Deformer): SkinExtents {
  const { geometry, inverseBinds } = deformer;
  const list = cache.get(geometry) ?? [];
  for (const extents of list) {
    const isSame = extents.inverseBinds === inverseBinds || extents.inverseBinds.length + inverseBinds.length === 0;
    if (isSame && extents.version === geometry.version) return extents;
  }
  const extents = measure(deformer);
  cache.set(geometry, [...list.filter(({ version }) => version === geometry.version), extents]);
  return extents;
}

function measure({ geometry, inverseBinds: binds, joints, deltas }: Deformer): SkinExtents {
  const { positions, attributes, version } = geometry;
  const radii = joints.map(() => -1);
  const targets = new Array<number>(deltas?.targets ?? 0).fill(0);
  let convex = attributes.joints?.length === (positions.length / 3) * 4 && attributes.weights !== undefined;
  for (let vertex = 0; vertex < positions.length / 3; vertex++) {
    for (let target = 0; deltas && target < targets.length; target++)
      targets[target] = Math.max(targets[target], lengthAt(deltas.values, deltas.at(vertex, target)));
    let total = 0;
    for (let i = vertex * 4; convex && i < vertex * 4 + 4; i++) {
      const joint = attributes.joints[i];
      const weight = attributes.weights[i];
      total += weight;
      convex = weight >= 0 && joint in radii;
      if (convex && weight > 0) radii[joint] = Math.max(radii[joint], distanceIn(binds, joint, positions, vertex));
    }
    convex &&= Math.abs(total - 1) < 1e-6;
  }
  const maxScaleOf = (joint: number): number =>
    Math.hypot(...[0, 4, 8].map((row) => lengthAt(binds, joint * AFFINE + row)));
  return {
    version,
    inverseBinds: binds,
    restRadius: boundingRadius(geometry.bounds),
    joints: radii.flatMap((radius, index) =>
      radius < 0 ? [] : [{ index, radius: radius * RADIUS_MARGIN, maxScale: maxScaleOf(index) }],
    ),
    targets,
    convex,
  };
}

function lengthAt(values: Float32Array, at: number): number {
  return Math.sqrt(values[at] ** 2 + values[at + 1] ** 2 + values[at + 2] ** 2);
}

/** How far a vertex is from a joint, in that joint's space. */
function distanceIn(binds: Float32Array, joint: number, positions: Float32Array, vertex: number): number {
  let squared = 0;
  for (let row = joint * AFFINE, v = vertex * 3; row < (joint + 1) * AFFINE; row += 4) {
    const part =
      binds[row] * positions[v] +
      binds[row + 1] * positions[v + 1] +
      binds[row + 2] * positions[v + 2] +
      binds[row + 3];
    squared += part * part;
  }
  return Math.sqrt(squared);
}
