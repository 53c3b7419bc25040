import { Collider } from '../../../components/gameplay/collider.js';
import type { TileCollision } from '../../../components/graphics/tile-map.js';
import { Static } from '../../../components/tags/static.js';
import { Transform } from '../../../components/transform.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import type { Vec2 } from '../../../engine/math/vectors.js';
import type { World } from '../../../engine/world/world.js';
import { colliderOf, extentOf, type Figure } from './figures.js';

/** Spawns a Static child at a figure's centre, with that figure as its collider. */
export function spawnCollider(world: World, parent: Entity, figure: Figure, collision: TileCollision): Entity {
  const { tag, merge, ...fields } = collision;
  const { min, max } = extentOf(figure.points);
  const centre: Vec2 = [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2];
  return world.spawn(
    Transform({ parent, position: [centre[0], 0 - centre[1], 0] }),
    Collider({ ...fields, ...colliderOf(figure, centre) }),
    Static,
    ...(tag ? [tag] : []),
  );
}
