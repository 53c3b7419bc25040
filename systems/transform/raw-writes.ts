import { Layers } from '../../components/tags/layers.js';
import { Static } from '../../components/tags/static.js';
import { Transform } from '../../components/transform.js';
import { messageOf, WindhoverError } from '../../engine/base/errors.js';
import { Not } from '../../engine/ecs/query.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import type { World } from '../../engine/world/world.js';
import type { Hierarchy } from './hierarchy.js';
import type { MovingOrder } from './moving.js';

const NOT_STATIC = /* @__PURE__ */ Not(Static);

/** Applies raw writes to `Layers.mask` and `Transform.parent`, and leaves the hierarchy and `order` up to date. */
export function syncRawWrites(world: World, hierarchy: Hierarchy, order: MovingOrder): void {
  const { mask } = world.store(Layers);
  for (const entity of world.query(Layers, NOT_STATIC))
    if (mask[entity] !== hierarchy.masks[entity]) hierarchy.mark(entity);
  order.refresh();
  const { parent } = world.store(Transform);
  const { parents, moving, untaken } = hierarchy;
  const written = differing(order.entities, order.count, parent, parents);
  if (untaken.length > 0) {
    for (const entity of new Set(untaken.splice(0)))
      if (hierarchy.hasTransform(entity) && !moving.has(entity) && parent[entity] !== parents[entity])
        written.push(entity);
  }
  if (written.length === 0) return;
  reparent(world, written, parents);
  order.refresh();
}

function differing(entities: Uint32Array, count: number, a: Uint32Array, b: Uint32Array): Entity[] {
  const found: Entity[] = [];
  for (let i = 0; i < count; i++) if (a[entities[i]] !== b[entities[i]]) found.push(entities[i]);
  return found;
}

/** Sends raw writes to `parent` through `set`, so that a dead parent or a cycle gets the same error. */
function reparent(world: World, written: readonly Entity[], parents: Uint32Array): void {
  const { parent } = world.store(Transform);
  const wanted = written.map((entity) => parent[entity]);
  const former = written.map((entity) => parents[entity]);
  const assign = (values: readonly Entity[]): void => {
    // All are cleared first: a parent and child that swap places are a cycle only until both writes are in.
    for (const entity of written) world.set(entity, Transform, { parent: 0 });
    for (const [k, entity] of written.entries()) world.set(entity, Transform, { parent: values[k] });
  };
  try {
    assign(wanted);
  } catch (error) {
    assign(former.map((entity) => (world.alive(entity) ? entity : 0)));
    throw new WindhoverError(
      (error as WindhoverError).code,
      `A raw write to Transform.parent was undone. ${messageOf(error)}`,
    );
  }
}
