import type { Points } from '../../../components/gameplay/collider-fields.js';
import type { Texture } from '../../../engine/assets/textures/texture.js';
import type { Entity } from '../../../engine/ecs/schema/field.js';
import type { Vec3 } from '../../../engine/math/vectors.js';

/** A convex shape in world space: an oriented box, a sphere, or a hull, which is some points grown by a radius. */
export class Shape {
  entity: Entity = 0;
  isSphere = false;
  /** A 2D shape ignores Z: it collides with whatever it overlaps in X and Y. */
  is2d = false;
  /** A shape with no extent, or with a NaN in its transform, collides with nothing. */
  isEmpty = false;
  /** If set, the box is a pixel mask: only this texture's opaque texels collide. */
  maskTexture: Texture | null = null;
  readonly centre = floats([0, 0, 0]) as Vec3;
  /** Three perpendicular unit vectors, and the box's half size along each. A sphere's radius is the first. */
  readonly axes = floats([1, 0, 0, 0, 1, 0, 0, 0, 1]);
  readonly half = floats([0, 0, 0]) as Vec3;
  /** A hull's points, as x, y, z from its centre, and how many: two for a capsule or a segment, and 0 if it is no hull. */
  readonly points = floats([0]);
  count = 0;
  /** Whether a hull is a capsule, whose radius is the first of `half`. */
  isCapsule = false;

  get isHull(): boolean {
    return this.count > 0;
  }

  get isBox(): boolean {
    return !this.isSphere && this.count === 0;
  }

  /** How far its surface is from its core, which is a sphere's centre, a capsule's axis, or all of any other shape. */
  get radius(): number {
    return this.isSphere || this.isCapsule ? this.half[0] : 0;
  }

  /** How many corners its core has. */
  get corners(): number {
    return this.isSphere ? 1 : this.count || (this.half[2] === 0 ? 4 : 8);
  }

  /** Writes a corner of its core. */
  corner(index: number, out: Vec3): Vec3 {
    const { axes, half } = this;
    for (let i = 0; i < 3; i++) {
      out[i] = this.centre[i] + (this.isHull ? this.points[index * 3 + i] : 0);
      for (let side = 0; side < 3 && this.isBox; side++)
        out[i] += axes[side * 3 + i] * ((index >> side) & 1 ? half[side] : -half[side]);
    }
    return out;
  }

  /** Its support function: how far it reaches from its centre in the direction of a unit vector. */
  reach(x: number, y: number, z: number): number {
    const { points: p, count } = this;
    if (count === 0) return this.extentAlong(x, y, z);
    let most = -Infinity;
    for (let i = 0; i < count * 3; i += 3) most = Math.max(most, p[i] * x + p[i + 1] * y + p[i + 2] * z);
    return most + this.radius;
  }

  /** How far it extends from its centre along a unit vector, on the side where that is further. */
  extentAlong(x: number, y: number, z: number): number {
    const { axes: a, half } = this;
    if (this.isSphere) return half[0];
    if (this.count > 0) return Math.max(this.reach(x, y, z), this.reach(-x, -y, -z));
    return (
      half[0] * Math.abs(a[0] * x + a[1] * y + a[2] * z) +
      half[1] * Math.abs(a[3] * x + a[4] * y + a[5] * z) +
      half[2] * Math.abs(a[6] * x + a[7] * y + a[8] * z)
    );
  }

  /** Writes its axis-aligned box. */
  writeBounds(out: Float64Array, at: number): void {
    const { axes: a, half, centre } = this;
    for (let i = 0; i < 3; i++) {
      let above = this.isSphere
        ? half[0]
        : half[0] * Math.abs(a[i]) + half[1] * Math.abs(a[3 + i]) + half[2] * Math.abs(a[6 + i]);
      let below = above;
      if (this.count > 0) {
        above = this.reach(Number(i === 0), Number(i === 1), Number(i === 2));
        below = this.reach(-Number(i === 0), -Number(i === 1), -Number(i === 2));
      }
      const infinite = this.is2d && i === 2;
      out[at + i] = this.isEmpty ? Infinity : infinite ? -Infinity : centre[i] - below;
      out[at + 3 + i] = this.isEmpty ? -Infinity : infinite ? Infinity : centre[i] + above;
    }
  }

  /** Sets it from a world matrix and `local`, the centre and half sizes in that matrix's space. Shear is ignored. */
  setFromMatrix(m: ArrayLike<number>, local: Float64Array): void {
    const { axes: a, half, centre, is2d } = this;
    this.count = 0;
    this.isCapsule = false;
    for (let i = 0, row = 0; i < 3; i++, row += 4) {
      centre[i] = m[row] * local[0] + m[row + 1] * local[1] + m[row + 2] * local[2] + m[row + 3];
      a[i] = is2d && i === 2 ? 0 : m[row];
      a[3 + i] = is2d && i === 2 ? 0 : m[row + 1];
    }
    // Gram-Schmidt. The first two axes keep their sign, so that a flipped mask stays flipped.
    const sx = Math.sqrt(a[0] * a[0] + a[1] * a[1] + a[2] * a[2]);
    for (let i = 0; i < 3; i++) a[i] /= sx;
    const shared = a[0] * a[3] + a[1] * a[4] + a[2] * a[5];
    for (let i = 0; i < 3; i++) a[3 + i] -= shared * a[i];
    const sy = Math.sqrt(a[3] * a[3] + a[4] * a[4] + a[5] * a[5]);
    for (let i = 3; i < 6; i++) a[i] /= sy;
    a[6] = a[1] * a[5] - a[2] * a[4];
    a[7] = a[2] * a[3] - a[0] * a[5];
    a[8] = a[0] * a[4] - a[1] * a[3];
    const sz = is2d ? 0 : Math.abs(a[6] * m[2] + a[7] * m[6] + a[8] * m[10]);
    half[0] = this.isSphere ? local[3] * Math.max(sx, sy, sz) : local[3] * sx;
    half[1] = local[4] * sy;
    half[2] = local[5] * sz;
    this.isEmpty =
      !Number.isFinite(centre[0] + centre[1] + centre[2] + a[6] + half[0] + half[1] + half[2]) ||
      half[0] + half[1] + half[2] === 0;
  }

  /** Turns a box into the capsule that is as tall and as wide. If the box is wider than it is tall, the height decides. */
  roundToCapsule(): void {
    const { axes, half, points } = this;
    half[0] = Math.min(half[1], Math.max(half[0], half[2]));
    half[2] = this.is2d ? 0 : half[0];
    for (let i = 0; i < 6; i++) points[i] = axes[3 + (i % 3)] * (i < 3 ? half[0] - half[1] : half[1] - half[0]);
    this.count = 2;
    this.isCapsule = true;
  }

  /** Turns what `setFromMatrix` made into a polygon or a segment, whose points are given from its centre in that matrix's space. */
  setOutline(m: ArrayLike<number>, outline: Points): void {
    const { axes: a, half, centre, points } = this;
    const count = outline.length;
    let meanX = 0;
    let meanY = 0;
    for (let i = 0; i < count; i++) {
      meanX += outline[i][0] / count;
      meanY += outline[i][1] / count;
    }
    centre[0] += m[0] * meanX + m[1] * meanY;
    centre[1] += m[4] * meanX + m[5] * meanY;
    half[0] = half[1] = 0;
    for (let i = 0; i < count; i++) {
      const x = m[0] * (outline[i][0] - meanX) + m[1] * (outline[i][1] - meanY);
      const y = m[4] * (outline[i][0] - meanX) + m[5] * (outline[i][1] - meanY);
      points[i * 3] = x;
      points[i * 3 + 1] = y;
      points[i * 3 + 2] = 0;
      half[0] = Math.max(half[0], Math.abs(a[0] * x + a[1] * y));
      half[1] = Math.max(half[1], Math.abs(a[3] * x + a[4] * y));
    }
    this.count = count;
  }

  /** Turns a segment into a rectangle that reaches this far to each side of it. Any other shape stays as it is. */
  thicken(margin: number): void {
    const { points } = this;
    if (this.count !== 2 || this.isCapsule) return;
    const [x, y] = points;
    const scale = margin / Math.hypot(x, y);
    for (let i = 0; i < 4; i++) {
      const along = i < 2 ? 1 : -1;
      const across = i % 3 === 0 ? -scale : scale;
      points[i * 3] = along * x - across * y;
      points[i * 3 + 1] = along * y + across * x;
      points[i * 3 + 2] = 0;
    }
    this.count = 4;
  }

  /** Makes it the same as another. */
  copy(other: Shape): this {
    this.entity = other.entity;
    this.isSphere = other.isSphere;
    this.isCapsule = other.isCapsule;
    this.is2d = other.is2d;
    this.isEmpty = other.isEmpty;
    this.maskTexture = other.maskTexture;
    this.count = other.count;
    for (let i = 0; i < 3; i++) this.centre[i] = other.centre[i];
    for (let i = 0; i < 3; i++) this.half[i] = other.half[i];
    for (let i = 0; i < 9; i++) this.axes[i] = other.axes[i];
    for (let i = 0; i < other.count * 3; i++) this.points[i] = other.points[i];
    return this;
  }

  /** Sets it to a part of another box, given as fractions of that box's first two sides. */
  setToSubRect(whole: Shape, left: number, right: number, bottom: number, top: number): this {
    const x = (left + right - 1) * whole.half[0];
    const y = (bottom + top - 1) * whole.half[1];
    for (let i = 0; i < 3; i++) this.centre[i] = whole.centre[i] + whole.axes[i] * x + whole.axes[3 + i] * y;
    for (let i = 0; i < 9; i++) this.axes[i] = whole.axes[i];
    this.half[0] = (right - left) * whole.half[0];
    this.half[1] = (top - bottom) * whole.half[1];
    this.half[2] = whole.half[2];
    this.entity = whole.entity;
    this.is2d = whole.is2d;
    return this;
  }
}

/** A few times the error of a position stored in 32 bits, as a fraction of its distance from the origin. */
export const ROUNDING = 4e-7;

/** The gap that a moving shape keeps from surfaces, so that it slides over the seams between them. It must outweigh rounding. */
export function skinOf({ half, centre }: Shape): number {
  const furthest = Math.max(Math.abs(centre[0]), Math.abs(centre[1]), Math.abs(centre[2]));
  return 2e-4 * Math.max(half[0], half[1], half[2]) + ROUNDING * furthest;
}

/** An array that holds doubles from the start. One of whole numbers would change its kind later, and slow all code that reads shapes. */
function floats(values: readonly number[]): number[] {
  const array = [0.5];
  for (const [i, value] of values.entries()) array[i] = value;
  return array;
}
