import type { View } from '../camera/view.js';
import { ENTITY, LAYERS, MATERIAL, OFF_CENTRE, RECORD, STATE } from '../drawables/layout.js';
import type { DrawableList } from '../drawables/list.js';
import type { Slots } from '../drawables/slot-list.js';
import type { VisibleList } from './visible.js';

/** Boxes count as this much larger, so that rounding never culls what would have touched a pixel. */
const SLACK = 1.001;

/**
 * The narrow phase of culling. Lists the candidates that are on a view's layers, have all the `required` traits, and have a box
 * that reaches into the frustum as their whole world matrix carries it. Returns the union of their traits.
 */
export function testBoxes(
  { table, materials }: DrawableList,
  { slots: candidates, count: total }: Slots,
  view: View,
  required: number,
  keepAll: boolean,
  visible: VisibleList,
): number {
  visible.reserve(total);
  const { records: m, states } = table;
  const { boxes, traits: traitsOf } = materials;
  const { slots, depths } = visible;
  // The loop below holds no other, and reads plain numbers: only then does V8 lift its checks out of it.
  const { eye, right, up, forward } = view;
  const layers = view.layers | 0;
  const near = +view.near;
  const far = +view.farLimit;
  const half = +view.half;
  const slope = +view.slope;
  const aspect = +view.aspect;
  const ex = +eye[0];
  const ey = +eye[1];
  const ez = +eye[2];
  const rx = +right[0];
  const ry = +right[1];
  const rz = +right[2];
  const ux = +up[0];
  const uy = +up[1];
  const uz = +up[2];
  const fx = +forward[0];
  const fy = +forward[1];
  const fz = +forward[2];
  let count = 0;
  let union = 0;

  for (let i = 0; i < total; i++) {
    const slot = candidates[i];
    if ((states[slot * STATE + LAYERS] & layers) === 0) continue;
    const material = states[slot * STATE + MATERIAL];
    const traits = traitsOf[material];
    if ((traits & required) !== required) continue;
    const at = slot * RECORD;
    const box = material * 6;
    let x = m[at + 3] - ex;
    let y = m[at + 7] - ey;
    let z = m[at + 11] - ez;
    if (traits & OFF_CENTRE) {
      const cx = boxes[box];
      const cy = boxes[box + 1];
      const cz = boxes[box + 2];
      x += m[at] * cx + m[at + 1] * cy + m[at + 2] * cz;
      y += m[at + 4] * cx + m[at + 5] * cy + m[at + 6] * cz;
      z += m[at + 8] * cx + m[at + 9] * cy + m[at + 10] * cz;
    }
    const depth = fx * x + fy * y + fz * z;
    if (Number.isNaN(depth + m[at] + m[at + 5] + m[at + 10])) {
      visible.broken ||= states[slot * STATE + ENTITY];
      continue;
    }
    const across = rx * x + ry * y + rz * z;
    const above = ux * x + uy * y + uz * z;
    const pastSide = Math.abs(across) - (half + depth * slope) * aspect;
    const pastTop = Math.abs(above) - (half + depth * slope);

    // With its centre in view, the size of the box does not matter. Otherwise the box, as it is rotated, must reach back
    // across each plane that its centre is past.
    if (pastSide > 0 && !keepAll) {
      const r = across < 0 ? -1 : 1;
      const f = slope * aspect;
      if (pastSide > reach(m, at, boxes, box, r * rx - f * fx, r * ry - f * fy, r * rz - f * fz)) continue;
    }
    if (pastTop > 0 && !keepAll) {
      const u = above < 0 ? -1 : 1;
      if (pastTop > reach(m, at, boxes, box, u * ux - slope * fx, u * uy - slope * fy, u * uz - slope * fz)) continue;
    }
    if ((depth < near || depth > far) && !keepAll) {
      if (Math.max(near - depth, depth - far) > reach(m, at, boxes, box, fx, fy, fz)) continue;
    }
    union |= traits;
    slots[count] = slot;
    depths[count++] = depth;
  }
  visible.count = count;
  return union;
}

/** How far a box reaches along a normal, once its matrix has rotated it. */
function reach(m: Float32Array, at: number, boxes: Float32Array, box: number, x: number, y: number, z: number): number {
  return (
    (boxes[box + 3] * Math.abs(x * m[at] + y * m[at + 4] + z * m[at + 8]) +
      boxes[box + 4] * Math.abs(x * m[at + 1] + y * m[at + 5] + z * m[at + 9]) +
      boxes[box + 5] * Math.abs(x * m[at + 2] + y * m[at + 6] + z * m[at + 10])) *
      SLACK +
    1e-5
  );
}
