import type { Entity } from '../../../engine/ecs/schema/field.js';
import { defineResource, type EntityRef, type Resource } from '../../../engine/world/world.js';

/** For each entity with a Model, the entities that it was expanded into. A model's clips address those by index. */
export const ModelMembers: Resource<Map<Entity, EntityRef[]>> = defineResource('ModelMembers', () => new Map());
