import { checkNumber } from '../base/checks.js';
import type { Quat, Vec3 } from './vectors.js';

/** Radians in a degree. */
export const DEGREE = Math.PI / 180;

/** A half angle has a period of 720 degrees. The sine table has 256 steps per period, and an extra quarter for the cosines. */
const TABLE_STEP = 720 / 256;
const SINES = /* @__PURE__ */ Float64Array.from({ length: 320 }, (_, index) =>
  Math.sin((index * TABLE_STEP * DEGREE) / 2),
);

const cosine = /* @__PURE__ */ new Float64Array(1);

/**
 * A rotation from degrees about X (pitch), Y (yaw) and Z (roll). Roll applies first, then pitch, then yaw, so
 * `euler(-45, 30, 0)` looks 45 degrees down and 30 degrees to the left, with a level horizon.
 */
export function euler(x: number, y: number, z: number): Quat {
  // Fractions make it a list of doubles from the start, which spares V8 a conversion.
  const rotation: Quat = [0.5, 0.5, 0.5, 0.5];
  setEuler(rotation, 0, x, y, z);
  return rotation;
}

/** Writes `euler(x, y, z)` straight into a store of rotations, making no garbage: for loops over many entities. */
export function setEuler(rotations: Float32Array | number[], entity: number, x: number, y: number, z: number): void {
  if (!Number.isFinite(x + y + z)) checkAngles(x, y, z);
  // Most rotations are about one axis.
  const sx = x === 0 ? 0 : sinHalfAngle(x);
  const cx = x === 0 ? 1 : cosine[0];
  const sy = y === 0 ? 0 : sinHalfAngle(y);
  const cy = y === 0 ? 1 : cosine[0];
  const sz = z === 0 ? 0 : sinHalfAngle(z);
  const cz = z === 0 ? 1 : cosine[0];
  const at = entity * 4;
  rotations[at] = sx * cy * cz + cx * sy * sz;
  rotations[at + 1] = cx * sy * cz - sx * cy * sz;
  rotations[at + 2] = cx * cy * sz - sx * sy * cz;
  rotations[at + 3] = cx * cy * cz + sx * sy * sz;
}

/**
 * Returns the sine of half an angle, and writes its `cosine`: the nearest table entry, rotated by the remainder. Math takes
 * twice as long.
 */
function sinHalfAngle(degrees: number): number {
  const angle = Math.abs(degrees) < 1e12 ? degrees : degrees % 720;
  const index = Math.floor(angle * (1 / TABLE_STEP) + 0.5);
  const remainder = (angle - index * TABLE_STEP) * (DEGREE / 2);
  // The remainder is so small that these terms of the Taylor series give every bit.
  const square = remainder * remainder;
  const s = remainder + remainder * square * (-1 / 6 + square * (1 / 120));
  const c = 1 + square * (-1 / 2 + square * (1 / 24 - square * (1 / 720)));
  const at = index & 255;
  cosine[0] = SINES[at + 64] * c - SINES[at] * s;
  return SINES[at] * c + SINES[at + 64] * s;
}

function checkAngles(...angles: number[]): void {
  for (const angle of angles) checkNumber('An Euler angle', angle);
}

/** The look rotation that points -Z along a direction, with no roll. */
export function facing([x, y, z]: Readonly<Vec3>): Quat {
  const horizontal = Math.hypot(x, z);
  return euler(Math.atan2(y, horizontal) / DEGREE, horizontal === 0 ? 0 : Math.atan2(-x, -z) / DEGREE, 0);
}

/** A rotation's angle about Z, from its z and w. A quaternion's sign tells two turns apart, so it is from -360 to 360 degrees. */
export function twistOf(z: number, w: number): number {
  return (2 * Math.atan2(z, w)) / DEGREE;
}
