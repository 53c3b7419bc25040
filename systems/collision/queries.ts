import { Collider } from '../../components/gameplay/collider.js';
import { checkKeys, checkNumber, checkPoint, checkVector } from '../../engine/base/checks.js';
import { invalid } from '../../engine/base/errors.js';
import { BOX } from '../../engine/collections/bvh.js';
import type { Entity, VectorInput } from '../../engine/ecs/schema/field.js';
import type { Vec2, Vec3 } from '../../engine/math/vectors.js';
import type { World } from '../../engine/world/world.js';
import { requireColliders } from './colliders.js';
import { overlapDepth } from './shapes/masks.js';
import { Shape } from './shapes/shape.js';

/** Which colliders a query looks at. */
export interface RegionOptions {
  /** Only those whose `layer` shares a bit with this. */
  readonly mask?: number;
}

const [first, second] = [new Shape(), new Shape()];
const normal: Vec3 = [0, 0, 0];

/** Whether two entities' colliders overlap right now, whatever their layers. Touching is not overlapping. */
export function overlaps(world: World, a: Entity, b: Entity): boolean {
  const colliders = requireColliders(world, 'overlaps', a, b);
  return overlapDepth(colliders.shapes.read(a, first), colliders.shapes.read(b, second), normal) > 0;
}

/** The entities whose colliders overlap an axis-aligned box, in ascending order. With two-number corners it ignores Z. */
export function queryBox(
  world: World,
  box: { readonly min: VectorInput<Vec2 | Vec3>; readonly max: VectorInput<Vec2 | Vec3> },
  options: RegionOptions = {},
): Entity[] {
  const min = checkPoint("The box's min", box?.min);
  const max = checkVector("The box's max", box.max, box.min.length);
  if (max.some((value, i) => value < min[i])) throw invalid("The box's max", 'at least its min on every axis', max);
  const region = new Shape();
  region.is2d = max.length === 2;
  for (let i = 0; i < max.length; i++) {
    region.centre[i] = (min[i] + max[i]) / 2;
    region.half[i] = (max[i] - min[i]) / 2;
  }
  return within(world, 'queryBox', region, options);
}

/** The entities whose colliders overlap a sphere, in ascending order. With a two-number centre it is a circle, and ignores Z. */
export function querySphere(
  world: World,
  center: VectorInput<Vec2 | Vec3>,
  radius: number,
  options: RegionOptions = {},
): Entity[] {
  const region = new Shape();
  region.isSphere = true;
  Object.assign(region.centre, checkPoint("The sphere's center", center));
  region.is2d = center.length === 2;
  region.half[0] = checkNumber("The sphere's radius", radius, { min: 0 });
  return within(world, 'querySphere', region, options);
}

function within(world: World, name: string, region: Shape, options: RegionOptions): Entity[] {
  const colliders = requireColliders(world, name);
  checkKeys(name, options, ['mask']);
  const mask = checkNumber('The mask', options.mask ?? -1, { integer: true });
  const { layer } = world.store(Collider);
  const box = new Float64Array(BOX);
  region.writeBounds(box, 0);
  colliders.prepare();
  return colliders
    .near(box)
    .filter(
      (entity) =>
        (layer[entity] & mask) !== 0 && overlapDepth(region, colliders.shapes.read(entity, first), normal) > 0,
    );
}
