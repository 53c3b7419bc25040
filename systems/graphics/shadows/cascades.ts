import { vec3 } from 'gl-matrix';
import { DEGREE } from '../../../engine/math/rotation.js';
import type { Vec3 } from '../../../engine/math/vectors.js';
import { aimAlong, type View } from '../../camera/view.js';

/** The fraction of a cascade's depth over which it fades into the next. */
const CASCADE_OVERLAP = 0.15;

/** Texels at a map's edge that only the filter reaches. */
const MARGIN = 6;

/** The slope of a 20 degree view. One that is narrower is nearly orthographic, and stands far from what it shows. */
export const NARROW_SLOPE = /* @__PURE__ */ Math.tan(10 * DEGREE);

/** The range of view depths that one of a directional light's shadow maps covers. */
export interface Cascade {
  readonly from: number;
  readonly to: number;
  /** The depth at its end over which it fades into the next, or into light. */
  readonly fade: number;
  /** Whether nothing in view reads it. */
  readonly unused?: boolean;
}

/**
 * A perspective view's cascades, in which near things have more of the texels. `nearest` is the depth of a narrow view's nearest
 * receiver. If half of the distance would be spent in getting there, they start there: in steps, since each changes their sizes.
 */
export function perspectiveCascades(view: View, distance: number, count: number, nearest = 0): Cascade[] {
  const skipped = nearest < distance / 2 ? 0 : (Math.floor((4 * nearest) / distance) * distance) / 4;
  const start = Math.max(view.near, skipped);
  const length = Math.min(distance, view.far - start);
  let from = start;
  return Array.from({ length: count }, (_, i) => {
    const to = start + length * ((i + 1) / count) ** (skipped > 0 ? 1 : 1.7);
    const cascade = { from, to, fade: (to - skipped) * CASCADE_OVERLAP };
    from = to - cascade.fade;
    return cascade;
  });
}

/**
 * An orthographic view's cascades. The camera's distance does not affect its image, so they start at the nearest
 * receiver. They are of one size, and so share one texel grid wherever they start. One more covers whatever is farther,
 * and grows in doublings.
 */
export function orthographicCascades(
  distance: number,
  count: number,
  [nearest, farthest]: readonly number[],
): Cascade[] {
  const slice = distance / count;
  const fade = slice * CASCADE_OVERLAP;
  const beyond = farthest - (nearest + distance);
  return Array.from({ length: count + 1 }, (_, i) => {
    const start = nearest + i * slice;
    const length = i < count ? slice : slice * 2 ** Math.ceil(Math.log2(Math.max(1, (beyond + fade) / slice)));
    return { from: start - fade, to: start + length, fade, unused: i === count && beyond < -fade };
  });
}

/**
 * Fits a cascade to the bounding sphere of a frustum slice. The sphere keeps its size as the camera rotates, and is
 * snapped to whole texels, so shadow edges do not shimmer.
 */
export function aimAtSlice(light: View, direction: Vec3, view: View, from: number, to: number, size: number): void {
  const [nearRim, farRim] = [from, to].map((depth) => (view.half + depth * view.slope) * Math.hypot(1, view.aspect));
  const middle = Math.min(to, (to ** 2 + farRim ** 2 - from ** 2 - nearRim ** 2) / (2 * (to - from)));
  const half = (Math.hypot(to - middle, farRim) * size) / (size - 2 * MARGIN);
  const centre = vec3.scaleAndAdd([0, 0, 0], view.eye, view.forward, middle) as Vec3;
  // It reaches far back towards the sun, for casters that are out of view.
  aimAlong(light, centre, direction, { near: -100 * half, far: half, half, slope: 0 });
  const texel = (2 * half) / size;
  for (const axis of [light.right, light.up]) {
    const offset = vec3.dot(centre, axis);
    vec3.scaleAndAdd(light.eye, light.eye, axis, Math.round(offset / texel) * texel - offset);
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
  aimAlong(light, position, direction, { near: range > 0 ? range / 500 : 0.1, far: range || 1000, half: 0, slope });
}
