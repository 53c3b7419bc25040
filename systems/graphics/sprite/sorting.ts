import { DrawOrder } from '../../../components/drawing/draw-order.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import { AFFINE } from '../../../engine/math/affine.js';
import type { Plugin, World } from '../../../engine/world/world.js';
import { DrawOrders, type SortingGroups } from '../../batching/draw-order.js';
import { OrderSorter } from '../../batching/order-sorter.js';
import { onFirstUse } from '../../drawables/inheritance.js';
import { Drawables } from '../../drawables/list.js';
import { type Feature, type Renderer, Rendering } from '../../render/renderer.js';
import { Poses } from '../../transform/poses.js';

/** Draws by DrawOrder. Importing that from index.ts brings this; a plugin that spawns one itself must call it, which is safe to repeat. */
export function sorting(): Plugin {
  return (world) =>
    onFirstUse(world, DrawOrder, () => {
      const groups = world.resource(DrawOrders);
      world.resource(Rendering)?.add('sorting', (renderer) => sortViews(world, renderer, groups));
    });
}

function sortViews(world: World, { plan }: Renderer, groups: SortingGroups): Feature {
  const { table } = world.resource(Drawables);
  const { matrices } = world.resource(Poses);
  const heightOf = (entity: Entity): number => matrices[entity * AFFINE + 7];
  const sorter = new OrderSorter(world, heightOf);
  plan.compare = (a, b) => groups.compare(a, b, heightOf);
  return {
    afterCulling(_view, visible) {
      if (groups.inheritance.count > 0) sorter.sort(visible, table.states);
    },
  };
}
