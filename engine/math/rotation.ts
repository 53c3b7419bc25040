import { checkNumber } from '../checks.js';
import type { Quat, Vec3 } from './vectors.js';

/** Radians in a degree. */
export const DEGREE = Math.PI / 180;

const HALF_DEGREE = Math.PI / 360;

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
  // Most turns are about one axis, and the sines are most of the cost.
  const sx = x === 0 ? 0 : Math.sin(x * HALF_DEGREE);
  const cx = x === 0 ? 1 : Math.cos(x * HALF_DEGREE);
  const sy = y === 0 ? 0 : Math.sin(y * HALF_DEGREE);
  const cy = y === 0 ? 1 : Math.cos(y * HALF_DEGREE);
  const sz = z === 0 ? 0 : Math.sin(z * HALF_DEGREE);
  const cz = z === 0 ? 1 : Math.cos(z * HALF_DEGREE);
  const at = entity * 4;
  rotations[at] = sx * cy * cz + cx * sy * sz;
  rotations[at + 1] = cx * sy * cz - sx * cy * sz;
  rotations[at + 2] = cx * cy * sz - sx * sy * cz;
  rotations[at + 3] = cx * cy * cz + sx * sy * sz;
}

function checkAngles(...angles: number[]): void {
  for (const angle of angles) checkNumber('An Euler angle', angle);
}

/** The rotation that turns -Z towards a direction, with a level horizon. */
export function facing([x, y, z]: Readonly<Vec3>): Quat {
  const level = Math.hypot(x, z);
  return euler(Math.atan2(y, level) / DEGREE, level === 0 ? 0 : Math.atan2(-x, -z) / DEGREE, 0);
}
