import type { ComponentType, Given, Schema } from '../../engine/ecs/schema/component.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import type { World } from '../../engine/world/world.js';

/**
 * Resets a component's `progress` field to 0 when its entry in `sources` changes, unless the same call gives the
 * progress too. Call this before adding any observer that reads the progress.
 */
export function rewindOnChange<S extends Schema, Source>(
  world: World,
  component: ComponentType<S>,
  sources: readonly Source[],
  progress: keyof S,
): void {
  const played = world.store(component)[progress] as Float64Array;
  const playing = new Map<Entity, Source>();
  const rewind = (entity: Entity, given: Given<S>): void => {
    if (playing.get(entity) !== sources[entity] && given[progress] === undefined) played[entity] = 0;
    playing.set(entity, sources[entity]);
  };
  world.observe(component, { add: rewind, set: rewind, remove: (entity) => playing.delete(entity) });
}
