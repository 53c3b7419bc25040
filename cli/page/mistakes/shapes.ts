import { localBounds, Space } from '../../../harness.js';
import { type Entity, type Vec3, type World, worldMatrix } from '../../../index.js';

/** The corners, in the world, of the boxes of what an entity itself draws; none if it is hidden, or on none of some layers. */
export function cornersOf(world: World, entity: Entity, layers = -1): Vec3[] {
  if ((world.resource(Space).layers(entity) & layers) === 0) return [];
  const m = worldMatrix(world, entity);
  return localBounds(world, entity).flatMap(({ min, max }) =>
    Array.from({ length: 8 }, (_, corner) => {
      const [x, y, z] = [0, 1, 2].map((axis) => (corner & (1 << axis) ? max : min)[axis]);
      return [0, 1, 2].map((row) => m[row] * x + m[4 + row] * y + m[8 + row] * z + m[12 + row]) as Vec3;
    }),
  );
}

/** The minimum and maximum of some points along an axis. */
export function rangeOf(points: readonly Vec3[], axis: number): [number, number] {
  const values = points.map((point) => point[axis]);
  return [Math.min(...values), Math.max(...values)];
}
