import type { Vec3 } from '../../../engine/math/vectors.js';
import type { Shape } from '../../collision/shapes/shape.js';
import { along, type LineColor, type Lines } from './lines.js';

/** Draws the outline of a collider's shape. */
export function outlineShape(lines: Lines, shape: Shape, color: LineColor): void {
  const { centre, half, is2d, count } = shape;
  const sides = sidesOf(shape);
  if (shape.isSphere)
    for (let i = 0; i < (is2d ? 1 : 3); i++) lines.circle(centre, sides[i], sides[(i + 1) % 3], half[0], color);
  else if (shape.isCapsule) outlineCapsule(lines, shape, color);
  else if (shape.isBox) lines.box((i) => shape.corner(i, [0, 0, 0]), color);
  else
    for (let i = 0; i < (count === 2 ? 1 : count); i++)
      lines.line(shape.corner(i, [0, 0, 0]), shape.corner((i + 1) % count, [0, 0, 0]), color);
}

/** Draws an arrow from a one-way collider's centre out of the side that is solid. */
export function markSolidSide(lines: Lines, shape: Shape, length: number, color: LineColor): void {
  const [across, up] = sidesOf(shape);
  const tip = along(shape.centre, up, length + (shape.isHull && !shape.isCapsule ? 0 : shape.reach(...up)));
  lines.line(shape.centre, tip, color);
  for (const side of [-1, 1]) lines.line(tip, along(along(tip, up, -length / 2), across, (side * length) / 2), color);
}

function outlineCapsule(lines: Lines, shape: Shape, color: LineColor): void {
  const { radius, is2d } = shape;
  const [x, up, z] = sidesOf(shape);
  const [bottom, top] = [0, 1].map((i) => shape.corner(i, [0, 0, 0]));
  for (const across of is2d ? [x] : [x, z]) {
    lines.circle(top, across, up, radius, color, 0.5);
    lines.circle(bottom, across, up, -radius, color, 0.5);
    for (const side of [-radius, radius]) lines.line(along(bottom, across, side), along(top, across, side), color);
  }
  if (!is2d) for (const end of [bottom, top]) lines.circle(end, x, z, radius, color);
}

function sidesOf({ axes }: Shape): Vec3[] {
  return [0, 3, 6].map((at) => axes.slice(at, at + 3) as Vec3);
}
