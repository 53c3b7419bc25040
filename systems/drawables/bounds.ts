import { Sprite } from '../../components/graphics/sprite.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import { transform } from '../../engine/math/affine.js';
import { type Bounds, boundsOf, cornerOf, type Vec3 } from '../../engine/math/vectors.js';
import type { World } from '../../engine/world/world.js';
import { Space, subtree } from '../transform/world-space.js';
import { QuadGroups } from './quad-groups.js';
import { shapeOf } from './shapes.js';

/**
 * The world-space bounding box of the meshes, sprites and text of an entity and its descendants; undefined if they have
 * none.
 */
export function worldBounds(world: World, entity: Entity): Bounds | undefined {
  const corners: number[] = [];
  for (const member of subtree(world, entity)) {
    const matrix = world.resource(Space).affine(member);
    for (const box of localBounds(world, member)) {
      for (let i = 0; i < 8; i++) corners.push(...transform([0, 0, 0] as Vec3, matrix, cornerOf(box, i), 1));
    }
  }
  return corners.length > 0 ? boundsOf(corners) : undefined;
}

/** The boxes of what an entity itself draws, in its own space. */
export function localBounds(world: World, entity: Entity): Bounds[] {
  const boxes: Bounds[] = [];
  const shape = shapeOf(world, entity);
  if (shape) boxes.push(shape.bounds);
  if (world.has(entity, Sprite)) boxes.push(spriteBounds(world, entity));
  const group = world.resource(QuadGroups).groups.get(entity);
  if (group) boxes.push(group.bounds());
  return boxes;
}

/** A sprite's rectangle, from its texture's bottom left to its top right. A negative size puts `min` past `max`. */
export function spriteBounds(world: World, entity: Entity): Bounds {
  const { size, anchor } = world.store(Sprite);
  return anchored(size[entity * 2], size[entity * 2 + 1], anchor[entity * 2], anchor[entity * 2 + 1]);
}

/**
 * A rectangle in the XY plane with its anchor at the origin. The anchor is in fractions of its size, from the top left.
 */
export function anchored(width: number, height: number, x: number, y: number): Bounds {
  return { min: [-x * width, (y - 1) * height, 0], max: [(1 - x) * width, y * height, 0] };
}
