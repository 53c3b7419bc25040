import { vec3 } from 'gl-matrix';
import { checkBoolean, checkKeys, checkNumber, checkPoint, checkVector } from '../base/checks.js';
import { invalid, WindhoverError } from '../base/errors.js';
import { intervalOf } from './cycle.js';
import { euler } from './rotation.js';
import type { Quat, Vec2, Vec3 } from './vectors.js';

/** Chords that each span is measured by. */
const SAMPLES = 128;

type Curve = (span: number, t: number) => Vec3;

/** An arc-length parameterised curve. */
export class Path {
  readonly length: number;
  private readonly curve: Curve;
  private readonly spans: number;
  private readonly distances: Float64Array;

  /** @internal */
  constructor(spans: number, curve: Curve) {
    this.curve = curve;
    this.spans = spans;
    this.distances = new Float64Array(spans * SAMPLES + 1);
    for (let i = 1, last = this.at(0); i < this.distances.length; i++) {
      const point = this.at(i / SAMPLES);
      this.distances[i] = this.distances[i - 1] + vec3.distance(last, point);
      last = point;
    }
    this.length = this.distances[spans * SAMPLES];
    if (this.length < 1e-12)
      throw new WindhoverError('invalid-value', 'A path has no length: all of its points are the same.');
  }

  /** The point at a distance from the start. Past either end, it is that end. */
  pointAt(distance: number): Vec3 {
    return this.at(this.parameter(distance));
  }

  /** The unit tangent at a distance from the start. */
  directionAt(distance: number): Vec3 {
    const step = this.length / this.spans / 1e4;
    const middle = Math.min(this.length - step, Math.max(step, distance));
    const direction = vec3.subtract([0, 0, 0], this.pointAt(middle + step), this.pointAt(middle - step));
    return vec3.normalize(direction, direction) as Vec3;
  }

  private parameter(distance: number): number {
    const { distances } = this;
    const i = intervalOf(distances, distance);
    const fraction = (distance - distances[i]) / (distances[i + 1] - distances[i]) || 0;
    return (i + Math.min(1, Math.max(0, fraction))) / SAMPLES;
  }

  private at(parameter: number): Vec3 {
    const span = Math.min(this.spans - 1, Math.floor(parameter));
    return this.curve(span, parameter - span);
  }
}

/** Whether a value is a path. */
export function isPath(value: unknown): value is Path {
  return value instanceof Path;
}

type Points = readonly (readonly number[])[];

/** A Bezier curve: 2 points make a line and 3 a quadratic; 4, 7, 10 and so on make cubics that share their ends. */
export function bezierPath(points: Points): Path {
  const controls = checkPoints('bezierPath', points);
  const degree = Math.min(3, controls.length - 1);
  if ((controls.length - 1) % degree !== 0)
    throw invalid('The points of bezierPath', '2, 3, 4, 7, 10 or 3n + 1 in number', points);
  return new Path((controls.length - 1) / degree, (span, t) => {
    // De Casteljau.
    let level = controls.slice(span * degree, (span + 1) * degree + 1);
    while (level.length > 1) level = level.slice(1).map((point, i) => mix(level[i], point, t));
    return level[0];
  });
}

/** A smooth curve through every point. It is centripetal, so it makes no loops or cusps where points are close. */
export function catmullRomPath(points: Points, options: { readonly closed?: boolean } = {}): Path {
  checkKeys('catmullRomPath', options, ['closed']);
  const closed = checkBoolean("catmullRomPath's closed", options.closed ?? false);
  const given = checkPoints('catmullRomPath', points);
  const last = given.length - 1;
  const padded = closed
    ? [given[last], ...given, given[0], given[1]]
    : [mix(given[1], given[0], 2), ...given, mix(given[last - 1], given[last], 2)];
  return new Path(padded.length - 3, (span, t) => {
    // Barry and Goldman's pyramid.
    const [a, b, c, d] = padded.slice(span, span + 4);
    const [ab, bc, cd] = [
      [a, b],
      [b, c],
      [c, d],
    ].map(([from, to]) => Math.sqrt(vec3.distance(from, to)) || 1e-6);
    const at = t * bc;
    const middle = mix(b, c, t);
    const before = mix(mix(a, b, (ab + at) / ab), middle, (ab + at) / (ab + bc));
    return mix(before, mix(middle, mix(c, d, (at - bc) / cd), at / (bc + cd)), t);
  });
}

/** An ellipse's shape. Unrotated, it lies in the XY plane and runs counter-clockwise from +X. */
export interface EllipseOptions {
  readonly radii: Readonly<Vec2>;
  readonly center?: Readonly<Vec2 | Vec3>;
  /** `euler(-90, 0, 0)` lays it on the ground. A number is degrees counter-clockwise about Z. */
  readonly rotation?: Readonly<Quat> | number;
}

/** A closed ellipse. */
export function ellipsePath(options: EllipseOptions): Path {
  checkKeys('ellipsePath', options, ['radii', 'center', 'rotation']);
  const [radiusX, radiusY] = checkVector("ellipsePath's radii", options.radii, 2);
  const center = checkPoint("ellipsePath's center", options.center ?? [0, 0]);
  const rotation =
    typeof options.rotation === 'number'
      ? euler(0, 0, checkNumber("ellipsePath's rotation", options.rotation))
      : checkVector("ellipsePath's rotation", options.rotation ?? [0, 0, 0, 1], 4);
  return new Path(4, (quarter, t) => {
    const angle = ((quarter + t) * Math.PI) / 2;
    const point: Vec3 = [radiusX * Math.cos(angle), radiusY * Math.sin(angle), 0];
    return vec3.add(point, vec3.transformQuat(point, point, rotation), center) as Vec3;
  });
}

function checkPoints(name: string, points: Points): Vec3[] {
  if (!Array.isArray(points) || points.length < 2)
    throw invalid(`The points of ${name}`, 'a list of two or more', points);
  return points.map((point, i) => checkPoint(`Point ${i} of ${name}`, point));
}

function mix(from: Vec3, to: Vec3, t: number): Vec3 {
  return vec3.lerp([0, 0, 0], from, to, t) as Vec3;
}
