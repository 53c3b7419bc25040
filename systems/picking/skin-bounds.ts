import { MorphWeight } from '../../components/morph-weight.js';
import { Transform } from '../../components/transform.js';
import type { Entity } from '../../engine/ecs/field.js';
import type { World } from '../../engine/ecs/world.js';
import { BOX } from '../../engine/math/bvh.js';
import type { Deformer } from '../deform/deformers.js';
import type { Segment } from '../spatial/static-tree.js';
import { Space } from '../transform/world-space.js';
import { type SkinExtents, skinExtentsOf } from './skin-extents.js';
import type { SphereTest } from './sphere-test.js';
import { rayMeetsBox } from './triangles.js';

/**
 * Rejects a skinned or morphed mesh without posing it. A vertex is a weighted mean of points that each lie in a sphere about a
 * joint, so whatever is convex and holds those spheres holds the mesh.
 */
export class SkinBounds {
  private readonly world: World;
  private readonly spheres: SphereTest;
  private readonly parent: Uint32Array;
  private readonly morphWeights: Float64Array;
  private readonly reaches: Float32Array;
  /** By entity, in the space of the skeleton's root: the farthest that it can be, and the most that it lengthens a vector. */
  private readonly offsets: Float64Array;
  private readonly stretches: Float64Array;
  /** The pass over a skeleton that those hold for. */
  private readonly measuredIn: Float64Array;
  private passes = 0;
  private readonly chain: Entity[] = [];
  private readonly box = new Float64Array(BOX);

  constructor(world: World, spheres: SphereTest) {
    const slots = world.capacity + 1;
    this.world = world;
    this.spheres = spheres;
    this.parent = world.store(Transform).parent;
    this.morphWeights = world.store(MorphWeight).value;
    this.reaches = new Float32Array(slots);
    this.offsets = new Float64Array(slots);
    this.stretches = new Float64Array(slots);
    this.measuredIn = new Float64Array(slots);
  }

  /** A distance before which the ray that `spheres` is aimed along cannot hit a mesh; -1 if it cannot at all. It reads no rotation. */
  entry(entity: Entity, deformer: Deformer): number {
    const { spheres, reaches, parent } = this;
    const extents = skinExtentsOf(deformer);
    const morph = this.morphOf(deformer, extents);
    let root = entity;
    if (deformer.joints.length === 0) reaches[root] = extents.reach + morph;
    else {
      if (!extents.convex) return 0;
      root = deformer.joints[0].entity;
      for (let depth = 0; root !== 0 && !this.measure(root, deformer, extents, morph); depth++)
        root = depth < reaches.length ? parent[root] : 0;
      if (root === 0) return 0;
    }
    return spheres.meets(root, reaches) ? spheres.entry : -1;
  }

  /** Whether a segment meets the box around the joints' spheres as they are posed. That is tighter than `entry`, and dearer. */
  meets(deformer: Deformer, { origin, direction, limit }: Segment): boolean {
    const { box } = this;
    const { joints } = deformer;
    const extents = skinExtentsOf(deformer);
    if (joints.length === 0 || !extents.convex) return true;
    const morph = this.morphOf(deformer, extents);
    box.fill(Infinity, 0, 3).fill(-Infinity, 3);
    for (const { index, radius, stretch } of extents.joints) {
      if (!joints[index].alive) return true;
      const m = this.world.resource(Space).affine(joints[index].entity);
      for (let axis = 0, row = 0; axis < 3; axis++, row += 4) {
        const half = (radius + stretch * morph) * Math.sqrt(m[row] ** 2 + m[row + 1] ** 2 + m[row + 2] ** 2);
        box[axis] = Math.min(box[axis], m[row + 3] - half);
        box[3 + axis] = Math.max(box[3 + axis], m[row + 3] + half);
      }
    }
    return rayMeetsBox(origin, direction, limit, box, 0);
  }

  /** The farthest that the morph targets now move any vertex. */
  private morphOf({ weights }: Deformer, { targets }: SkinExtents): number {
    let sum = 0;
    for (let i = 0; i < targets.length; i++) sum += Math.abs(this.morphWeights[weights[i].entity]) * targets[i];
    return sum;
  }

  /** Writes the reach of a skeleton about `root`, and returns false if a joint is not below that. */
  private measure(root: Entity, { joints }: Deformer, extents: SkinExtents, morph: number): boolean {
    const { spheres, parent, offsets, stretches, measuredIn, chain } = this;
    const pass = ++this.passes;
    offsets[root] = 0;
    stretches[root] = 1;
    measuredIn[root] = pass;
    let reach = 0;
    for (const { index, radius, stretch } of extents.joints) {
      const joint = joints[index].entity;
      let depth = 0;
      for (let at = joint; measuredIn[at] !== pass; at = parent[at]) {
        if (at === 0 || depth === measuredIn.length) return false;
        chain[depth++] = at;
      }
      while (depth > 0) {
        const at = chain[--depth];
        offsets[at] = offsets[parent[at]] + stretches[parent[at]] * spheres.offsetOf(at);
        stretches[at] = stretches[parent[at]] * spheres.stretchOf(at);
        measuredIn[at] = pass;
      }
      reach = Math.max(reach, offsets[joint] + stretches[joint] * (radius + stretch * morph));
    }
    this.reaches[root] = reach;
    return true;
  }
}
