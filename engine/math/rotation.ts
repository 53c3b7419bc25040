import { checkNumber } from '../checks.js';
import type { Quat, Vec3 } from './vectors.js';

/** Radians in a degree. */
export const DEGREE = Math.PI / 180;

/** Half an angle comes round once in 720 degrees. The table cuts that into 256 notches, and runs a quarter on for the cosines. */
const NOTCH = 720 / 256;
const SINES = /* @__PURE__ */ Float64Array.from({ length: 320 }, (_, notch) => Math.sin((notch * NOTCH * DEGREE) / 2));

/** Where `halve` leaves a sine and a cosine. */
const half = /* @__PURE__ */ new Float64Array(2);

/**
 * A rotation from degrees about X (pitch), Y (yaw) and Z (roll). Roll applies first, then pitch, then yaw, so
 * `euler(-45, 30, 0)` looks 45 degrees down and 30 degrees to the left, with a level horizon.
 */
export function euler(x: number, y: number, z: number): Quat {
  const rotation: Quat = [0, 0, 0, 1];
  setEuler(rotation, 0, x, y, z);
  return rotation;
}

/** Writes `euler(x, y, z)` straight into a store of rotations, making no garbage: for loops over many entities. */
export function setEuler(rotations: Float32Array | number[], entity: number, x: number, y: number, z: number): void {
  if (!Number.isFinite(x + y + z)) checkAngles(x, y, z);
  halve(x);
  const sx = half[0];
  const cx = half[1];
  halve(y);
  const sy = half[0];
  const cy = half[1];
  halve(z);
  const sz = half[0];
  const cz = half[1];
  const at = entity * 4;
  rotations[at] = sx * cy * cz + cx * sy * sz;
  rotations[at + 1] = cx * sy * cz - sx * cy * sz;
  rotations[at + 2] = cx * cy * sz - sx * sy * cz;
  rotations[at + 3] = cx * cy * cz + sx * sy * sz;
}

/** The sine and cosine of half an angle: those of the nearest notch, turned by the rest. It takes half the time of Math's. */
function halve(degrees: number): void {
  // Most turns are about one axis.
  if (degrees === 0) {
    half[0] = 0;
    half[1] = 1;
    return;
  }
  const angle = Math.abs(degrees) < 1e12 ? degrees : degrees % 720;
  const notch = Math.floor(angle / NOTCH + 0.5);
  const rest = ((angle - notch * NOTCH) * DEGREE) / 2;
  // The rest is so small that these terms of Taylor's series give every bit.
  const square = rest * rest;
  const sine = rest + rest * square * (-1 / 6 + square * (1 / 120));
  const cosine = 1 + square * (-1 / 2 + square * (1 / 24 - square * (1 / 720)));
  const at = notch & 255;
  half[0] = SINES[at] * cosine + SINES[at + 64] * sine;
  half[1] = SINES[at + 64] * cosine - SINES[at] * sine;
}

function checkAngles(...angles: number[]): void {
  for (const angle of angles) checkNumber('An Euler angle', angle);
}

/** The rotation that turns -Z towards a direction, with a level horizon. */
export function facing([x, y, z]: Readonly<Vec3>): Quat {
  const level = Math.hypot(x, z);
  return euler(Math.atan2(y, level) / DEGREE, level === 0 ? 0 : Math.atan2(-x, -z) / DEGREE, 0);
}
