import { Mesh } from '../../../components/mesh.js';
import type { Geometry } from '../../../engine/assets/geometry/geometry.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import { defineResource, type EntityRef, type Resource } from '../../../engine/world/world.js';
import type { MorphDeltas } from './pose.js';

/** The skin and morph targets of one entity's mesh. */
export interface Deformer {
  readonly geometry: Geometry;
  readonly joints: readonly EntityRef[];
  /** For each joint, the affine transform from the mesh into its space. */
  readonly inverseBinds: Float32Array;
  readonly deltas: MorphDeltas | null;
  /** The entities with its targets' MorphWeights. */
  readonly weights: readonly EntityRef[];
}

/** The entities with skinned or morphed meshes, for code that must bound them without posing them. */
export const DeformedMeshes: Resource<Map<Entity, Deformer>> = defineResource('DeformedMeshes', (world) => {
  const deformers = new Map<Entity, Deformer>();
  world.observe(Mesh, { remove: (entity) => deformers.delete(entity) });
  return deformers;
});
