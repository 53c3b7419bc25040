import { quat, vec3 } from 'gl-matrix';
import { checkKeys, checkNumber } from '../../base/checks.js';
import { invalid } from '../../base/errors.js';
import { isPath, type Path } from '../../math/path.js';
import type { Vec3 } from '../../math/vectors.js';
import { createGeometry, type Geometry } from './geometry.js';
import { Shape, sinCosTurns } from './shape.js';

/** How to make a tube. */
export interface TubeOptions {
  readonly path: Path;
  /** 0.1 by default. A function gets the fraction of the path's length, from 0 to 1. */
  readonly radius?: number | ((share: number) => number);
  /** Along it, 64 by default; and around it, 12. */
  readonly segments?: number;
  readonly sides?: number;
}

/** Makes a tube along a path, with its ends closed unless the path is a loop. A texture's u runs around it, and its v along. */
export function tube(options: TubeOptions): Geometry {
  checkKeys('tube', options, ['path', 'radius', 'segments', 'sides']);
  const { path, radius = 0.1 } = options;
  if (!isPath(path)) throw invalid("tube's path", 'a path such as catmullRomPath(...)', path);
  const segments = checkNumber("tube's segments", options.segments ?? 64, { min: 1, max: 65_536, integer: true });
  const sides = checkNumber("tube's sides", options.sides ?? 12, { min: 3, max: 256, integer: true });
  const isLoop = vec3.distance(path.pointAt(0), path.pointAt(path.length)) < path.length * 1e-9;
  const rings = Array.from({ length: segments + 1 }, (_, i) => {
    const distance = isLoop && i === segments ? 0 : (path.length * i) / segments;
    const ringRadius = checkNumber("tube's radius", typeof radius === 'function' ? radius(i / segments) : radius, {
      min: 0,
    });
    return { centre: path.pointAt(distance), tangent: path.directionAt(distance), ringRadius };
  });
  const normals = parallelTransport(rings.map(({ tangent }) => tangent));
  // On a closed path, the transported frame comes back twisted. The correction is spread over the rings.
  const gap = vec3.dot(vec3.cross([0, 0, 0], normals[0], normals[segments]), rings[0].tangent);
  const twist = isLoop ? Math.atan2(gap, vec3.dot(normals[0], normals[segments])) / (2 * Math.PI) : 0;
  const outward = (ring: number, u: number): Vec3 => {
    const [sin, cos] = sinCosTurns(-u - (twist * ring) / segments);
    const side = vec3.cross([0, 0, 0], rings[ring].tangent, normals[ring]);
    return vec3.scaleAndAdd([0, 0, 0], vec3.scale([0, 0, 0], normals[ring], cos), side, sin) as Vec3;
  };
  const positionAt = (ring: number, u: number, fraction: number): Vec3 =>
    vec3.scaleAndAdd([0, 0, 0], rings[ring].centre, outward(ring, u), rings[ring].ringRadius * fraction) as Vec3;
  const shape = new Shape().sheet(sides, segments, (u, v) => {
    const ring = Math.round(v * segments);
    const [before, after] = [Math.max(0, ring - 1), Math.min(segments, ring + 1)];
    const widening =
      ((rings[after].ringRadius - rings[before].ringRadius) * segments) / (path.length * (after - before));
    const normal = vec3.scaleAndAdd([0, 0, 0], outward(ring, u), rings[ring].tangent, -widening);
    return { position: positionAt(ring, u, 1), normal: vec3.normalize(normal, normal) as Vec3 };
  });
  for (const ring of isLoop ? [] : [0, segments]) {
    const normal = vec3.scale([0, 0, 0], rings[ring].tangent, ring === 0 ? -1 : 1) as Vec3;
    shape.sheet(sides, 1, (u, v) => ({
      position: positionAt(ring, u, ring === 0 ? v : 1 - v),
      normal,
      uv: [u, ring / segments],
    }));
  }
  return createGeometry({ ...shape });
}

/** Parallel transport: a perpendicular for each direction, rotated as little as possible from the previous one. */
function parallelTransport(directions: readonly Vec3[]): Vec3[] {
  const [first] = directions;
  let out = vec3.cross([0, 0, 0], first, Math.abs(first[1]) < 0.9 ? [0, 1, 0] : [1, 0, 0]);
  return directions.map((direction, i) => {
    const rotated = vec3.transformQuat(
      [0, 0, 0],
      out,
      quat.rotationTo([0, 0, 0, 1], directions[Math.max(0, i - 1)], direction),
    );
    vec3.scaleAndAdd(rotated, rotated, direction, -vec3.dot(rotated, direction));
    out = vec3.normalize(rotated, rotated);
    return out as Vec3;
  });
}
