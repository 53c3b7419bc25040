import { Billboard } from '../../components/drawing/billboard.js';
import { Sprite } from '../../components/graphics/sprite.js';
import { Transform } from '../../components/transform.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import { AFFINE, transform } from '../../engine/math/affine.js';
import { Facing } from '../../engine/math/facing.js';
import { type Bounds, boundsOf, cornerOf, type Vec3 } from '../../engine/math/vectors.js';
import type { World } from '../../engine/world/world.js';
import { Space, subtree, worldPosition } from '../transform/world-space.js';
import { QuadGroups } from './quad-groups.js';
import { shapeOf } from './shapes.js';

/**
 * The world-space bounding box of the meshes, sprites and text of an entity and its descendants; undefined if they have
 * none. A billboard counts with all that it sweeps as it turns, and a backdrop as one copy.
 */
export function worldBounds(world: World, entity: Entity): Bounds | undefined {
  const corners: number[] = [];
  for (const member of subtree(world, entity)) {
    const root = billboardOf(world, member);
    const meshBox = shapeOf(world, member)?.bounds;
    if (meshBox) corners.push(...cornersOf(meshBox, world.resource(Space).affine(member)).flat());
    for (const box of flatBounds(world, member)) {
      if (root === 0) corners.push(...cornersOf(box, world.resource(Space).affine(member)).flat());
      else corners.push(...sweptCorners(world, member, root, box));
    }
  }
  return corners.length > 0 ? boundsOf(corners) : undefined;
}

function cornersOf(box: Bounds, matrix: Float64Array): Vec3[] {
  return Array.from({ length: 8 }, (_, i) => transform([0, 0, 0] as Vec3, matrix, cornerOf(box, i), 1));
}

/** Two opposite corners of the box around each circle or sphere that a corner of a turning rectangle can be on. */
function sweptCorners(world: World, entity: Entity, root: Entity, box: Bounds): number[] {
  const [x, y, z] = worldPosition(world, root);
  const facing = new Facing().aim({ right: [1, 0, 0], up: [0, 1, 0], forward: [0, 0, -1] });
  return cornersOf(box, turnedMatrix(world, entity, root, facing)).flatMap((corner) => {
    const level = Math.hypot(corner[0] - x, corner[2] - z);
    if (world.store(Billboard).upright[root]) return [x - level, corner[1], z - level, x + level, corner[1], z + level];
    const radius = Math.hypot(level, corner[1] - y);
    return [x - radius, y - radius, z - radius, x + radius, y + radius, z + radius];
  });
}

/** The nearest of an entity and its ancestors that has a Billboard, by the stores as they stand; or 0. */
export function billboardOf(world: World, entity: Entity): Entity {
  if (world.query(Billboard).length === 0) return 0;
  const { parent } = world.store(Transform);
  for (let at = entity, depth = 0; at !== 0 && depth < world.capacity; at = parent[at], depth++)
    if (world.has(at, Billboard)) return at;
  return 0;
}

/** The current world matrix of an entity that turns with the Billboard of `root`. It is overwritten when `facing` is next used. */
export function turnedMatrix(world: World, entity: Entity, root: Entity, facing: Facing): Float64Array {
  const space = world.resource(Space);
  const matrices = [...space.affine(root), ...space.affine(entity)];
  const upright = world.store(Billboard).upright[root] !== 0;
  return facing.turn(matrices, 0, entity === root ? 0 : AFFINE, world.store(Transform).scale, root * 3, upright);
}

/** The boxes of what an entity itself draws, in its own space. */
export function localBounds(world: World, entity: Entity): Bounds[] {
  const shape = shapeOf(world, entity);
  return shape ? [shape.bounds, ...flatBounds(world, entity)] : flatBounds(world, entity);
}

/** Those of its sprite and its text. */
function flatBounds(world: World, entity: Entity): Bounds[] {
  const boxes: Bounds[] = [];
  if (world.has(entity, Sprite)) boxes.push(spriteBounds(world, entity));
  const group = world.resource(QuadGroups).groups.get(entity);
  if (group) boxes.push(group.bounds());
  return boxes;
}

/** A sprite's rectangle, from its texture's bottom left to its top right. A flip or a negative size puts `min` past `max`. */
export function spriteBounds(world: World, entity: Entity): Bounds {
  const { size, anchor, flipX, flipY } = world.store(Sprite);
  const width = flipX[entity] ? -size[entity * 2] : size[entity * 2];
  const height = flipY[entity] ? -size[entity * 2 + 1] : size[entity * 2 + 1];
  return anchored(width, height, anchor[entity * 2], anchor[entity * 2 + 1]);
}

/**
 * A rectangle in the XY plane with its anchor at the origin. The anchor is in fractions of its size, from the top left.
 */
export function anchored(width: number, height: number, x: number, y: number): Bounds {
  return { min: [-x * width, (y - 1) * height, 0], max: [(1 - x) * width, y * height, 0] };
}
