import type { Accessor, Node, Skin } from '@gltf-transform/core';
import type { InstancedMesh } from '@gltf-transform/extensions';
import { mat4 } from 'gl-matrix';
import { MorphWeight } from '../../../../components/animation/morph-weight.js';
import { Material } from '../../../../components/material.js';
import { Mesh } from '../../../../components/mesh.js';
import { Name } from '../../../../components/tags/name.js';
import { Static } from '../../../../components/tags/static.js';
import { Transform } from '../../../../components/transform.js';
import { type Initializer, toPatch } from '../../../../engine/ecs/schema/component.js';
import type { Entity } from '../../../../engine/ecs/schema/field.js';
import { namedOf } from '../../../../engine/ecs/schema/patch.js';
import { AFFINE, applyParent, compose, setIdentity } from '../../../../engine/math/affine.js';
import type { Quat, Vec3 } from '../../../../engine/math/vectors.js';
import type { World } from '../../../../engine/world/world.js';
import { materials } from '../../../graphics/materials/plugin.js';
import { Deformers } from '../../../graphics/skinning/deformers.js';
import { posedPositions } from '../../../graphics/skinning/pose.js';
import { rowsOf } from './accessors.js';
import type { MeshPrimitive } from './meshes.js';
import { componentsOf } from './node-components.js';

type LocalTransform = Partial<{ position: Vec3; rotation: Quat; scale: Vec3 }>;

const IDENTITY = new Float32Array([1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0]);

/** One entity of the prefab. */
interface Member {
  readonly name: string;
  /** Its parent's index among the members; -1 for the model's own entity. */
  readonly parent: number;
  readonly components: Initializer[];
  /** From its space to the model's, at rest. */
  readonly matrix: Float32Array;
  mesh?: { readonly primitive: MeshPrimitive; readonly skin: Skin | null; readonly weights: readonly number[] };
}

/**
 * The entities that a glTF scene is instantiated as. All values are validated as it is built, so that spawning a copy
 * cannot fail half way.
 */
export class Prefab {
  readonly members: Member[] = [];
  /** For each node: its member, and those that hold its morph targets' weights. */
  readonly nodeMembers = new Map<Node, { readonly member: number; readonly weights: readonly number[] }>();
  private readonly inverseBinds = new Map<Skin, Float32Array>();
  private readonly onGrow: (count: number) => void;

  constructor(
    roots: readonly Node[],
    primitivesOf: (node: Node) => readonly MeshPrimitive[],
    onGrow: (count: number) => void,
  ) {
    this.onGrow = onGrow;
    // Parents come before their children, and the list grows under the loop.
    const queue = roots.map((node): [Node, number] => [node, -1]);
    for (const [node, parent] of queue) {
      if (this.nodeMembers.has(node)) continue;
      const member = this.addNode(node, parent, primitivesOf(node));
      for (const child of node.listChildren()) queue.push([child, member]);
    }
  }

  /** Spawns a copy under an entity, and returns its members' entities. */
  instantiate(world: World, root: Entity): Entity[] {
    materials()(world);
    const isStatic = world.has(root, Static);
    const entities: Entity[] = [];
    for (const { parent, components } of this.members) {
      const [local, ...others] = components;
      const transform = Transform({ ...(namedOf(toPatch(local)) as LocalTransform), parent: entities[parent] ?? root });
      entities.push(world.spawn(transform, ...others, ...(isStatic ? [Static] : [])));
    }
    const refs = entities.map(world.ref);
    const absent = { entity: 0, alive: false };
    for (const [i, { mesh }] of this.members.entries()) {
      if (!mesh || !(mesh.skin || mesh.primitive.deltas)) continue;
      const { primitive, skin, weights } = mesh;
      const deformer = {
        geometry: primitive.geometry,
        joints: skin?.listJoints().map((joint) => refs[this.nodeMembers.get(joint)?.member ?? -1] ?? absent) ?? [],
        inverseBinds: skin ? this.inverseBindsOf(skin) : new Float32Array(0),
        deltas: primitive.deltas,
        weights: Array.from({ length: primitive.deltas?.targets ?? 0 }, (_, target) => refs[weights[target]] ?? absent),
      };
      world.resource(Deformers).add(entities[i], deformer);
    }
    return entities;
  }

  /** Each mesh's name and primitive, with its positions at rest and the transform from those to the model's space. */
  *meshes(): Generator<{ name: string; primitive: MeshPrimitive; positions: Float32Array; matrix: Float32Array }> {
    for (const { name, mesh, matrix } of this.members) {
      if (!mesh) continue;
      const { primitive, skin, weights } = mesh;
      const joints = skin?.listJoints() ?? [];
      const pose = new Float32Array(joints.length * AFFINE + (primitive.deltas?.targets ?? 0));
      if (skin) pose.set(this.inverseBindsOf(skin));
      for (const [i, joint] of joints.entries()) {
        const found = this.nodeMembers.get(joint);
        if (found) applyParent(pose, i * AFFINE, this.members[found.member].matrix, 0);
        else setIdentity(pose, i * AFFINE);
      }
      for (const [i, member] of weights.entries())
        pose[joints.length * AFFINE + i] = namedOf(toPatch(this.members[member].components[2])).value as number;
      const positions =
        pose.length > 0
          ? posedPositions(primitive.geometry, primitive.deltas, joints.length, pose)
          : primitive.geometry.positions;
      // A skinned mesh goes where its joints go, whatever its own node's transform.
      yield { name, primitive, positions, matrix: skin ? IDENTITY : matrix };
    }
  }

  private add(name: string, parent: number, local: LocalTransform = {}, ...components: Initializer[]): number {
    this.onGrow(this.members.length + 1);
    const transform = Transform(local);
    const {
      position = [0, 0, 0],
      rotation = [0, 0, 0, 1],
      scale = [1, 1, 1],
    } = namedOf(toPatch(transform)) as LocalTransform;
    const matrix = new Float32Array(AFFINE);
    compose(matrix, 0, new Float32Array(position), new Float32Array(rotation), new Float32Array(scale), 0);
    if (parent >= 0) applyParent(matrix, 0, this.members[parent].matrix, 0);
    return (
      this.members.push({ name, parent, matrix, components: [transform, Name({ value: name }), ...components] }) - 1
    );
  }

  private addNode(node: Node, parent: number, primitives: readonly MeshPrimitive[]): number {
    const name = String(node.getName());
    const member = this.add(
      name,
      parent,
      localTransform(node.getTranslation(), node.getRotation(), node.getScale()),
      ...componentsOf(node),
    );
    const mesh = node.getMesh();
    const initial = node.getWeights().length > 0 ? node.getWeights() : (mesh?.getWeights() ?? []);
    const names =
      mesh
        ?.listPrimitives()[0]
        ?.listTargets()
        .map((target) => target.getName()) ?? [];
    const targets = primitives.reduce((max, { deltas }) => Math.max(max, deltas?.targets ?? 0), 0);
    const weights = Array.from({ length: targets }, (_, i) =>
      this.add(String(names[i] || i), member, {}, MorphWeight({ value: initial[i] ?? 0 })),
    );
    this.nodeMembers.set(node, { member, weights });

    const instances = instancesOf(node);
    for (const primitive of primitives) {
      const skin = primitive.joints > 0 ? node.getSkin() : null;
      const joints = skin?.listJoints().length ?? Infinity;
      if (primitive.joints > joints)
        throw new Error(`the mesh of "${name}" uses joint ${primitive.joints - 1}, but its skin has ${joints}.`);
      const components = [Mesh({ geometry: primitive.geometry }), Material(primitive.material)];
      for (const instance of instances ?? [undefined]) {
        const isOwn = primitives.length === 1 && !instance;
        const owner = this.members[isOwn ? member : this.add(String(mesh?.getName() || name), member, instance)];
        owner.components.push(...components);
        owner.mesh = { primitive, skin, weights };
      }
    }
    return member;
  }

  private inverseBindsOf(skin: Skin): Float32Array {
    const cached = this.inverseBinds.get(skin);
    if (cached) return cached;
    const accessor = skin.getInverseBindMatrices();
    const columns = accessor ? rowsOf(accessor, 16) : [];
    const rows = skin
      .listJoints()
      .flatMap((_, i) => [...mat4.transpose([], columns[i] ?? mat4.create())].slice(0, AFFINE));
    if (!rows.every(Number.isFinite)) throw new Error("a skin's inverse bind matrices are not all numbers.");
    this.inverseBinds.set(skin, new Float32Array(rows));
    return this.inverseBindsOf(skin);
  }
}

/**
 * A zero or missing quaternion becomes the identity. A matrix with a zero scale on some axis has no rotation to
 * extract.
 */
function localTransform(
  position: readonly number[] = [0, 0, 0],
  rotation: readonly number[] = [],
  scale: readonly number[] = [1, 1, 1],
): LocalTransform {
  return { position, scale, rotation: Math.hypot(...rotation) > 0 ? rotation : [0, 0, 0, 1] } as LocalTransform;
}

function instancesOf(node: Node): LocalTransform[] | undefined {
  const batch = node.getExtension<InstancedMesh>('EXT_mesh_gpu_instancing');
  if (!batch) return undefined;
  const [positions, rotations, scales] = ['TRANSLATION', 'ROTATION', 'SCALE'].map((semantic) => {
    const accessor: Accessor | null = batch.getAttribute(semantic);
    return accessor ? rowsOf(accessor) : [];
  });
  const length = Math.max(positions.length, rotations.length, scales.length);
  return Array.from({ length }, (_, i) => localTransform(positions[i], rotations[i], scales[i]));
}
