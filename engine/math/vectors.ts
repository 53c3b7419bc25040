/** Two numbers: x, y. */
export type Vec2 = [number, number];

/** Three numbers: x, y, z. */
export type Vec3 = [number, number, number];

/** A rotation as a unit quaternion: x, y, z, w. */
export type Quat = [number, number, number, number];

/** An axis-aligned box. */
export interface Bounds {
  readonly min: Readonly<Vec3>;
  readonly max: Readonly<Vec3>;
}

/** The box around points given as x, y, z in turn; a point at the origin when there are none. */
export function boundsOf(points: ArrayLike<number>): Bounds {
  if (points.length === 0) return { min: [0, 0, 0], max: [0, 0, 0] };
  const min: Vec3 = [Infinity, Infinity, Infinity];
  const max: Vec3 = [-Infinity, -Infinity, -Infinity];
  for (let i = 0; i < points.length; i += 3) {
    for (let axis = 0; axis < 3; axis++) {
      const value = points[i + axis];
      if (value < min[axis]) min[axis] = value;
      if (value > max[axis]) max[axis] = value;
    }
  }
  return { min, max };
}

/** One of a box's eight corners: the bits of `index` choose the greater x, y and z. */
export function cornerOf({ min, max }: Bounds, index: number): Vec3 {
  return [(index & 1 ? max : min)[0], (index & 2 ? max : min)[1], (index & 4 ? max : min)[2]];
}
