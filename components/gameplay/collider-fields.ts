import { checkPoint, checkVector } from '../../engine/base/checks.js';
import { invalid, WindhoverError } from '../../engine/base/errors.js';
import { type Field, field, pointField, type VectorInput } from '../../engine/ecs/schema/field.js';
import type { Vec2, Vec3 } from '../../engine/math/vectors.js';

/** The corners of a convex polygon, or the ends of a segment. */
export type Points = readonly Readonly<Vec2>[];

/** A corner that turns by less than this many radians is straight, so rounding cannot make an outline concave. */
const STRAIGHT = 1e-6;

/** A field for a box's sides. Two numbers give it no depth. */
export function sizeField(): Field<Vec3, VectorInput<Vec2 | Vec3>, Float32Array> {
  return { ...pointField([1, 1, 1]), parse: checkPoint };
}

/** A field that holds a frozen copy of a convex outline. */
export function pointsField(): Field<Points | null, readonly VectorInput<Vec2>[] | null, readonly (Points | null)[]> {
  return { ...field.object<Points>(), parse: parsePoints } as ReturnType<typeof pointsField>;
}

function parsePoints(label: string, value: unknown): Points | null {
  if (value === null) return null;
  if (!Array.isArray(value) || value.length < 2) throw invalid(label, 'a list of two or more [x, y] points', value);
  const points = Array.from(value, (point, i) => Object.freeze(checkVector(`${label}[${i}]`, point, 2) as Vec2));
  const problem = outlineProblem(points);
  if (problem) throw new WindhoverError('invalid-value', `${label} ${problem}`);
  return Object.freeze(points);
}

function outlineProblem(points: Points): string | undefined {
  // A point may repeat, as the first often does at the end.
  const edges = points
    .map(([x, y], from) => {
      const next = points[(from + 1) % points.length];
      return { from, x: next[0] - x, y: next[1] - y };
    })
    .filter(({ x, y }) => x !== 0 || y !== 0);
  if (edges.length === 0) return 'are all the same point.';
  if (points.length === 2) return undefined;
  const turns = edges.map(({ x, y }, i) => {
    const last = edges[(i || edges.length) - 1];
    return Math.atan2(last.x * y - last.y * x, last.x * x + last.y * y);
  });
  if (turns.every((turn) => Math.abs(Math.sin(turn)) < STRAIGHT))
    return "all lie on one line, so they enclose no area. A 'segment' takes the line's two ends.";
  const total = turns.reduce((sum, turn) => sum + turn);
  if (Math.abs(Math.abs(total) - 2 * Math.PI) > 1) return 'must go once around a convex polygon, but its edges cross.';
  const dent = edges[turns.findIndex((turn) => turn * Math.sign(total) < -STRAIGHT)];
  return (
    dent &&
    `must be a convex polygon, but it is concave at point ${dent.from}, [${points[dent.from].join(', ')}]. Split it into convex parts, or outline it with segments.`
  );
}
