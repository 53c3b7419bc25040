import { MorphWeight } from '../../../components/animation/morph-weight.js';
import { Transform } from '../../../components/transform.js';
import { BOX } from '../../../engine/collections/bvh.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import type { World } from '../../../engine/world/world.js';
import type { Deformer } from '../../graphics/skinning/deformer.js';
import type { Segment } from '../../spatial/static-tree.js';
import { Space } from '../../transform/world-space.js';
import { type SkinExtents, skinExtentsOf } from './skin-extents.js';
import type { SphereTest } from './sphere-test.js';
import { rayIntersectsBox } from './triangles.js';

/** A deformer with its refs resolved, since reading them for each ray would cost more than the test. */
interface Skeleton {
  readonly extents: SkinExtents;
  /** The entity of each of `extents.joints`, or 0 once it is gone; and of each morph target's weight. */
  readonly joints: Int32Array;
  readonly weights: Int32Array;
  readonly epoch: number;
}

/**
 * Rejects a skinned or morphed mesh without posing it. A vertex is a weighted mean of points that each lie in a sphere
 * about a joint, so any convex volume that contains those spheres contains the mesh.
 */
export class SkinBounds {
  private readonly world: World;
  private readonly spheres: SphereTest;
  private readonly parent: Uint32Array;
  private readonly morphWeights: Float64Array;
  private readonly radii: Float32Array;
  /** By entity, in the space of the skeleton's root: its maximum distance, and its maximum scale. */
  private readonly offsets: Float64Array;
  private readonly maxScales: Float64Array;
  /** The pass over a skeleton that those are valid for. */
  private readonly measuredIn: Float64Array;
  private passes = 0;
  private readonly skeletons = new WeakMap<Deformer, Skeleton>();
  /** By entity, 1 if a skeleton names it. The epoch grows when such an id may have come to mean something else. */
  private readonly isJoint: Uint8Array;
  private epoch = 0;
  private readonly chain: Entity[] = [];
  private readonly box = new Float64Array(BOX);

  constructor(world: World, spheres: SphereTest) {
    const slots = world.capacity + 1;
    this.world = world;
    this.spheres = spheres;
    this.parent = world.store(Transform).parent;
    this.morphWeights = world.store(MorphWeight).value;
    this.radii = new Float32Array(slots);
    this.offsets = new Float64Array(slots);
    this.maxScales = new Float64Array(slots);
    this.measuredIn = new Float64Array(slots);
    this.isJoint = new Uint8Array(slots);
    // An id with no Transform bounds nothing, so a dead joint is safe until its id is used again.
    world.observe(Transform, {
      add: (entity) => {
        this.epoch += this.isJoint[entity];
        this.isJoint[entity] = 0;
      },
    });
  }

  /** A distance before which the ray that `spheres` is aimed along cannot hit a mesh; -1 if it cannot at all. */
  entry(entity: Entity, deformer: Deformer): number {
    const { spheres, radii, parent } = this;
    const skeleton = this.skeletonOf(deformer);
    let root = entity;
    if (deformer.joints.length === 0) radii[root] = skeleton.extents.restRadius + this.morphOf(skeleton);
    else {
      root = skeleton.extents.convex ? (skeleton.joints[0] ?? 0) : 0;
      for (let depth = 0; root !== 0 && !this.measure(root, skeleton); depth++)
        root = depth < radii.length ? parent[root] : 0;
      if (root === 0) return 0;
    }
    return spheres.intersects(root, radii) ? spheres.entry : -1;
  }

  /**
   * Whether a segment intersects the box around the joints' posed spheres. That is tighter than `entry`, and slower.
   */
  intersects(deformer: Deformer, { origin, direction, limit }: Segment): boolean {
    const { world, box } = this;
    const skeleton = this.skeletonOf(deformer);
    const { extents, joints } = skeleton;
    if (deformer.joints.length === 0 || !extents.convex) return true;
    const morph = this.morphOf(skeleton);
    box.fill(Infinity, 0, 3).fill(-Infinity, 3);
    for (let i = 0; i < joints.length; i++) {
      if (!world.has(joints[i], Transform)) return true;
      const { radius, maxScale } = extents.joints[i];
      const m = world.resource(Space).affine(joints[i]);
      for (let axis = 0, row = 0; axis < 3; axis++, row += 4) {
        const half = (radius + maxScale * morph) * Math.sqrt(m[row] ** 2 + m[row + 1] ** 2 + m[row + 2] ** 2);
        box[axis] = Math.min(box[axis], m[row + 3] - half);
        box[3 + axis] = Math.max(box[3 + axis], m[row + 3] + half);
      }
    }
    return rayIntersectsBox(origin, direction, limit, box, 0);
  }

  private skeletonOf(deformer: Deformer): Skeleton {
    const cached = this.skeletons.get(deformer);
    if (cached?.epoch === this.epoch && cached.extents.version === deformer.geometry.version) return cached;
    const extents = skinExtentsOf(deformer);
    const joints = Int32Array.from(extents.joints, ({ index }) => deformer.joints[index].entity);
    for (const joint of joints) this.isJoint[joint] = 1;
    const weights = Int32Array.from(deformer.weights, ({ entity }) => entity);
    const skeleton = { extents, joints, weights, epoch: this.epoch };
    this.skeletons.set(deformer, skeleton);
    return skeleton;
  }

  /** The farthest that the morph targets now move any vertex. */
  private morphOf({ weights, extents: { targets } }: Skeleton): number {
    let sum = 0;
    for (let i = 0; i < targets.length; i++) sum += Math.abs(this.morphWeights[weights[i]]) * targets[i];
    return sum;
  }

  /**
   * Writes a skeleton's bounding radius about `root`, for any rotations. Returns false if a joint is not below `root`.
   */
  private measure(root: Entity, skeleton: Skeleton): boolean {
    const { spheres, parent, offsets, maxScales, measuredIn, chain } = this;
    const { joints, extents } = skeleton;
    const morph = this.morphOf(skeleton);
    const pass = ++this.passes;
    offsets[root] = 0;
    maxScales[root] = 1;
    measuredIn[root] = pass;
    let boundingRadius = 0;
    for (let i = 0; i < joints.length; i++) {
      const joint = joints[i];
      let depth = 0;
      for (let at = joint; measuredIn[at] !== pass; at = parent[at]) {
        if (at === 0 || depth === measuredIn.length) return false;
        chain[depth++] = at;
      }
      while (depth > 0) {
        const at = chain[--depth];
        offsets[at] = offsets[parent[at]] + maxScales[parent[at]] * spheres.offsetOf(at);
        maxScales[at] = maxScales[parent[at]] * spheres.maxScaleOf(at);
        measuredIn[at] = pass;
      }
      const { radius, maxScale } = extents.joints[i];
      boundingRadius = Math.max(boundingRadius, offsets[joint] + maxScales[joint] * (radius + maxScale * morph));
    }
    this.radii[root] = boundingRadius;
    return true;
  }
}
