import type { View } from '../../camera/view.js';
import type { VisibleList } from '../../culling/visible.js';
import { MATERIAL, RECORD, STATE } from '../../drawables/layout.js';
import type { DrawableList } from '../../drawables/list.js';
import type { MaterialKey } from '../../drawables/material-keys.js';

/** A box in view space (right, up and forward): its centre from the eye, and then its three half edges. */
const box = new Float64Array(12);

/** The depths at which the view may meet that box. */
const span = new Float64Array(2);

/** The nearest and farthest depths at which a view sees something that receives shadows; nothing if it sees none. */
export function receiverDepths(
  view: View,
  { slots, count }: VisibleList,
  { table, materials }: DrawableList,
): [number, number] | undefined {
  const { records, states } = table;
  let [nearest, farthest] = [Infinity, -Infinity];
  for (let i = 0; i < count; i++) {
    const { geometry, style } = materials.pool.values[states[slots[i] * STATE + MATERIAL]] as MaterialKey;
    if (!style.lit || !style.receives) continue;
    writeViewSpaceBox(view, records, slots[i] * RECORD, geometry.bounds);
    if (style.reach === Infinity && geometry.positions.length === 0) {
      // A buffer's vertices with no bounds may be anywhere, and are taken to lie between the camera and a little past their entity.
      nearest = Math.min(nearest, Math.max(view.near, 0), box[2]);
      farthest = Math.max(farthest, box[2] + 4 * view.half);
      continue;
    }
    span[0] = view.near;
    span[1] = view.far;
    clipToSlab(view, 0, 0, 1);
    if (span[0] >= nearest && span[1] <= farthest) continue;
    clipToSlab(view, 1, 0, 0);
    clipToSlab(view, 0, 1, 0);
    // Its own faces, without which a floor would count from its corners far out of view.
    for (let a = 3, b = 9; a < 12; b = a, a += 3) {
      const x = box[a + 1] * box[b + 2] - box[a + 2] * box[b + 1];
      const y = box[a + 2] * box[b] - box[a] * box[b + 2];
      clipToSlab(view, x, y, box[a] * box[b + 1] - box[a + 1] * box[b]);
    }
    if (!(span[0] <= span[1])) continue;
    nearest = Math.min(nearest, span[0]);
    farthest = Math.max(farthest, span[1]);
  }
  return nearest <= farthest ? [nearest, farthest] : undefined;
}

function writeViewSpaceBox(
  view: View,
  m: Float32Array,
  at: number,
  { min, max }: MaterialKey['geometry']['bounds'],
): void {
  box.fill(0);
  for (let i = 0; i < 3; i++) {
    const axis = i === 0 ? view.right : i === 1 ? view.up : view.forward;
    for (let j = 0; j < 3; j++) {
      const along = axis[0] * m[at + j] + axis[1] * m[at + 4 + j] + axis[2] * m[at + 8 + j];
      box[i] += axis[j] * (m[at + 4 * j + 3] - view.eye[j]) + (along * (min[j] + max[j])) / 2;
      box[3 + 3 * j + i] = (along * (max[j] - min[j])) / 2;
    }
  }
}

/** Narrows the span to the depths at which the view's cross-section reaches between the box's two limits along a normal. */
function clipToSlab({ half, slope, aspect }: View, x: number, y: number, z: number): void {
  const middle = x * box[0] + y * box[1] + z * box[2];
  const rim = Math.abs(x) * aspect + Math.abs(y);
  // A flat box that faces the view must not be lost to rounding.
  let extent = half * rim + 1e-6 * (Math.abs(middle) + Math.abs(z));
  for (let i = 3; i < 12; i += 3) extent += Math.abs(x * box[i] + y * box[i + 1] + z * box[i + 2]);
  for (let side = -1; side <= 1; side += 2) {
    // The depths d with d * rate >= least.
    const rate = side * z + slope * rim;
    const threshold = side * middle - extent;
    if (rate > 0) span[0] = Math.max(span[0], threshold / rate);
    else if (rate < 0) span[1] = Math.min(span[1], threshold / rate);
    else if (threshold > 0) span[1] = -Infinity;
  }
}
