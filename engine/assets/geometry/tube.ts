import { quat, vec3 } from 'gl-matrix';
import { checkKeys, checkNumber } from '../../base/checks.js';
import { invalid } from '../../base/errors.js';
import { isPath, type Path } from '../../math/path.js';
import type { Vec3 } from '../../math/vectors.js';
import { createGeometry, type Geometry } from './geometry.js';
import { Shape, turn } from './shape.js';

/** How to make a tube. */
export interface TubeOptions {
  readonly path: Path;
  /** 0.1 by default. A function gets the share of the way along, from 0 to 1. */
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
    const girth = checkNumber("tube's radius", typeof radius === 'function' ? radius(i / segments) : radius, {
      min: 0,
    });
    return { centre: path.pointAt(distance), ahead: path.directionAt(distance), girth };
  });
  const outs = untwisted(rings.map(({ ahead }) => ahead));
  // Carried round a loop, the frame comes back turned. That is undone a little at each ring.
  const gap = vec3.dot(vec3.cross([0, 0, 0], outs[0], outs[segments]), rings[0].ahead);
  const twist = isLoop ? Math.atan2(gap, vec3.dot(outs[0], outs[segments])) / (2 * Math.PI) : 0;
  const outward = (ring: number, u: number): Vec3 => {
    const [sin, cos] = turn(-u - (twist * ring) / segments);
    const side = vec3.cross([0, 0, 0], rings[ring].ahead, outs[ring]);
    return vec3.scaleAndAdd([0, 0, 0], vec3.scale([0, 0, 0], outs[ring], cos), side, sin) as Vec3;
  };
  const place = (ring: number, u: number, share: number): Vec3 =>
    vec3.scaleAndAdd([0, 0, 0], rings[ring].centre, outward(ring, u), rings[ring].girth * share) as Vec3;
  const shape = new Shape().sheet(sides, segments, (u, v) => {
    const ring = Math.round(v * segments);
    const [before, after] = [Math.max(0, ring - 1), Math.min(segments, ring + 1)];
    const widening = ((rings[after].girth - rings[before].girth) * segments) / (path.length * (after - before));
    const normal = vec3.scaleAndAdd([0, 0, 0], outward(ring, u), rings[ring].ahead, -widening);
    return { position: place(ring, u, 1), normal: vec3.normalize(normal, normal) as Vec3 };
  });
  for (const ring of isLoop ? [] : [0, segments]) {
    const normal = vec3.scale([0, 0, 0], rings[ring].ahead, ring === 0 ? -1 : 1) as Vec3;
    shape.sheet(sides, 1, (u, v) => ({
      position: place(ring, u, ring === 0 ? v : 1 - v),
      normal,
      uv: [u, ring / segments],
    }));
  }
  return createGeometry({ ...shape });
}

/** For each direction, one square to it, turned as little as can be from the one before: parallel transport. */
function untwisted(directions: readonly Vec3[]): Vec3[] {
  const [first] = directions;
  let out = vec3.cross([0, 0, 0], first, Math.abs(first[1]) < 0.9 ? [0, 1, 0] : [1, 0, 0]);
  return directions.map((direction, i) => {
    const turned = vec3.transformQuat(
      [0, 0, 0],
      out,
      quat.rotationTo([0, 0, 0, 1], directions[Math.max(0, i - 1)], direction),
    );
    vec3.scaleAndAdd(turned, turned, direction, -vec3.dot(turned, direction));
    out = vec3.normalize(turned, turned);
    return out as Vec3;
  });
}
