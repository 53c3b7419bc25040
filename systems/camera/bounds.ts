import { CameraBounds } from '../../components/gameplay/camera-bounds.js';
import type { Vec2, Vec3 } from '../../engine/math/vectors.js';
import type { World } from '../../engine/world/world.js';
import { ROUNDING_BIAS, snapShift } from './pixel-grid.js';
import type { View } from './view.js';

/** How far a view must move to be within its camera's bounds, if it has any, and then to be moved by `shake`. */
export function boundsShift(world: World, view: View, shake: Readonly<Vec3>): Vec3 {
  const { camera, forward, grid } = view;
  const shift = snapShift(view, shake);
  if (!world.has(camera, CameraBounds)) return shift;
  const store = world.store(CameraBounds);
  const [min, max] = [store.min, store.max].map((corners) => corners.subarray(camera * 3, camera * 3 + 3));
  // A flat box is a rectangle in its own plane. Of any other, the face that the camera looks at counts.
  const facing = Math.max(...forward.map(Math.abs));
  const normal =
    [2, 1, 0].find((axis) => min[axis] === max[axis]) ?? forward.findIndex((part) => Math.abs(part) === facing);
  const plane = (forward[normal] > 0 ? max : min)[normal];
  for (let axis = 0; axis < 3; axis++) {
    if (axis === normal) continue;
    const [low, high] = footprint(view, axis, normal, plane);
    const scale = grid[axis];
    let least = min[axis] - low;
    let most = max[axis] - high;
    const middle = (least + most) / 2;
    if (scale) {
      least = Math.ceil(least * scale - ROUNDING_BIAS) / scale;
      most = Math.floor(most * scale + ROUNDING_BIAS) / scale;
    }
    const held = least <= most ? Math.min(most, Math.max(least, 0)) : middle;
    // A shake turns back at an edge. Where there is no room for it, it goes past.
    const turned = [1, -1].find((sign) => held + sign * shift[axis] >= least && held + sign * shift[axis] <= most);
    shift[axis] = held + (turned ?? 1) * shift[axis];
  }
  return snapShift(view, shift);
}

/** The range along `axis` of what a view shows of the plane at `plane` on the axis `normal`. What misses it ends at the far plane. */
function footprint(view: View, axis: number, normal: number, plane: number): Vec2 {
  const { eye, forward, right, up, half, slope, aspect, far } = view;
  const range: Vec2 = [Infinity, -Infinity];
  for (let corner = 0; corner < 4; corner++) {
    const outward = (i: number): number => (corner & 1 ? aspect : -aspect) * right[i] + (corner & 2 ? up[i] : -up[i]);
    const origin = (i: number): number => eye[i] + outward(i) * half;
    const direction = (i: number): number => forward[i] + outward(i) * slope;
    const depth = (plane - origin(normal)) / direction(normal);
    const hits = depth < far && (depth >= 0 || (slope === 0 && depth > -far));
    const reached = origin(axis) + direction(axis) * (hits ? depth : far);
    range[0] = Math.min(range[0], reached);
    range[1] = Math.max(range[1], reached);
  }
  return range;
}
