import { checkNumber } from '../checks.js';
import type { Quat } from './vectors.js';

/** Radians in a degree. */
export const DEGREE = Math.PI / 180;

/**
 * A rotation from degrees about X (pitch), Y (yaw) and Z (roll). Roll applies first, then pitch, then yaw, so
 * `euler(-45, 30, 0)` looks 45 degrees down and 30 degrees to the left, with a level horizon.
 */
export function euler(x: number, y: number, z: number): Quat {
  // People call this once an entity a step, so the checks run only when something is wrong.
  if (!Number.isFinite(x + y + z)) for (const angle of [x, y, z]) checkNumber('Each angle of euler(x, y, z)', angle);
  const sx = Math.sin((x * DEGREE) / 2);
  const cx = Math.cos((x * DEGREE) / 2);
  const sy = Math.sin((y * DEGREE) / 2);
  const cy = Math.cos((y * DEGREE) / 2);
  const sz = Math.sin((z * DEGREE) / 2);
  const cz = Math.cos((z * DEGREE) / 2);
  return [
    sx * cy * cz + cx * sy * sz,
    cx * sy * cz - sx * cy * sz,
    cx * cy * sz - sx * sy * cz,
    cx * cy * cz + sx * sy * sz,
  ];
}
