import { Collider } from '../../../components/gameplay/collider.js';
import { Transform } from '../../../components/transform.js';
import { BOX } from '../../../engine/collections/bvh.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import type { Vec3 } from '../../../engine/math/vectors.js';
import type { World } from '../../../engine/world/world.js';
import type { ColliderSet } from '../colliders.js';
import { someConvexPart } from '../shapes/masks.js';
import { Shape } from '../shapes/shape.js';

/** Which colliders are in something's way. */
export type Filter = (entity: Entity) => boolean;

/** Goes through the convex parts of the colliders along a path. A search within a search needs another of these. */
export class ObstacleSearch {
  private readonly obstacle = new Shape();
  private readonly part = new Shape();
  private readonly region = new Shape();
  private readonly box = new Float64Array(BOX);

  /** Looks within `margin` of where a shape passes. */
  around(mover: Shape, motion: Readonly<Vec3>, margin: number): this {
    const { region } = this;
    for (let i = 0; i < 3; i++) {
      region.centre[i] = mover.centre[i] + motion[i] / 2;
      region.half[i] =
        mover.extentAlong(Number(i === 0), Number(i === 1), Number(i === 2)) + Math.abs(motion[i]) / 2 + margin;
    }
    region.is2d = mover.is2d;
    return this;
  }

  /** Visits the parts of every collider there, in ascending order. Each shape is overwritten by the next. */
  each(colliders: ColliderSet, blocks: Filter, visit: (shape: Shape) => void): void {
    this.region.writeBounds(this.box, 0);
    for (const entity of colliders.near(this.box)) if (blocks(entity)) this.eachOf(colliders, entity, visit);
  }

  /** Visits the parts of one collider. */
  eachOf(colliders: ColliderSet, entity: Entity, visit: (shape: Shape) => void): void {
    const { obstacle } = this;
    if (colliders.shapes.read(entity, obstacle).isEmpty) return;
    someConvexPart(obstacle, this.region, this.part, (shape) => {
      visit(shape);
      return false;
    });
  }
}

/** What blocks an entity's collider. Its own descendants move with it, and are never in its way. */
export function blockersOf(world: World, colliders: ColliderSet, entity: Entity): Filter {
  const { sensor } = world.store(Collider);
  const { parent } = world.store(Transform);
  return (other) => !sensor[other] && colliders.accepts(entity, other) && !isWithin(parent, other, entity);
}

/** Whether an entity is `root` or one of its descendants. */
export function isWithin(parents: Uint32Array, entity: Entity, root: Entity): boolean {
  let ancestor = entity;
  while (ancestor !== 0 && ancestor !== root) ancestor = parents[ancestor];
  return ancestor !== 0;
}
