import { Mesh } from '../../components/mesh.js';
import type { Geometry } from '../../engine/assets/geometry/geometry.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import { defineResource, type Resource, type World } from '../../engine/world/world.js';

/** A mesh's triangles and their box, in its entity's space. */
export type Shape = Pick<Geometry, 'mesh' | 'bounds'>;

/** Filled in once a world has a skinned or morphed mesh. */
export const Posed: Resource<{ shapeOf?(entity: Entity): Shape | undefined }> = defineResource('Posed', () => ({}));

/** An entity's mesh in its current pose. */
export function shapeOf(world: World, entity: Entity): Shape | null {
  const geometry = world.has(entity, Mesh) ? world.store(Mesh).geometry[entity] : null;
  return geometry && geometry.positions.length > 0 ? (world.resource(Posed).shapeOf?.(entity) ?? geometry) : null;
}
