import { vec3 } from 'gl-matrix';
import type { Vec3 } from '../../../engine/math/vectors.js';
import type { Shape } from './shape.js';

/** A side within this many radians of flat lies flat. */
const FLAT = 1e-4;

/** A corner, an edge or a face: its centre, and a unit vector and a half length for each way that it extends. */
interface Feature {
  readonly centre: Vec3;
  readonly spans: [direction: Vec3, half: number][];
}

/** Calls `visit` with the outward normal of each flat side of a shape; if `flat`, of its outline in the XY plane. */
export function eachFace(shape: Shape, flat: boolean, visit: (x: number, y: number, z: number) => void): void {
  const { axes: a, points: p, count } = shape;
  for (let i = 0; i < 9 && shape.isBox; i += 3) {
    const length = flat ? Math.hypot(a[i], a[i + 1]) : 1;
    for (let sign = 1; sign >= -1 && length > 1e-5; sign -= 2) {
      if (flat) visit((-sign * a[i + 1]) / length, (sign * a[i]) / length, 0);
      else visit(sign * a[i], sign * a[i + 1], sign * a[i + 2]);
    }
  }
  for (let i = 0; i < count * 3 && flat; i += 3) {
    const next = (i + 3) % (count * 3);
    const x = p[next + 1] - p[i + 1];
    const y = p[i] - p[next];
    // A polygon's centre is inside it, which tells its winding.
    const length = Math.sqrt(x * x + y * y) * (count > 2 && x * p[i] + y * p[i + 1] < 0 ? -1 : 1);
    if (length !== 0) visit(x / length, y / length, 0);
  }
}

/** The middle of the part of a shape that would touch a surface with this normal. `inset` goes back from there along the normal. */
export function footOf(shape: Shape, normal: Readonly<Vec3>, inset = 0): Vec3 {
  const { centre } = featureOf(shape, vec3.negate([0, 0, 0], normal) as Vec3);
  return vec3.scaleAndAdd(centre, centre, normal, inset) as Vec3;
}

/** A point of `a` where it touches `b`, given the normal from `a` to `b`. Where they touch widely, it is near the middle of `b`. */
export function contactPoint(a: Shape, b: Shape, normal: Readonly<Vec3>): Vec3 {
  const features = [featureOf(a, normal), featureOf(b, vec3.negate([0, 0, 0], normal) as Vec3)];
  const point: Vec3 = [...features[1].centre];
  // Alternating projections between two convex sets end where they meet.
  for (let turn = 0; turn <= 64; turn++) {
    const { centre, spans } = features[turn % 2];
    const offset = vec3.subtract([0, 0, 0], point, centre);
    vec3.copy(point, centre);
    for (const [direction, half] of spans)
      vec3.scaleAndAdd(point, point, direction, Math.max(-half, Math.min(half, vec3.dot(offset, direction))));
  }
  return point;
}

/** The part of a shape's surface that is furthest along a unit vector. */
function featureOf(shape: Shape, direction: Readonly<Vec3>): Feature {
  const { axes, half, is2d } = shape;
  const centre: Vec3 = [...shape.centre];
  const spans: Feature['spans'] = is2d ? [[[0, 0, 1], Infinity]] : [];
  for (let side = 0; side < (is2d ? 2 : 3) && shape.isBox; side++) {
    const axis = axes.slice(side * 3, side * 3 + 3) as Vec3;
    const along = vec3.dot(axis, direction);
    if (Math.abs(along) < FLAT) spans.push([axis, half[side]]);
    else vec3.scaleAndAdd(centre, centre, axis, Math.sign(along) * half[side]);
  }
  if (shape.isHull) {
    const corners = Array.from({ length: shape.count }, (_, i) => shape.corner(i, [0, 0, 0]));
    const furthest = Math.max(...corners.map((corner) => vec3.dot(corner, direction)));
    const ends = corners
      .filter((corner) => furthest - vec3.dot(corner, direction) <= FLAT * (half[0] + half[1]))
      .sort((a, b) => (a[0] - b[0]) * direction[1] - (a[1] - b[1]) * direction[0]);
    const edge = vec3.subtract([0, 0, 0], ends[ends.length - 1], ends[0]) as Vec3;
    const length = vec3.length(edge);
    vec3.scaleAndAdd(centre, ends[0], edge, 0.5);
    if (length > 0) spans.push([vec3.scale(edge, edge, 1 / length) as Vec3, length / 2]);
  }
  vec3.scaleAndAdd(centre, centre, direction, shape.radius);
  return { centre, spans };
}
