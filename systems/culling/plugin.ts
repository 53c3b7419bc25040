import { Sprite } from '../../components/sprite.js';
import { defineResource, type Plugin, type Resource } from '../../engine/ecs/world.js';
import { Gpu } from '../../engine/gpu/display.js';
import { AFFINE } from '../../engine/math/affine.js';
import { ActiveView } from '../camera/plugin.js';
import { Drawables } from '../drawables/list.js';
import { Poses } from '../transform/poses.js';

/** The drawables in view, in spawn order. */
export interface VisibleList {
  readonly items: Uint32Array;
  /** For each of those, how far ahead of the camera the centre of its box is. */
  readonly depths: Float32Array;
  count: number;
}

/** What the frame has to draw. */
export const Visible: Resource<VisibleList> = defineResource('Visible', ({ capacity }) => ({
  items: new Uint32Array(capacity * 2),
  depths: new Float32Array(capacity * 2),
  count: 0,
}));

/** Boxes count as this much larger, so that rounding never culls what would have touched a pixel. */
const SLACK = 1.001;

/** Finds the meshes and sprites whose boxes, carried by their whole world matrix, reach into the camera's frustum. */
export function culling(): Plugin {
  return (world) => {
    const drawables = world.resource(Drawables);
    const visible = world.resource(Visible);
    const view = world.resource(ActiveView);
    const { matrices: m, hierarchy } = world.resource(Poses);
    const { size, anchor } = world.store(Sprite);
    const planeFloats = world.resource(Gpu)?.debug.culling === false ? 0 : 24;

    world.addSystem('render', function cull() {
      drawables.refresh();
      const { items, lookIds } = drawables;
      const { boxes } = drawables.looks;
      const { hidden } = hierarchy;
      const { planes } = view;
      const [fx, fy, fz] = view.forward;
      const eyeDepth = fx * view.eye[0] + fy * view.eye[1] + fz * view.eye[2];
      const total = view.camera === 0 ? 0 : drawables.count;
      let count = 0;
      let broken = 0;

      next: for (let i = 0; i < total; i++) {
        const item = items[i];
        const entity = item >> 1;
        if (hidden[entity] !== 0) continue;
        const box = lookIds[item] * 6;
        let cx = boxes[box];
        let cy = boxes[box + 1];
        let hx = boxes[box + 3];
        let hy = boxes[box + 4];
        const cz = boxes[box + 2];
        const hz = boxes[box + 5];
        if (hz < 0) continue;
        if (item & 1) {
          cx = (0.5 - anchor[entity * 2]) * size[entity * 2];
          cy = (anchor[entity * 2 + 1] - 0.5) * size[entity * 2 + 1];
          hx = Math.abs(size[entity * 2]) / 2;
          hy = Math.abs(size[entity * 2 + 1]) / 2;
        }
        const at = entity * AFFINE;
        const x = m[at] * cx + m[at + 1] * cy + m[at + 2] * cz + m[at + 3];
        const y = m[at + 4] * cx + m[at + 5] * cy + m[at + 6] * cz + m[at + 7];
        const z = m[at + 8] * cx + m[at + 9] * cy + m[at + 10] * cz + m[at + 11];
        for (let p = 0; p < planeFloats; p += 4) {
          const nx = planes[p];
          const ny = planes[p + 1];
          const nz = planes[p + 2];
          const inside = nx * x + ny * y + nz * z + planes[p + 3];
          // Most centres are inside most planes, and then the size of the box does not matter.
          if (inside >= 0) continue;
          const reach =
            hx * Math.abs(nx * m[at] + ny * m[at + 4] + nz * m[at + 8]) +
            hy * Math.abs(nx * m[at + 1] + ny * m[at + 5] + nz * m[at + 9]) +
            hz * Math.abs(nx * m[at + 2] + ny * m[at + 6] + nz * m[at + 10]);
          if (inside + reach * SLACK < -1e-5) continue next;
        }
        const depth = fx * x + fy * y + fz * z - eyeDepth;
        if (Number.isNaN(depth)) {
          broken ||= entity;
          continue;
        }
        visible.items[count] = item;
        visible.depths[count++] = depth;
      }

      visible.count = count;
      if (broken !== 0 && !Number.isNaN(eyeDepth)) reportBroken(broken);
    });

    let reported = false;
    function reportBroken(entity: number): void {
      if (!reported)
        world.warn(
          `Entity ${entity} is not drawn: a raw write put a NaN in its Transform or Sprite, or in a parent's Transform.`,
        );
      reported = true;
    }
  };
}
