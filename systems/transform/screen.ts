import { OnScreen } from '../../components/graphics/on-screen.js';
import { Transform } from '../../components/transform.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import type { World } from '../../engine/world/world.js';

/**
 * Moves an OnScreen entity's local matrix to its anchor. Screen space has its origin at the canvas's top left and +Y up. A
 * child is placed by its parent instead.
 */
export function anchorOnScreen(world: World, entity: Entity, matrices: Float32Array | Float64Array, at: number): void {
  if (world.store(Transform).parent[entity] !== 0) return;
  const { anchor } = world.store(OnScreen);
  matrices[at + 3] += anchor[entity * 2] * world.viewport.width;
  matrices[at + 7] -= anchor[entity * 2 + 1] * world.viewport.height;
}
