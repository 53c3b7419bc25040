import { inChunks } from '../../engine/collections/chunks.js';
import type { View } from '../camera/view.js';
import { ENTITY, LAYERS, MATERIAL, OFF_CENTRE, QUAD, RECORD, STATE } from '../drawables/layout.js';
import type { DrawableList } from '../drawables/list.js';
import type { Slots } from '../drawables/slot-list.js';
import type { VisibleList } from './visible.js';

/** Boxes count as this much larger, so that rounding never culls what would have touched a pixel. */
const BOX_MARGIN = 1.001;

/**
 * Lists the candidates that are on a view's layers, have all the `required` traits, and whose oriented box intersects
 * the frustum. Returns the union of their traits.
 */
export type FrustumTest = (candidates: Slots, view: View, required: number) => number;

/** The narrow phase of culling. It holds the table's arrays, so a table that has grown needs a new one. */
export function createFrustumTest(
  { table, materials }: DrawableList,
  keepAll: boolean,
  visible: VisibleList,
): FrustumTest {
  const { records: m, states } = table;
  visible.reserve(states.length / STATE);
  const { slots, depths } = visible;
  /** The view: its eye, its three axes, and its frustum. */
  const v = new Float64Array(17);
  const job = { candidates: slots as Uint32Array, layers: 0, required: 0, union: 0 };

  function testRange(start: number, end: number): void {
    const { candidates, layers, required } = job;
    const { boxes, traits: traitsOf } = materials;
    const ex = v[0];
    const ey = v[1];
    const ez = v[2];
    const rx = v[3];
    const ry = v[4];
    const rz = v[5];
    const ux = v[6];
    const uy = v[7];
    const uz = v[8];
    const fx = v[9];
    const fy = v[10];
    const fz = v[11];
    const near = v[12];
    const far = v[13];
    const half = v[14];
    const slope = v[15];
    const aspect = v[16];
    let { count } = visible;
    let { union } = job;
    for (let i = start; i < end; i++) {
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
      if (traits & QUAD) {
        x += m[at + 2];
        y += m[at + 6];
        z += m[at + 10];
      } else if (traits & OFF_CENTRE) {
        const cx = boxes[box];
        const cy = boxes[box + 1];
        const cz = boxes[box + 2];
        x += m[at] * cx + m[at + 1] * cy + m[at + 2] * cz;
        y += m[at + 4] * cx + m[at + 5] * cy + m[at + 6] * cz;
        z += m[at + 8] * cx + m[at + 9] * cy + m[at + 10] * cz;
      }
      const depth = fx * x + fy * y + fz * z;
      if (Number.isNaN(depth)) {
        visible.broken ||= states[slot * STATE + ENTITY];
        continue;
      }
      const viewX = rx * x + ry * y + rz * z;
      const viewY = ux * x + uy * y + uz * z;
      const pastSide = Math.abs(viewX) - (half + depth * slope) * aspect;
      const pastTop = Math.abs(viewY) - (half + depth * slope);

      // If the centre is in view, the size of the box does not matter. Otherwise the oriented box must cross each plane
      // that its centre is outside.
      if (pastSide > 0 && !keepAll) {
        const r = viewX < 0 ? -1 : 1;
        const f = slope * aspect;
        if (pastSide > projectedRadius(m, at, boxes, box, r * rx - f * fx, r * ry - f * fy, r * rz - f * fz)) continue;
      }
      if (pastTop > 0 && !keepAll) {
        const u = viewY < 0 ? -1 : 1;
        if (pastTop > projectedRadius(m, at, boxes, box, u * ux - slope * fx, u * uy - slope * fy, u * uz - slope * fz))
          continue;
      }
      if ((depth < near || depth > far) && !keepAll) {
        if (Math.max(near - depth, depth - far) > projectedRadius(m, at, boxes, box, fx, fy, fz)) continue;
      }
      union |= traits;
      slots[count] = slot;
      depths[count++] = depth;
    }
    visible.count = count;
    job.union = union;
  }

  return (candidates, view, required) => {
    const { eye, right, up, forward } = view;
    v.set([...eye, ...right, ...up, ...forward, view.near, view.farLimit, view.halfLimit, view.slope, view.aspect]);
    job.candidates = candidates.slots;
    job.layers = view.layers | 0;
    job.required = required;
    job.union = 0;
    inChunks(0, candidates.count, testRange);
    return job.union;
  };
}

/** The projected radius of an oriented box along a normal. */
function projectedRadius(
  m: Float32Array,
  at: number,
  boxes: Float32Array,
  box: number,
  x: number,
  y: number,
  z: number,
): number {
  return (
    (boxes[box + 3] * Math.abs(x * m[at] + y * m[at + 4] + z * m[at + 8]) +
      boxes[box + 4] * Math.abs(x * m[at + 1] + y * m[at + 5] + z * m[at + 9]) +
      boxes[box + 5] * Math.abs(x * m[at + 2] + y * m[at + 6] + z * m[at + 10])) *
      BOX_MARGIN +
    1e-5
  );
}
