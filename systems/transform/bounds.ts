import { Mesh } from '../../components/mesh.js';
import { Sprite } from '../../components/sprite.js';
import { Transform } from '../../components/transform.js';
import type { Entity } from '../../engine/ecs/field.js';
import type { World } from '../../engine/ecs/world.js';
import { type Bounds, boundsOf } from '../../engine/math/vectors.js';
import { worldAffine } from './world-space.js';

/** The world-space box around the meshes and sprites of an entity and its descendants; null if they have none. */
export function worldBounds(world: World, entity: Entity): Bounds | null {
  const corners: number[] = [];
  // A Set's loop takes in what is added during it, and adds nothing twice.
  const family = new Set([entity]);
  for (const member of family) {
    const m = worldAffine(world, member);
    for (const { min, max } of localBounds(world, member)) {
      for (let corner = 0; corner < 8; corner++) {
        const [x, y, z] = [0, 1, 2].map((axis) => ((corner >> axis) & 1 ? max : min)[axis]);
        for (let row = 0; row < 12; row += 4) corners.push(m[row] * x + m[row + 1] * y + m[row + 2] * z + m[row + 3]);
      }
    }
    for (const child of world.referrers(member, Transform, 'parent')) family.add(child);
  }
  return corners.length > 0 ? boundsOf(corners) : null;
}

function localBounds(world: World, entity: Entity): Bounds[] {
  const boxes: Bounds[] = [];
  const geometry = world.has(entity, Mesh) ? world.get(entity, Mesh).geometry : null;
  if (geometry && geometry.positions.length > 0) boxes.push(geometry.bounds);
  if (world.has(entity, Sprite)) {
    const { size, anchor } = world.get(entity, Sprite);
    boxes.push({
      min: [-anchor[0] * size[0], (anchor[1] - 1) * size[1], 0],
      max: [(1 - anchor[0]) * size[0], anchor[1] * size[1], 0],
    });
  }
  return boxes;
}
