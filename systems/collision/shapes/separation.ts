import type { Vec3 } from '../../../engine/math/vectors.js';
import { hullSeparation } from './hull-separation.js';
import type { Shape } from './shape.js';

/** Shapes overlap only when deeper than this fraction of their size, so that two which just touch do not flicker. */
export const TOUCH = 1e-7;

/**
 * The signed distance between two convex shapes along their best separating axis; negative for a penetration. `normal`
 * gets that axis, pointing from `a` to `b`.
 */
export function separation(a: Shape, b: Shape, normal: Vec3): number {
  if (a.count + b.count > 0) return hullSeparation(a, b, normal);
  if (!a.isSphere && !b.isSphere) return boxes(a, b, normal);
  if (b.isSphere) return toSphere(a, b, normal);
  const gap = toSphere(b, a, normal);
  for (let i = 0; i < 3; i++) normal[i] = 0 - normal[i];
  return gap;
}

/** Whether a gap from `separation` is an overlap. */
export function isOverlap(gap: number, a: Shape, b: Shape): boolean {
  return gap < -TOUCH * Math.min(a.half[0] + a.half[a.isSphere ? 0 : 1], b.half[0] + b.half[b.isSphere ? 0 : 1]);
}

function toSphere(shape: Shape, sphere: Shape, normal: Vec3): number {
  const { axes, half, centre } = shape;
  const flat = shape.is2d || sphere.is2d;
  const x = sphere.centre[0] - centre[0];
  const y = sphere.centre[1] - centre[1];
  const z = flat ? 0 : sphere.centre[2] - centre[2];
  // From the nearest point of the box to the sphere's centre; and if that is inside, the nearest face.
  let ox = shape.isSphere ? x : 0;
  let oy = shape.isSphere ? y : 0;
  let oz = shape.isSphere ? z : 0;
  let inside = shape.isSphere ? 0 : -Infinity;
  setVector(normal, 0, 1, 0);
  for (let i = 0; i < 3 && !shape.isSphere; i++) {
    const along = axes[i * 3] * x + axes[i * 3 + 1] * y + axes[i * 3 + 2] * z;
    const past = Math.abs(along) - half[i];
    const sign = along < 0 ? -1 : 1;
    if (past > 0) {
      ox += axes[i * 3] * sign * past;
      oy += axes[i * 3 + 1] * sign * past;
      oz += axes[i * 3 + 2] * sign * past;
    } else if (past > inside && !(flat && Math.abs(axes[i * 3 + 2]) > 0.999)) {
      inside = past;
      setVector(normal, axes[i * 3] * sign, axes[i * 3 + 1] * sign, axes[i * 3 + 2] * sign);
    }
  }
  const distance = Math.sqrt(ox * ox + oy * oy + oz * oz);
  if (distance > 0) setVector(normal, ox / distance, oy / distance, oz / distance);
  return (distance > 0 ? distance : inside) - sphere.half[0] - (shape.isSphere ? half[0] : 0);
}

/** The separating axis theorem: each box's three face normals, and the nine cross products of their edges. */
function boxes(a: Shape, b: Shape, normal: Vec3): number {
  const flat = a.is2d || b.is2d;
  const dx = b.centre[0] - a.centre[0];
  const dy = b.centre[1] - a.centre[1];
  const dz = flat ? 0 : b.centre[2] - a.centre[2];
  const size = a.half[0] + a.half[1] + b.half[0] + b.half[1];
  let best = -Infinity;
  for (let candidate = 0; candidate < (flat ? 6 : 15); candidate++) {
    const u = candidate < 3 || candidate >= 6 ? a.axes : b.axes;
    const i = (candidate % 3) * 3;
    let x = u[i];
    let y = u[i + 1];
    let z = u[i + 2];
    if (flat) {
      // In 2D, the candidate axes are the normals of both boxes' edges.
      x = -u[i + 1];
      y = u[i];
      z = 0;
    } else if (candidate >= 6) {
      const v = b.axes;
      const j = (Math.floor(candidate / 3) - 2) * 3;
      x = u[i + 1] * v[j + 2] - u[i + 2] * v[j + 1];
      y = u[i + 2] * v[j] - u[i] * v[j + 2];
      z = u[i] * v[j + 1] - u[i + 1] * v[j];
    }
    const length = Math.sqrt(x * x + y * y + z * z);
    if (length < 1e-5) continue;
    x /= length;
    y /= length;
    z /= length;
    const distance = dx * x + dy * y + dz * z;
    const extent = a.extentAlong(x, y, z) + b.extentAlong(x, y, z);
    // Two flat boxes in one plane can be separated only within that plane.
    if (extent + Math.abs(distance) < size * TOUCH) continue;
    const gap = Math.abs(distance) - extent;
    // An edge axis that only ties with a face axis must not replace it.
    if (gap <= best + (candidate < 6 ? 0 : size * 1e-12)) continue;
    best = gap;
    if (distance < 0) setVector(normal, -x, -y, -z);
    else setVector(normal, x, y, z);
  }
  return best;
}

/** Adding 0 turns -0 into 0, which people compare normals with. */
function setVector(out: Vec3, x: number, y: number, z: number): void {
  out[0] = x + 0;
  out[1] = y + 0;
  out[2] = z + 0;
}
