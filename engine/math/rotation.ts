import { checkNumber } from '../base/checks.js';
import type { Quat, Vec3 } from './vectors.js';

/** Radians in a degree. */
export const DEGREE = Math.PI / 180;

/** Half an angle comes round once in 720 degrees. The table cuts that into 256 notches, and runs a quarter on for the cosines. */
const NOTCH = 720 / 256;
const SINES = /* @__PURE__ */ Float64Array.from({ length: 320 }, (_, notch) => Math.sin((notch * NOTCH * DEGREE) / 2));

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
  // Most turns are about one axis.
  const sx = x === 0 ? 0 : halve(x);
  const cx = x === 0 ? 1 : cosine[0];
  const sy = y === 0 ? 0 : halve(y);
  const cy = y === 0 ? 1 : cosine[0];
  const sz = z === 0 ? 0 : halve(z);
  const cz = z === 0 ? 1 : cosine[0];
  const at = entity * 4;
  rotations[at] = sx * cy * cz + cx * sy * sz;
  rotations[at + 1] = cx * sy * cz - sx * cy * sz;
  rotations[at + 2] = cx * cy * sz - sx * sy * cz;
  rotations[at + 3] = cx * cy * cz + sx * sy * sz;
}

/** Returns the sine of half an angle, and leaves its `cosine`: the nearest notch's, turned by the rest. Math takes twice as long. */
function halve(degrees: number): number {
  const angle = Math.abs(degrees) < 1e12 ? degrees : degrees % 720;
  const notch = Math.floor(angle * (1 / NOTCH) + 0.5);
  const rest = (angle - notch * NOTCH) * (DEGREE / 2);
  // The rest is so small that these terms of Taylor's series give every bit.
  const square = rest * rest;
  const s = rest + rest * square * (-1 / 6 + square * (1 / 120));
  const c = 1 + square * (-1 / 2 + square * (1 / 24 - square * (1 / 720)));
  const at = notch & 255;
  cosine[0] = SINES[at + 64] * c - SINES[at] * s;
  return SINES[at] * c + SINES[at + 64] * s;
}

function checkAngles(...angles: number[]): void {
  for (const angle of angles) checkNumber('An Euler angle', angle);
}

/** The rotation that turns -Z towards a direction, with a level horizon. */
export function facing([x, y, z]: Readonly<Vec3>): Quat {
  const level = Math.hypot(x, z);
  return euler(Math.atan2(y, level) / DEGREE, level === 0 ? 0 : Math.atan2(-x, -z) / DEGREE, 0);
}
