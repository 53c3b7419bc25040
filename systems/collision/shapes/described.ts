import { Collider } from '../../../components/gameplay/collider.js';
import type { Points } from '../../../components/gameplay/collider-fields.js';
import { Transform } from '../../../components/transform.js';
import { checkKeys, checkNumber, checkPoint } from '../../../engine/base/checks.js';
import { invalid } from '../../../engine/base/errors.js';
import type { VectorInput } from '../../../engine/ecs/schema/field.js';
import { AFFINE, compose } from '../../../engine/math/affine.js';
import type { Quat, Vec2, Vec3 } from '../../../engine/math/vectors.js';
import { Shape } from './shape.js';

/** A shape to cast: a box's `size`, a sphere's `radius`, a capsule's `radius` and `height`, or the `points` of a polygon or segment. */
export type CastShape = (
  | { readonly size: VectorInput<Vec2 | Vec3> }
  | { readonly radius: number; readonly height?: number }
  | { readonly points: readonly VectorInput<Vec2>[] }
) & { readonly rotation?: VectorInput<Quat> | number };

/** Checks a description, and makes its shape around the origin. */
export function describedShape(description: CastShape, is2d: boolean): Shape {
  checkKeys("castShape's shape", description, ['size', 'radius', 'height', 'points', 'rotation'], 'field');
  const { size, radius, height, points, rotation = [0, 0, 0, 1] } = description as Record<string, unknown>;
  const given = [size, radius, points].filter((value) => value !== undefined && value !== null);
  if (given.length !== 1 || (height !== undefined && radius === undefined))
    throw invalid(
      "castShape's shape",
      'an entity, { size }, { radius }, { radius, height } or { points }',
      description,
    );
  const outline = Collider.schema.points.parse("The shape's points", points ?? null) as Points | null;
  const local = Float64Array.of(0, 0, 0, 1, 1, 1);
  if (radius !== undefined) local.fill(checkNumber("The shape's radius", radius, { above: 0 }), 3);
  if (height !== undefined) local[4] = checkNumber("The shape's height", height, { above: 0 }) / 2;
  if (size !== undefined) {
    const [x, y, z] = checkPoint("The shape's size", size);
    if (!(x > 0 && y > 0 && z >= 0)) throw invalid("The shape's size", 'above zero (only the depth may be 0)', size);
    local.set([x / 2, y / 2, z / 2], 3);
  }
  const matrix = new Float64Array(AFFINE);
  const quaternion = Transform.schema.rotation.parse("The shape's rotation", rotation) as Quat;
  compose(matrix, 0, new Float32Array(3), Float32Array.from(quaternion), Float32Array.of(1, 1, 1), 0);
  const shape = new Shape();
  shape.is2d = is2d || outline !== null || local[5] === 0;
  shape.isSphere = radius !== undefined && height === undefined;
  shape.setFromMatrix(matrix, local);
  if (height !== undefined) shape.roundToCapsule();
  if (outline) shape.setOutline(matrix, outline);
  return shape;
}
