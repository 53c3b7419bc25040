import type { Collider } from '../../../components/gameplay/collider.js';
import type { Inputs } from '../../../engine/ecs/schema/component.js';
import { DEGREE } from '../../../engine/math/rotation.js';
import { boundsOf, type Vec2 } from '../../../engine/math/vectors.js';
import { cornersOf } from '../data/layout.js';
import type { ObjectData, TileData } from '../data/map-data.js';
import { type Placement, placePoint } from '../data/placement.js';
import { convexParts } from './convex.js';

/** The fields of a Collider. */
export type ColliderFields = Inputs<typeof Collider.schema>;

/** A convex shape in the editor's pixels, with +y down. Two points make a segment. */
export interface Figure {
  readonly points: readonly Vec2[];
  /** Whether the points stand for an ellipse. */
  readonly round?: boolean;
  readonly oneWay?: boolean;
}

/** The corners of the polygon that stands for an ellipse, and the most that any part has. */
const CORNERS = 16;

/** In pixels. */
const TOLERANCE = 1e-3;

/** An object's outline from its x and y, before its rotation. */
export function outlineOf({ shape, width, height, points, anchor = [0, 0] }: ObjectData): Vec2[] {
  if (shape === 'point') return [];
  if (shape === 'polygon' || shape === 'polyline') return [...points];
  const [left, top] = [-anchor[0] * width, -anchor[1] * height];
  if (shape !== 'ellipse' && shape !== 'capsule') return cornersOf(width, height).map(([x, y]) => [left + x, top + y]);
  const [radiusX, radiusY] = [width, height].map((side) => (shape === 'ellipse' ? side : Math.min(width, height)) / 2);
  return Array.from({ length: CORNERS }, (_, i) => {
    // A capsule's points lie on both sides of each axis, which leaves its straight sides between them.
    const angle = ((i + (shape === 'capsule' ? 0.5 : 0)) * 360 * DEGREE) / CORNERS;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)].map(Math.fround);
    return [
      left + width / 2 + radiusX * cos + Math.sign(cos) * (width / 2 - radiusX),
      top + height / 2 + radiusY * sin + Math.sign(sin) * (height / 2 - radiusY),
    ];
  });
}

/** Rotates a point clockwise on the screen. Rounding keeps right angles exact, and the result the same in every browser. */
export function rotate([x, y]: Readonly<Vec2>, degrees: number): Vec2 {
  const [cos, sin] = [Math.cos(degrees * DEGREE), Math.sin(degrees * DEGREE)].map((v) => Math.round(v * 1e9) / 1e9);
  return [x * cos - y * sin, x * sin + y * cos];
}

/** The convex parts of an object that has this outline. */
export function figuresOf({ shape, properties }: ObjectData, outline: readonly Vec2[]): Figure[] {
  const oneWay = properties.oneWay === true;
  if (shape !== 'polyline')
    return convexParts(outline, CORNERS).map((points) => ({ points, round: shape === 'ellipse', oneWay }));
  return outline
    .slice(1)
    .map((to, i) => ({ points: [outline[i], to], oneWay }))
    .filter(({ points: [from, to] }) => !near(from[0], to[0]) || !near(from[1], to[1]));
}

/** A tile's collision shapes, where a placement puts them. */
export function tileFigures(tile: TileData, placement: Placement): Figure[] {
  return tile.shapes.flatMap((shape) => {
    const outline = outlineOf(shape).map((point) => {
      const [x, y] = rotate(point, shape.rotation);
      return placePoint(placement, tile, [shape.x + x, shape.y + y]);
    });
    return figuresOf(shape, outline);
  });
}

/** The least and greatest x and y of some points. */
export function extentOf(points: readonly Vec2[]): { min: Vec2; max: Vec2 } {
  const { min, max } = boundsOf(points.flatMap(([x, y]) => [x, y, 0]));
  return { min: [min[0], min[1]], max: [max[0], max[1]] };
}

/** Whether a figure is a rectangle with its sides along the axes. */
export function isBox({ points }: Figure): boolean {
  const { min, max } = extentOf(points);
  const atCorner = (point: Vec2): boolean => point.every((v, axis) => near(v, min[axis]) || near(v, max[axis]));
  return points.length === 4 && points.every(atCorner);
}

export function near(a: number, b: number): boolean {
  return Math.abs(a - b) < TOLERANCE;
}

/** A figure as a 2D collider for an entity at `origin`, with +Y up. */
export function colliderOf(figure: Figure, origin: Readonly<Vec2> = [0, 0]): ColliderFields {
  const points = figure.points.map(([x, y]): Vec2 => [x - origin[0], origin[1] - y]);
  const { min, max } = extentOf(points);
  const [x, y, width, height] = [(min[0] + max[0]) / 2, (min[1] + max[1]) / 2, max[0] - min[0], max[1] - min[1]];
  const oneWay = figure.oneWay ? { oneWay: true } : {};
  const circle = figure.round && points.every(([u, v]) => near(Math.sqrt((u - x) ** 2 + (v - y) ** 2), width / 2));
  if (circle || isBox(figure))
    return { shape: circle ? 'sphere' : 'box', size: [width, height, 0], offset: [x, y, 0], ...oneWay };
  return { shape: points.length === 2 ? 'segment' : 'polygon', points, ...oneWay };
}
