// Affine transforms as the top three rows of their matrix, twelve floats each, in flat arrays. That is the form that the
// vertex shader reads, and the hot loops need no views or temporaries.

/** Floats in one transform. */
export const AFFINE = 12;

type Floats = Float32Array | Float64Array;

/** Writes the transform that changes nothing. */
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

/** Replaces the transform in `child` with the parent's applied after it. */
export function applyParent(child: Floats, at: number, parent: Floats, from: number): void {
  for (let column = 0; column < 4; column++) {
    const x = child[at + column];
    const y = child[at + 4 + column];
    const z = child[at + 8 + column];
    const w = column === 3 ? 1 : 0;
    child[at + column] = parent[from] * x + parent[from + 1] * y + parent[from + 2] * z + parent[from + 3] * w;
    child[at + 4 + column] = parent[from + 4] * x + parent[from + 5] * y + parent[from + 6] * z + parent[from + 7] * w;
    child[at + 8 + column] =
      parent[from + 8] * x + parent[from + 9] * y + parent[from + 10] * z + parent[from + 11] * w;
  }
}
