import type { Vec3 } from './vectors.js';

// Affine transforms as the top three rows of their matrix, twelve floats each, in flat arrays. That is the form that the
// vertex shader reads, and the hot loops need no views or temporaries.

/** Floats in one transform. */
export const AFFINE = 12;

type Floats = Float32Array | Float64Array;

/** Writes the identity transform. */
export function setIdentity(out: Floats, at: number): void {
  for (let i = 0; i < AFFINE; i++) out[at + i] = i % 5 === 0 ? 1 : 0;
}

/** Writes scale, then rotation, then translation, taken from stores at `index`. */
export function compose(
  out: Floats,
  at: number,
  position: Float32Array,
  rotation: Float32Array,
  scale: Float32Array,
  index: number,
): void {
  const q = index * 4;
  const v = index * 3;
  setBasis(
    out,
    at,
    rotation[q],
    rotation[q + 1],
    rotation[q + 2],
    rotation[q + 3],
    scale[v],
    scale[v + 1],
    scale[v + 2],
  );
  out[at + 3] = position[v];
  out[at + 7] = position[v + 1];
  out[at + 11] = position[v + 2];
}

/** Writes all but the translation, from a quaternion of any length and a scale. */
export function setBasis(
  out: Floats,
  at: number,
  x: number,
  y: number,
  z: number,
  w: number,
  sx: number,
  sy: number,
  sz: number,
): void {
  const lengthSquared = x * x + y * y + z * z + w * w;
  const s = lengthSquared === 0 ? 0 : 2 / lengthSquared;
  const xs = x * s;
  const ys = y * s;
  const zs = z * s;
  out[at] = (1 - y * ys - z * zs) * sx;
  out[at + 1] = (x * ys - w * zs) * sy;
  out[at + 2] = (x * zs + w * ys) * sz;
  out[at + 4] = (x * ys + w * zs) * sx;
  out[at + 5] = (1 - x * xs - z * zs) * sy;
  out[at + 6] = (y * zs - w * xs) * sz;
  out[at + 8] = (x * zs - w * ys) * sx;
  out[at + 9] = (y * zs + w * xs) * sy;
  out[at + 10] = (1 - x * xs - y * ys) * sz;
}

/** Writes the transform that applies `b` and then `a`. `out` may alias `b`. */
export function multiply(out: Floats, at: number, a: Floats, i: number, b: Floats, j: number): void {
  const b0 = b[j];
  const b1 = b[j + 1];
  const b2 = b[j + 2];
  const b3 = b[j + 3];
  const b4 = b[j + 4];
  const b5 = b[j + 5];
  const b6 = b[j + 6];
  const b7 = b[j + 7];
  const b8 = b[j + 8];
  const b9 = b[j + 9];
  const b10 = b[j + 10];
  const b11 = b[j + 11];
  for (let row = 0; row < AFFINE; row += 4) {
    const x = a[i + row];
    const y = a[i + row + 1];
    const z = a[i + row + 2];
    const w = a[i + row + 3];
    // Adding `w * 0` keeps the sign of a zero as a full 4x4 product has it.
    out[at + row] = x * b0 + y * b4 + z * b8 + w * 0;
    out[at + row + 1] = x * b1 + y * b5 + z * b9 + w * 0;
    out[at + row + 2] = x * b2 + y * b6 + z * b10 + w * 0;
    out[at + row + 3] = x * b3 + y * b7 + z * b11 + w;
  }
}

/** Replaces the transform in `child` with the parent's applied after it. */
export function applyParent(child: Floats, at: number, parent: Floats, from: number): void {
  multiply(child, at, parent, from, child, at);
}

/** Applies a transform to a point (w = 1) or a direction (w = 0). `out` may be the vector itself. */
export function transform(out: Vec3, m: Floats, [x, y, z]: Readonly<Vec3>, w: number): Vec3 {
  out[0] = m[0] * x + m[1] * y + m[2] * z + m[3] * w;
  out[1] = m[4] * x + m[5] * y + m[6] * z + m[7] * w;
  out[2] = m[8] * x + m[9] * y + m[10] * z + m[11] * w;
  return out;
}

/** Writes the inverse of `m` to another array, and returns the determinant. If that is 0 there is no inverse. */
export function invert(out: Floats, m: Floats): number {
  // Each row of the inverse is the cross product of the other two columns.
  for (let row = 0; row < 3; row++) {
    const a = (row + 1) % 3;
    const b = (row + 2) % 3;
    out[row * 4] = m[4 + a] * m[8 + b] - m[8 + a] * m[4 + b];
    out[row * 4 + 1] = m[8 + a] * m[b] - m[a] * m[8 + b];
    out[row * 4 + 2] = m[a] * m[4 + b] - m[4 + a] * m[b];
  }
  const determinant = out[0] * m[0] + out[1] * m[4] + out[2] * m[8];
  for (let at = 0; at < AFFINE; at += 4) {
    for (let i = at; i < at + 3; i++) out[i] /= determinant;
    out[at + 3] = -(out[at] * m[3] + out[at + 1] * m[7] + out[at + 2] * m[11]);
  }
  return determinant || 0;
}
