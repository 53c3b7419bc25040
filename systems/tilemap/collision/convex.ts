import earcut from 'earcut';
import type { Vec2 } from '../../../engine/math/vectors.js';

/** In square pixels: a corner that turns by less is straight. */
const FLAT = 1e-3;

function turn([ax, ay]: Vec2, [bx, by]: Vec2, [cx, cy]: Vec2): number {
  return (bx - ax) * (cy - by) - (by - ay) * (cx - bx);
}

function turnAt(ring: readonly Vec2[], i: number): number {
  return turn(ring[(i + ring.length - 1) % ring.length], ring[i], ring[(i + 1) % ring.length]);
}

function withoutFlatCorners(points: readonly Vec2[]): Vec2[] {
  const ring = [...points];
  for (let i = 0, kept = 0; ring.length >= 3 && kept < ring.length; i %= ring.length) {
    kept = Math.abs(turnAt(ring, i)) < FLAT ? 0 : kept + 1;
    if (kept === 0) ring.splice(i, 1);
    else i++;
  }
  return ring;
}

/** A star also turns one way at every corner, but changes its direction in x more than twice. */
function isConvex(ring: readonly Vec2[]): boolean {
  const directions = ring.map(([x], i) => Math.sign(ring[(i + 1) % ring.length][0] - x)).filter(Boolean);
  const reversals = directions.filter((direction, i) => direction !== directions.at(i - 1)).length;
  return reversals <= 2 && ring.every((_, i) => turnAt(ring, i) * turnAt(ring, 0) > 0);
}

/**
 * Splits a polygon into convex ones of at most `maxCorners`, by Hertel and Mehlhorn's method: it triangulates, and then
 * removes each diagonal that it can.
 */
export function convexParts(points: readonly Vec2[], maxCorners: number): Vec2[][] {
  const ring = withoutFlatCorners(points);
  if (ring.length < 3) return [];
  if (ring.length <= maxCorners && isConvex(ring)) return [ring];
  const triangles = earcut(ring.flat());
  const parts = new Set<number[]>();
  /** By directed edge, the part that it belongs to. */
  const owners = new Map<number, number[]>();
  const edge = (from: number, to: number): number => from * ring.length + to;
  const from = (part: readonly number[], corner: number): number[] => [
    ...part.slice(part.indexOf(corner)),
    ...part.slice(0, part.indexOf(corner)),
  ];
  const add = (part: number[]): void => {
    parts.add(part);
    for (const [i, corner] of part.entries()) owners.set(edge(corner, part[(i + 1) % part.length]), part);
  };
  for (let i = 0; i < triangles.length; i += 3) add(triangles.slice(i, i + 3));
  for (const [i, a] of triangles.entries()) {
    const b = triangles[i % 3 === 2 ? i - 2 : i + 1];
    const [one, other] = [owners.get(edge(a, b)), owners.get(edge(b, a))];
    if (!one || !other || !parts.has(one) || !parts.has(other)) continue;
    const joined = [...from(one, b), ...from(other, a).slice(1, -1)];
    const outline = withoutFlatCorners(joined.map((corner) => ring[corner]));
    if (outline.length > maxCorners || !isConvex(outline)) continue;
    parts.delete(one);
    parts.delete(other);
    add(joined);
  }
  return [...parts]
    .map((part) => withoutFlatCorners(part.map((corner) => ring[corner])))
    .filter(({ length }) => length >= 3);
}

/** Whether two convex polygons, or segments, overlap by more than a hair. */
export function convexOverlap(a: readonly Vec2[], b: readonly Vec2[]): boolean {
  return [a, b].every((ring) =>
    ring.every(([x, y], i) => {
      const [nextX, nextY] = ring[(i + 1) % ring.length];
      const length = Math.sqrt((nextX - x) ** 2 + (nextY - y) ** 2);
      const [one, other] = [a, b].map((shape) => shape.map(([u, v]) => (u * (nextY - y) - v * (nextX - x)) / length));
      return Math.max(...one) > Math.min(...other) + 0.01 && Math.max(...other) > Math.min(...one) + 0.01;
    }),
  );
}
