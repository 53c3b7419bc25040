import { vec3 } from 'gl-matrix';
import { DEGREE } from '../../engine/math/rotation.js';
import type { Vec3 } from '../../engine/math/vectors.js';
import type { View } from '../camera/view.js';

/** The share of a cascade's depth over which it fades into the next. */
export const CASCADE_OVERLAP = 0.15;

/** Texels at a map's edge that only the filter reaches. */
const MARGIN = 6;

/** The depths in a view at which its cascades end. In perspective, near things need more of the texels. */
export function cascadeEnds(view: View, distance: number, count: number): number[] {
  const start = Math.max(view.near, 0);
  const length = Math.min(distance, view.far - start);
  return Array.from({ length: count }, (_, i) => start + length * ((i + 1) / count) ** (view.slope > 0 ? 1.7 : 1));
}

/**
 * Aims a sun's map at the sphere around a slice of a view. The sphere keeps its size however the camera turns, and moves by
 * whole texels, so the edges of shadows stand still.
 */
export function aimAtSlice(light: View, direction: Vec3, view: View, from: number, to: number, size: number): void {
  const [nearRim, farRim] = [from, to].map((depth) => (view.half + depth * view.slope) * Math.hypot(1, view.aspect));
  const middle = Math.min(to, (to ** 2 + farRim ** 2 - from ** 2 - nearRim ** 2) / (2 * (to - from)));
  const half = (Math.hypot(to - middle, farRim) * size) / (size - 2 * MARGIN);
  const centre = vec3.scaleAndAdd([0, 0, 0], view.eye, view.forward, middle) as Vec3;
  // It reaches far back towards the sun, for casters that are out of view.
  light.aimAlong(centre, direction, { near: -100 * half, far: half, half, slope: 0 });
  const texel = (2 * half) / size;
  for (const axis of [light.right, light.up]) {
    const place = vec3.dot(centre, axis);
    vec3.scaleAndAdd(light.eye, light.eye, axis, Math.round(place / texel) * texel - place);
  }
}

/** Aims a spot light's map along its cone. */
export function aimAlongCone(
  light: View,
  position: Vec3,
  direction: Vec3,
  angle: number,
  range: number,
  size: number,
): void {
  const slope = (Math.tan(Math.min(angle, 85) * DEGREE) * size) / (size - 2 * MARGIN);
  light.aimAlong(position, direction, { near: range > 0 ? range / 500 : 0.1, far: range || 1000, half: 0, slope });
}
