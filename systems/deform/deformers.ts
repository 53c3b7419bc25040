import { Mesh } from '../../components/mesh.js';
import { MorphWeight } from '../../components/morph-weight.js';
import type { Entity } from '../../engine/ecs/field.js';
import { defineResource, type EntityRef, type Resource, type World } from '../../engine/ecs/world.js';
import type { Geometry } from '../../engine/geometry/geometry.js';
import { AFFINE, applyParent, invert, setIdentity } from '../../engine/math/affine.js';
import { boundsOf } from '../../engine/math/vectors.js';
import type { Appearance, ShaderPart } from '../drawables/appearance.js';
import { Drawables } from '../drawables/list.js';
import { Posed, type Shape } from '../drawables/shapes.js';
import { Rendering } from '../render/renderer.js';
import { Poses } from '../transform/poses.js';
import { Space } from '../transform/world-space.js';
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

/** Bends meshes by joints and morph targets: on the GPU to draw them, and on the CPU only when their shape is asked for. */
export class DeformerSet {
  private readonly world: World;
  private readonly all = new Map<Entity, Deformer>();
  private readonly shapes = new WeakMap<Deformer, { pose: Float32Array; shape: Shape }>();
  private readonly parts = new Map<string, ShaderPart>();
  private readonly inverse = new Float64Array(AFFINE);
  /** A copy of one world matrix. A view of it would be garbage for each joint in each frame. */
  private readonly drawn = new Float64Array(AFFINE);

  constructor(world: World) {
    this.world = world;
    world.observe(Mesh, { remove: (entity) => this.all.delete(entity) });
    world.resource(Posed).shapeOf = (entity) => this.shapeOf(entity);
    if (world.resource(Rendering))
      world.resource(Drawables).stylists.push((entity, appearance) => this.style(entity, appearance));
  }

  add(entity: Entity, deformer: Deformer): void {
    this.all.set(entity, deformer);
  }

  /** It bends only the geometry that it was made for. */
  private of(entity: Entity, geometry: Geometry | null): Deformer | undefined {
    const deformer = this.all.get(entity);
    return deformer?.geometry === geometry ? deformer : undefined;
  }

  private style(entity: Entity, { geometry, maps, parts, style }: Appearance): void {
    const deformer = this.of(entity, geometry);
    if (!deformer) return;
    const [joints, targets] = [deformer.joints.length, deformer.weights.length];
    const name = `deform ${joints} ${targets}`;
    const { matrices } = this.world.resource(Poses);
    const drawnAt = (member: Entity): Float64Array => {
      for (let k = 0; k < AFFINE; k++) this.drawn[k] = matrices[member * AFFINE + k];
      return this.drawn;
    };
    const write = (mesh: Entity, out: Float32Array, at: number): void => this.writePose(mesh, drawnAt, out, at);
    const part = this.parts.get(name) ?? {
      name,
      defines: ['DEFORM', `JOINTS ${joints}`, `TARGETS ${targets}`],
      vertex,
      ofMesh: true,
      extras: { at: 'POSE_AT', texels: joints * 3 + Math.ceil(targets / 4), write },
    };
    this.parts.set(name, part);
    parts.push(part);
    if (deformer.deltas)
      maps.push({ name: 'morphDeltas', texture: deformer.deltas, content: 'data', alone: true, ofMesh: true });
    style.reach = Infinity;
  }

  private shapeOf(entity: Entity): Shape | undefined {
    const deformer = this.of(entity, this.world.store(Mesh).geometry[entity]);
    if (!deformer) return undefined;
    const { geometry, deltas, joints, weights } = deformer;
    const pose = new Float32Array(joints.length * AFFINE + weights.length);
    this.writePose(entity, (member) => this.world.resource(Space).affine(member), pose, 0);
    const last = this.shapes.get(deformer);
    if (last?.pose.every((value, i) => value === pose[i])) return last.shape;
    const positions = posedPositions(geometry, deltas, joints.length, pose);
    const shape = { mesh: { ...geometry.mesh, positions }, bounds: boundsOf(positions) };
    this.shapes.set(deformer, { pose, shape });
    return shape;
  }

  private writePose(entity: Entity, placeOf: (member: Entity) => Float64Array, out: Float32Array, at: number): void {
    const { inverse, world } = this;
    const { joints, inverseBinds, weights } = this.all.get(entity) as Deformer;
    if (!invert(inverse, placeOf(entity))) inverse.fill(0);
    for (let i = 0; i < joints.length; i++) {
      const joint = joints[i].entity;
      const to = at + i * AFFINE;
      if (joint === 0) {
        // A joint that has been despawned leaves its part of the mesh as it was bound.
        setIdentity(out, to);
        continue;
      }
      for (let k = 0; k < AFFINE; k++) out[to + k] = inverseBinds[i * AFFINE + k];
      applyParent(out, to, placeOf(joint), 0);
      applyParent(out, to, inverse, 0);
    }
    const { value } = world.store(MorphWeight);
    for (let i = 0; i < weights.length; i++) out[at + joints.length * AFFINE + i] = value[weights[i].entity];
  }
}

/** A world's deformers. */
export const Deformers: Resource<DeformerSet> = defineResource('Deformers', (world) => new DeformerSet(world));
