import { Mesh } from '../../components/mesh.js';
import { MorphWeight } from '../../components/morph-weight.js';
import type { Entity } from '../../engine/ecs/field.js';
import { defineResource, type EntityRef, type Resource, type World } from '../../engine/ecs/world.js';
import type { Geometry } from '../../engine/geometry/geometry.js';
import { AFFINE, invert, multiply, setIdentity } from '../../engine/math/affine.js';
import { boundsOf } from '../../engine/math/vectors.js';
import type { View } from '../camera/view.js';
import type { Appearance, MaterialHook, ShaderPart } from '../drawables/appearance.js';
import { Drawables } from '../drawables/list.js';
import { Posed, type Shape } from '../drawables/shapes.js';
import { Rendering } from '../render/renderer.js';
import { Poses, type PoseTable } from '../transform/poses.js';
import { Space } from '../transform/world-space.js';
import { PoseBounds, reachesView } from './bounds.js';
import vertex from './deform.glsl';
import { type MorphDeltas, posedPositions } from './pose.js';

/** What bends one entity's mesh. */
export interface Deformer {
  readonly geometry: Geometry;
  readonly joints: readonly EntityRef[];
  /** For each joint, the affine transform from the mesh into its space. */
  readonly inverseBinds: Float32Array;
  readonly deltas: MorphDeltas | null;
  /** The entities with its targets' MorphWeights. */
  readonly weights: readonly EntityRef[];
}

/** A deformer, and what is kept of its results. */
interface Instance {
  readonly deformer: Deformer;
  /** Its pose in the frame, which every view shares; and the version of the poses that it is from. */
  readonly drawn: Float32Array;
  drawnIn: number;
  /** Its shape in the last pose that was asked for. */
  last: { readonly pose: Float32Array; readonly shape: Shape } | null;
}

/** Bends meshes by joints and morph targets: on the GPU to draw them, and on the CPU only when their shape is asked for. */
export class DeformerSet implements MaterialHook {
  private readonly world: World;
  private readonly poses: PoseTable;
  private readonly weights: Float64Array;
  private readonly all = new Map<Entity, Instance>();
  private readonly parts = new Map<string, ShaderPart>();
  /** By the number of joints. */
  private readonly bounds = new WeakMap<Geometry, PoseBounds[]>();
  private readonly box = new Float64Array(6);
  private readonly matrix = new Float64Array(AFFINE);
  private readonly inverse = new Float64Array(AFFINE);

  constructor(world: World) {
    this.world = world;
    this.poses = world.resource(Poses);
    this.weights = world.store(MorphWeight).value;
    world.observe(Mesh, { remove: (entity) => this.all.delete(entity) });
    world.resource(Posed).shapeOf = (entity) => this.shapeOf(entity);
    if (world.resource(Rendering)) world.resource(Drawables).styler.hooks.push(this);
  }

  add(entity: Entity, deformer: Deformer): void {
    const drawn = new Float32Array(deformer.joints.length * AFFINE + deformer.weights.length);
    this.all.set(entity, { deformer, drawn, drawnIn: -1, last: null });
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
      extras: { at: 'POSE_AT', texels: joints * 3 + Math.ceil(targets / 4), write: this.writeDrawn },
    };
    this.parts.set(name, part);
    parts.push(part);
    if (deformer.deltas)
      maps.push({ name: 'morphDeltas', texture: deformer.deltas, content: 'data', alone: true, ofMesh: true });
  }

  /** It bends only the geometry that it was made for. */
  private of(entity: Entity, geometry: Geometry | null): Instance | undefined {
    const instance = this.all.get(entity);
    return instance?.deformer.geometry === geometry ? instance : undefined;
  }

  private readonly writeDrawn = (entity: Entity, out: Float32Array, at: number): void =>
    out.set(this.inFrame(entity).drawn, at);

  private readonly isInView = (entity: Entity, view: View, reach: number): boolean => {
    const { deformer, drawn } = this.inFrame(entity);
    const { geometry, deltas, joints } = deformer;
    const known = this.bounds.get(geometry) ?? [];
    if (known[joints.length]?.version !== geometry.version) {
      known[joints.length] = new PoseBounds(geometry, deltas, joints.length);
      this.bounds.set(geometry, known);
    }
    known[joints.length].write(drawn, reach, this.box);
    return reachesView(view, this.poses.matrices, entity * AFFINE, this.box);
  };

  private inFrame(entity: Entity): Instance {
    const instance = this.all.get(entity) as Instance;
    if (instance.drawnIn !== this.poses.version) this.writePose(entity, instance.deformer, true, instance.drawn);
    instance.drawnIn = this.poses.version;
    return instance;
  }

  private shapeOf(entity: Entity): Shape | undefined {
    const instance = this.of(entity, this.world.store(Mesh).geometry[entity]);
    if (!instance) return undefined;
    const { deformer, last } = instance;
    const { geometry, deltas, joints } = deformer;
    const pose = new Float32Array(instance.drawn.length);
    this.writePose(entity, deformer, false, pose);
    if (last?.pose.every((value, i) => value === pose[i])) return last.shape;
    const positions = posedPositions(geometry, deltas, joints.length, pose);
    const shape = { mesh: { ...geometry.mesh, positions }, bounds: boundsOf(positions) };
    instance.last = { pose, shape };
    return shape;
  }

  /** Writes each joint's transform within the mesh's space, and the morph weights: as the frame shows them, or as the stores stand. */
  private writePose(
    entity: Entity,
    { joints, inverseBinds, weights }: Deformer,
    drawn: boolean,
    out: Float32Array,
  ): void {
    const { inverse, matrix } = this;
    const { matrices } = this.poses;
    const space = this.world.resource(Space);
    for (let k = 0; k < AFFINE; k++) matrix[k] = matrices[entity * AFFINE + k];
    if (!invert(inverse, drawn ? matrix : space.affine(entity))) inverse.fill(0);
    for (let i = 0, at = 0; i < joints.length; i++, at += AFFINE) {
      const joint = joints[i].entity;
      // A joint that has been despawned leaves its part of the mesh as it was bound.
      if (joint === 0) setIdentity(out, at);
      else {
        multiply(out, at, drawn ? matrices : space.affine(joint), drawn ? joint * AFFINE : 0, inverseBinds, at);
        multiply(out, at, inverse, 0, out, at);
      }
    }
    for (let i = 0; i < weights.length; i++) out[joints.length * AFFINE + i] = this.weights[weights[i].entity];
  }
}

/** A world's deformers. */
export const Deformers: Resource<DeformerSet> = defineResource('Deformers', (world) => new DeformerSet(world));
