import { Mesh } from '../../components/mesh.js';
import type { Entity } from '../../engine/ecs/field.js';
import { defineResource, type Resource } from '../../engine/ecs/world.js';
import type { Deformer } from '../deform/deformers.js';

/** The entities whose meshes joints or morph targets bend, for whatever must bound them without posing them. */
export const BentMeshes: Resource<Map<Entity, Deformer>> = defineResource('BentMeshes', (world) => {
  const deformers = new Map<Entity, Deformer>();
  world.observe(Mesh, { remove: (entity) => deformers.delete(entity) });
  return deformers;
});
