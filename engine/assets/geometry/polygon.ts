import earcut from 'earcut';
import type { Vec3 } from '../../math/vectors.js';

// A polygon is a ring of indices into `points`, which holds x, y and z in turn.

const QUAD_FROM_FIRST = [0, 1, 2, 0, 2, 3];
const QUAD_FROM_SECOND = [1, 2, 3, 1, 3, 0];
const normal: Vec3 = [0, 0, 0];

/** The unit normal by Newell's method, which is right for concave and slightly bent polygons; zero if there is no area. */
export function polygonNormal(out: Vec3, points: ArrayLike<number>, ring: readonly number[]): Vec3 {
  // Measured from the first corner, so that a small face far from the origin keeps its precision.
  const origin = ring[0] * 3;
  let x = 0;
  let y = 0;
  let z = 0;
  for (let i = 2; i < ring.length; i++) {
    const a = ring[i - 1] * 3;
    const b = ring[i] * 3;
    const ax = points[a] - points[origin];
    const ay = points[a + 1] - points[origin + 1];
    const az = points[a + 2] - points[origin + 2];
    const bx = points[b] - points[origin];
    const by = points[b + 1] - points[origin + 1];
    const bz = points[b + 2] - points[origin + 2];
    x += ay * bz - az * by;
    y += az * bx - ax * bz;
    z += ax * by - ay * bx;
  }
  const length = Math.sqrt(x * x + y * y + z * z) || 1;
  out[0] = x / length;
  out[1] = y / length;
  out[2] = z / length;
  return out;
}

/** The angle between the two edges at a corner, in radians; 0 if either has no length. */
export function cornerAngle(points: ArrayLike<number>, ring: readonly number[], corner: number): number {
  const at = ring[corner] * 3;
  const before = ring[(corner + ring.length - 1) % ring.length] * 3;
  const after = ring[(corner + 1) % ring.length] * 3;
  let dot = 0;
  let first = 0;
  let second = 0;
  for (let axis = 0; axis < 3; axis++) {
    const u = points[before + axis] - points[at + axis];
    const v = points[after + axis] - points[at + axis];
    dot += u * v;
    first += u * u;
    second += v * v;
  }
  return Math.acos(Math.max(-1, Math.min(1, dot / Math.sqrt(first * second)))) || 0;
}

/** Splits a polygon into triangles that keep its area and winding. The result holds indices into the ring. */
export function triangulate(points: ArrayLike<number>, ring: readonly number[]): readonly number[] {
  polygonNormal(normal, points, ring);
  // The polygon is projected along its normal's dominant axis, so that it winds counter-clockwise in (u, v).
  const [nx, ny, nz] = [Math.abs(normal[0]), Math.abs(normal[1]), Math.abs(normal[2])];
  const facing = nx > ny && nx > nz ? 0 : ny > nz ? 1 : 2;
  const u = (facing + (normal[facing] < 0 ? 2 : 1)) % 3;
  const v = 3 - facing - u;
  const signedArea = (a: number, b: number, c: number): number => {
    const from = ring[a] * 3;
    return (
      (points[ring[b] * 3 + u] - points[from + u]) * (points[ring[c] * 3 + v] - points[from + v]) -
      (points[ring[b] * 3 + v] - points[from + v]) * (points[ring[c] * 3 + u] - points[from + u])
    );
  };
  if (ring.length === 4) return signedArea(0, 1, 2) < 0 || signedArea(0, 2, 3) < 0 ? QUAD_FROM_SECOND : QUAD_FROM_FIRST;

  // A fan with no flipped triangle covers the polygon exactly, and keeps collinear corners.
  const fan: number[] = [];
  for (let i = 2; i < ring.length && signedArea(0, i - 1, i) >= 0; i++) fan.push(0, i - 1, i);
  if (fan.length === (ring.length - 2) * 3) return fan;

  const triangles = earcut(ring.flatMap((point) => [points[point * 3 + u], points[point * 3 + v]]));
  let area = 0;
  for (let i = 0; i < triangles.length; i += 3) area += signedArea(triangles[i], triangles[i + 1], triangles[i + 2]);
  if (area < 0) triangles.reverse();
  return triangles.length < (ring.length - 2) * 3 ? closeGaps(triangles, ring.length) : triangles;
}

/**
 * Earcut drops triangles that are degenerate or flipped in projection, which opens holes in a non-planar face. The
 * unmatched edges form loops around those holes, and each loop is filled with a fan.
 */
function closeGaps(triangles: number[], corners: number): number[] {
  const open = Array.from({ length: corners }, (_, corner) => new Set([(corner + 1) % corners]));
  for (const [i, from] of triangles.entries()) {
    const to = triangles[i % 3 === 2 ? i - 2 : i + 1];
    if (!open[from].delete(to)) open[to].add(from);
  }
  for (let start = 0; start < corners; start++) {
    for (let at = start; open[at].size > 0; ) {
      const [next] = open[at];
      open[at].delete(next);
      if (at !== start && next !== start) triangles.push(start, at, next);
      at = next;
    }
  }
  return triangles;
}
