import type { Vec3 } from '../../../engine/math/vectors.js';
import type { Shape } from './shape.js';

/**
 * Finds the separating axis of two shapes, of which either may be a hull. The gap along any axis is at most the true signed
 * distance, so trying each axis on which their nearest features could lie finds it exactly.
 */
class AxisSearch {
  private a!: Shape;
  private b!: Shape;
  private normal!: Vec3;
  private flat = false;
  private best = 0;
  /** A later axis must beat the best by this much, so that a face's normal wins a tie. */
  private margin = 0;
  private readonly u: Vec3 = [0.5, 0.5, 0.5];
  private readonly v: Vec3 = [0.5, 0.5, 0.5];

  run(a: Shape, b: Shape, normal: Vec3): number {
    this.a = a;
    this.b = b;
    this.normal = normal;
    this.flat = a.is2d || b.is2d;
    this.best = -Infinity;
    this.margin = 1e-12 * (a.half[0] + a.half[1] + b.half[0] + b.half[1]);
    if (this.flat) this.searchPlane();
    else this.searchSpace();
    return this.best;
  }

  private searchPlane(): void {
    const { a, b } = this;
    this.tryEdgeNormals(a);
    this.tryEdgeNormals(b);
    if (a.radius + b.radius > 0) this.tryNearestCorners();
    // Points and segments that lie on one line are apart only along it.
    if (a.corners > 2 || b.corners > 2) return;
    this.tryAxis(b.centre[0] - a.centre[0], b.centre[1] - a.centre[1], 0);
    this.tryAxis(0, 1, 0);
  }

  /** In 3D a hull is a capsule. */
  private searchSpace(): void {
    const { a, b, u } = this;
    const capsule = a.isHull ? a : b;
    const other = a.isHull ? b : a;
    const { axes: own } = capsule;
    const { axes } = other;
    for (let i = 0; i < 9 && other.isBox; i += 3) this.tryAxis(axes[i], axes[i + 1], axes[i + 2]);
    for (let i = 0; i < 9 && !other.isSphere; i += 3) {
      if (other.isHull && i !== 3) continue;
      this.tryAxis(
        own[4] * axes[i + 2] - own[5] * axes[i + 1],
        own[5] * axes[i] - own[3] * axes[i + 2],
        own[3] * axes[i + 1] - own[4] * axes[i],
      );
    }
    for (let i = 0; i < 2; i++) this.tryFromCore(other, capsule.corner(i, u));
    for (let i = 0; i < other.corners; i++) this.tryFromCore(capsule, other.corner(i, u));
    // For a centre that is on the capsule's axis.
    this.tryAxis(own[0], own[1], own[2]);
  }

  private tryEdgeNormals(shape: Shape): void {
    const { axes, points, count } = shape;
    for (let i = 0; i < 9 && shape.isBox; i += 3) this.tryAxis(-axes[i + 1], axes[i], 0);
    for (let i = 0; i < (count === 2 ? 1 : count); i++) {
      const next = ((i + 1) % count) * 3;
      this.tryAxis(points[i * 3 + 1] - points[next + 1], points[next] - points[i * 3], 0);
    }
  }

  private tryNearestCorners(): void {
    const { a, b, u, v } = this;
    let least = Infinity;
    let x = 0;
    let y = 0;
    for (let i = 0; i < a.corners; i++) {
      a.corner(i, u);
      for (let j = 0; j < b.corners; j++) {
        b.corner(j, v);
        const squared = (v[0] - u[0]) ** 2 + (v[1] - u[1]) ** 2;
        if (squared >= least) continue;
        least = squared;
        x = v[0] - u[0];
        y = v[1] - u[1];
      }
    }
    this.tryAxis(x, y, 0);
  }

  /** Tries the direction to a point from the nearest point of a box, a sphere's centre or a capsule's axis. */
  private tryFromCore({ axes, half, centre, isBox, isHull, radius }: Shape, point: Vec3): void {
    const { v } = this;
    for (let i = 0; i < 3; i++) v[i] = point[i] - centre[i];
    for (let side = 0; side < 3; side++) {
      const limit = isBox ? half[side] : isHull && side === 1 ? half[1] - radius : 0;
      const along = axes[side * 3] * v[0] + axes[side * 3 + 1] * v[1] + axes[side * 3 + 2] * v[2];
      for (let i = 0; i < 3; i++) v[i] -= axes[side * 3 + i] * Math.max(-limit, Math.min(limit, along));
    }
    this.tryAxis(v[0], v[1], v[2]);
  }

  /** Tries an axis of any length, both ways. */
  private tryAxis(x: number, y: number, z: number): void {
    const { normal } = this;
    const length = Math.sqrt(x * x + y * y + z * z);
    if (length < 1e-12) return;
    for (let scale = length, tries = 0; tries < 2; scale = -length, tries++) {
      const gap = gapAlong(this.a, this.b, x / scale, y / scale, z / scale);
      if (!(gap > this.best + this.margin)) continue;
      this.best = gap;
      normal[0] = x / scale + 0;
      normal[1] = y / scale + 0;
      normal[2] = z / scale + 0;
    }
  }
}

const search = new AxisSearch();

/** As `separation`, for two shapes of which at least one is a hull. */
export function hullSeparation(a: Shape, b: Shape, normal: Vec3): number {
  return search.run(a, b, normal);
}

/** How far `b` lies beyond `a` along a unit vector; negative if their extents along it overlap. */
export function gapAlong(a: Shape, b: Shape, x: number, y: number, z: number): number {
  const between = (b.centre[0] - a.centre[0]) * x + (b.centre[1] - a.centre[1]) * y + (b.centre[2] - a.centre[2]) * z;
  return between - a.reach(x, y, z) - b.reach(-x, -y, -z);
}
