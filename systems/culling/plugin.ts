import { Sprite } from '../../components/sprite.js';
import type { Entity } from '../../engine/ecs/field.js';
import { defineResource, type Plugin, type Resource, type World } from '../../engine/ecs/world.js';
import { Gpu } from '../../engine/gpu/display.js';
import { AFFINE } from '../../engine/math/affine.js';
import { ActiveView } from '../camera/plugin.js';
import type { View } from '../camera/view.js';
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
    const keepAll = world.resource(Gpu)?.debug.culling === false;
    let warned = false;
    world.addSystem('render', function cull() {
      drawables.refresh();
      const broken = findVisible(world, world.resource(ActiveView), keepAll, world.resource(Visible));
      if (broken === 0 || warned) return;
      warned = true;
      world.warn(
        `Entity ${broken} is not drawn: a raw write put a NaN in its Transform or Sprite, or in a parent's Transform.`,
      );
    });
  };
}

/** Returns an entity whose place is NaN, or 0. */
function findVisible(world: World, view: View, keepAll: boolean, visible: VisibleList): Entity {
  const { items, lookIds, looks, count: listed } = world.resource(Drawables);
  const { matrices: m, hierarchy } = world.resource(Poses);
  const { size, anchor } = world.store(Sprite);
  const { items: kept, depths } = visible;
  const { boxes } = looks;
  const { hidden } = hierarchy;
  const { near, half, slope, aspect } = view;
  // The GPU clips in 32 bits, which blurs the far plane most; the margin keeps whatever it might still draw.
  const far = view.far + Math.abs(view.far) / 20;
  const [ex, ey, ez] = view.eye;
  const [rx, ry, rz] = view.right;
  const [ux, uy, uz] = view.up;
  const [fx, fy, fz] = view.forward;
  const total = view.camera === 0 ? 0 : listed;
  let count = 0;
  let broken = 0;

  nextItem: for (let i = 0; i < total; i++) {
    const item = items[i];
    const entity = item >> 1;
    const box = lookIds[item] * 6;
    const hz = boxes[box + 5];
    if (hidden[entity] !== 0 || hz < 0) continue;
    const sprite = (item & 1) !== 0;
    const cx = sprite ? (0.5 - anchor[entity * 2]) * size[entity * 2] : boxes[box];
    const cy = sprite ? (anchor[entity * 2 + 1] - 0.5) * size[entity * 2 + 1] : boxes[box + 1];
    const cz = boxes[box + 2];
    const at = entity * AFFINE;
    let x = m[at + 3] - ex;
    let y = m[at + 7] - ey;
    let z = m[at + 11] - ez;
    if (cx !== 0 || cy !== 0 || cz !== 0) {
      x += m[at] * cx + m[at + 1] * cy + m[at + 2] * cz;
      y += m[at + 4] * cx + m[at + 5] * cy + m[at + 6] * cz;
      z += m[at + 8] * cx + m[at + 9] * cy + m[at + 10] * cz;
    }
    const depth = fx * x + fy * y + fz * z;
    const across = rx * x + ry * y + rz * z;
    const above = ux * x + uy * y + uz * z;
    const pastSide = Math.abs(across) - (half + depth * slope) * aspect;
    const pastTop = Math.abs(above) - (half + depth * slope);

    const pastEnd = depth < near ? near - depth : depth - far;
    if (Number.isNaN(depth + m[at] + m[at + 5] + m[at + 10])) {
      broken ||= entity;
      continue;
    }

    // With its centre in view, the size of the box does not matter. Otherwise the box, as it is turned, must reach back
    // across each plane that its centre is past.
    for (let plane = pastSide > 0 || pastTop > 0 || pastEnd > 0 ? 0 : 3; plane < 3; plane++) {
      const past = plane === 0 ? pastSide : plane === 1 ? pastTop : pastEnd;
      if (past <= 0 || keepAll) continue;
      const r = plane === 0 ? Math.sign(across) : 0;
      const u = plane === 1 ? Math.sign(above) : 0;
      const f = plane === 0 ? -slope * aspect : plane === 1 ? -slope : 1;
      const nx = r * rx + u * ux + f * fx;
      const ny = r * ry + u * uy + f * fy;
      const nz = r * rz + u * uz + f * fz;
      const hx = sprite ? Math.abs(size[entity * 2]) / 2 : boxes[box + 3];
      const hy = sprite ? Math.abs(size[entity * 2 + 1]) / 2 : boxes[box + 4];
      const reach =
        hx * Math.abs(nx * m[at] + ny * m[at + 4] + nz * m[at + 8]) +
        hy * Math.abs(nx * m[at + 1] + ny * m[at + 5] + nz * m[at + 9]) +
        hz * Math.abs(nx * m[at + 2] + ny * m[at + 6] + nz * m[at + 10]);
      if (past > reach * SLACK + 1e-5) continue nextItem;
    }
    kept[count] = item;
    depths[count++] = depth;
  }
  visible.count = count;
  return broken;
}
