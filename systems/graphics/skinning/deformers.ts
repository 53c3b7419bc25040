import { MorphWeight } from '../../../components/animation/morph-weight.js';
import { Mesh } from '../../../components/mesh.js';
import type { Geometry } from '../../../engine/assets/geometry/geometry.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import { AFFINE, invert, setIdentity } from '../../../engine/math/affine.js';
import { boundsOf } from '../../../engine/math/vectors.js';
import { defineResource, type Resource, type World } from '../../../engine/world/world.js';
import type { View } from '../../camera/view.js';
import type { Appearance, MaterialHook, ShaderPart } from '../../drawables/appearance.js';
import { Drawables } from '../../drawables/list.js';
import { Posed, type Shape } from '../../drawables/shapes.js';
import { Rendering } from '../../render/renderer.js';
import { Poses, type PoseTable } from '../../transform/poses.js';
import { Space } from '../../transform/world-space.js';
import { intersectsView, PoseBounds } from './bounds.js';
import vertex from './deform.glsl';
import { DeformedMeshes, type Deformer } from './deformer.js';
import { posedPositions, setJoint } from './pose.js';

/** A deformer, and what is kept of its results. */
interface Instance {
  readonly deformer: Deformer;
  /** Its pose in the frame, which every view shares; and the version of the poses that it is from. */
  readonly framePose: Float32Array;
  frameVersion: number;
  /** The entities of its joints, and the epoch that they were looked up in. */
  readonly joints: Int32Array;
  epoch: number;
  /** Its shape in the last pose that was asked for. */
  last: { readonly pose: Float32Array; readonly shape: Shape; readonly version: number } | null;
}

/** Applies skinning and morph targets: on the GPU for drawing, and on the CPU only when a mesh's shape is queried. */
export class DeformerSet implements MaterialHook {
  private readonly world: World;
  private readonly poses: PoseTable;
  private readonly weights: Float64Array;
  private readonly all = new Map<Entity, Instance>();
  private readonly parts = new Map<string, ShaderPart>();
  /** By the number of joints. */
  private readonly bounds = new WeakMap<Geometry, PoseBounds[]>();
  /** By entity, 1 if it has been a joint. The epoch grows when such an id may have come to mean something else. */
  private readonly isJoint: Uint8Array;
  private epoch = 0;
  private readonly box = new Float64Array(6);
  private readonly matrix = new Float64Array(AFFINE);
  private readonly inverse = new Float64Array(AFFINE);

  constructor(world: World) {
    this.world = world;
    this.poses = world.resource(Poses);
    this.weights = world.store(MorphWeight).value;
    this.isJoint = new Uint8Array(world.capacity + 1);
    this.poses.hierarchy.watch((entity) => {
      this.epoch += this.isJoint[entity];
    });
    world.observe(Mesh, { remove: (entity) => this.all.delete(entity) });
    world.resource(Posed).shapeOf = (entity) => this.shapeOf(entity);
    if (world.resource(Rendering)) world.resource(Drawables).resolver.hooks.push(this);
  }

  add(entity: Entity, deformer: Deformer): void {
    const framePose = new Float32Array(deformer.joints.length * AFFINE + deformer.weights.length);
    const joints = new Int32Array(deformer.joints.length);
    this.all.set(entity, { deformer, framePose, frameVersion: -1, joints, epoch: -1, last: null });
    this.world.resource(DeformedMeshes).set(entity, deformer);
  }

  dependency(entity: Entity): unknown {
    return this.all.has(entity) ? Number.NaN : null;
  }

  style(entity: Entity, { geometry, maps, parts }: Appearance): void {
    const deformer = this.of(entity, geometry)?.deformer;
    if (!deformer) return;
    const [joints, targets] = [deformer.joints.length, deformer.weights.length];
    const name = `deform ${joints} ${targets}`;
    const part = this.parts.get(name) ?? {
      name,
      defines: ['DEFORM', `JOINTS ${joints}`, `TARGETS ${targets}`],
      vertex,
      ofMesh: true,
      isInView: this.isInView,
      extras: { at: 'POSE_AT', texels: joints * 3 + Math.ceil(targets / 4), write: this.writeFramePose },
    };
    this.parts.set(name, part);
    parts.push(part);
    if (deformer.deltas)
      maps.push({ name: 'morphDeltas', texture: deformer.deltas, content: 'data', alone: true, ofMesh: true });
  }

  /** A deformer applies only to the geometry that it was made for. */
  private of(entity: Entity, geometry: Geometry | null): Instance | undefined {
    const instance = this.all.get(entity);
    return instance?.deformer.geometry === geometry ? instance : undefined;
  }

  private readonly writeFramePose = (entity: Entity, out: Float32Array, at: number): void =>
    out.set(this.updateFramePose(entity).framePose, at);

  private readonly isInView = (entity: Entity, view: View, reach: number): boolean => {
    const { deformer, framePose } = this.updateFramePose(entity);
    const { geometry, deltas, joints } = deformer;
    const cached = this.bounds.get(geometry) ?? [];
    if (cached[joints.length]?.version !== geometry.version) {
      cached[joints.length] = new PoseBounds(geometry, deltas, joints.length);
      this.bounds.set(geometry, cached);
    }
    const bounds = cached[joints.length];
    const { box } = this;
    const { matrices } = this.poses;
    // Early out: one joint's box in view is enough.
    bounds.write(framePose, 1, reach, box);
    if (intersectsView(view, matrices, entity * AFFINE, box)) return true;
    bounds.write(framePose, joints.length, reach, box);
    return intersectsView(view, matrices, entity * AFFINE, box);
  };

  /** Works out an entity's pose as the frame shows it, once for all views. */
  private updateFramePose(entity: Entity): Instance {
    const { inverse, matrix } = this;
    const { matrices, hierarchy, version } = this.poses;
    const instance = this.all.get(entity) as Instance;
    const { deformer, framePose, joints } = instance;
    if (instance.frameVersion === version) return instance;
    for (let k = 0; k < AFFINE; k++) matrix[k] = matrices[entity * AFFINE + k];
    if (!invert(inverse, matrix)) inverse.fill(0);
    for (let i = 0; i < joints.length; i++) {
      // The hierarchy does not report the despawning of an entity with no Transform.
      if (instance.epoch !== this.epoch || !hierarchy.hasTransform(joints[i])) {
        joints[i] = deformer.joints[i].entity;
        this.isJoint[joints[i]] = 1;
      }
      if (joints[i] === 0) setIdentity(framePose, i * AFFINE);
      else setJoint(framePose, i * AFFINE, inverse, matrices, joints[i] * AFFINE, deformer.inverseBinds);
    }
    this.writeWeights(deformer, framePose);
    instance.frameVersion = version;
    instance.epoch = this.epoch;
    return instance;
  }

  private shapeOf(entity: Entity): Shape | undefined {
    const instance = this.of(entity, this.world.store(Mesh).geometry[entity]);
    if (!instance) return undefined;
    const { deformer, last } = instance;
    const { geometry, deltas, joints } = deformer;
    const pose = new Float32Array(instance.framePose.length);
    this.writeLivePose(entity, deformer, pose);
    if (last?.version === geometry.version && last.pose.every((value, i) => value === pose[i])) return last.shape;
    const positions = posedPositions(geometry, deltas, joints.length, pose);
    const shape = { mesh: { ...geometry.mesh, positions }, bounds: boundsOf(positions) };
    instance.last = { pose, shape, version: geometry.version };
    return shape;
  }

  /** Writes a pose from the current store values, with no interpolation. */
  private writeLivePose(entity: Entity, deformer: Deformer, out: Float32Array): void {
    const { inverse } = this;
    const space = this.world.resource(Space);
    if (!invert(inverse, space.affine(entity))) inverse.fill(0);
    for (const [i, { entity: joint }] of deformer.joints.entries()) {
      // A joint that has been despawned leaves its part of the mesh as it was bound.
      if (joint === 0) setIdentity(out, i * AFFINE);
      else setJoint(out, i * AFFINE, inverse, space.affine(joint), 0, deformer.inverseBinds);
    }
    this.writeWeights(deformer, out);
  }

  private writeWeights({ joints, weights }: Deformer, out: Float32Array): void {
    for (let i = 0; i < weights.length; i++) out[joints.length * AFFINE + i] = this.weights[weights[i].entity];
  }
}

/** A world's deformers. */
export const Deformers: Resource<DeformerSet> = defineResource('Deformers', (world) => new DeformerSet(world));
