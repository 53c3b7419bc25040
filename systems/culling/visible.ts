import { Sprite } from '../../components/sprite.js';
import type { Entity } from '../../engine/ecs/field.js';
import type { World } from '../../engine/ecs/world.js';
import { AFFINE } from '../../engine/math/affine.js';
import { grown } from '../../engine/math/arrays.js';
import type { View } from '../camera/view.js';
import { GROUP, MESH, QUAD, ROW } from '../drawables/codes.js';
import type { Guest } from '../drawables/guests.js';
import { Drawables } from '../drawables/list.js';
import { type Quad, type QuadGroup, QuadGroups } from '../drawables/quad-groups.js';
import { Poses } from '../transform/poses.js';
import { type Items, Statics } from './static-index.js';

/** Boxes count as this much larger, so that rounding never culls what would have touched a pixel. */
const SLACK = 1.001;

/** What one view has to draw, in spawn order. */
export class VisibleList {
  items = new Uint32Array(0);
  /** For each item, the id of its look, and how far ahead of the camera the centre of its box is. */
  looks = new Uint32Array(0);
  depths = new Float32Array(0);
  /** For each item, its row in `copies`; or 0, if it is read from the stores. */
  rows = new Uint32Array(0);
  copies: Float32Array = new Float32Array(0);
  count = 0;
  readonly quads: Quad[] = [];
  /** Features add these after culling. */
  readonly guests: Guest[] = [];
  /** An entity whose Material stands in for that of every mesh; or 0. */
  override: Entity = 0;

  /** Makes room for this many items, keeping those that it has. */
  reserve(size: number): void {
    if (size <= this.items.length) return;
    this.items = grown(this.items, size * 2);
    this.looks = grown(this.looks, size * 2);
    this.depths = grown(this.depths, size * 2);
    this.rows = grown(this.rows, size * 2);
  }
}

/**
 * Lists what is on a view's layers and has a box that, carried by its whole world matrix, reaches into the frustum. Returns
 * an entity whose place is NaN, or 0.
 */
export function findVisible(
  world: World,
  view: View,
  keepAll: boolean,
  visible: VisibleList,
  castersOnly = false,
): Entity {
  // The GPU clips in 32 bits, which blurs the far plane most; the margin keeps whatever it might still draw.
  const far = view.far + Math.abs(view.far) / 20;
  const { lookIds, looks } = world.resource(Drawables);
  const statics = world.resource(Statics);
  const { items, rows, count: total }: Items = keepAll ? world.resource(Drawables) : statics.near(view, far);
  const { numbers: copies, looks: stillLooks } = statics.still;
  const { matrices, hierarchy } = world.resource(Poses);
  const { groups } = world.resource(QuadGroups);
  const { size, anchor } = world.store(Sprite);
  visible.reserve(total);
  visible.quads.length = visible.guests.length = visible.override = 0;
  visible.copies = copies;
  const { items: kept, looks: keptLooks, rows: keptRows, depths } = visible;
  const { boxes } = looks;
  const { layers } = hierarchy;
  const shown = view.layers | 0;
  // The loop below holds no other, and reads plain numbers: only then does V8 lift its checks out of it.
  const { eye, right, up, forward } = view;
  const near = +view.near;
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
  let broken = 0;
  let grouped = false;

  for (let i = 0; i < total; i++) {
    const item = items[i];
    const entity = item >> 2;
    const row = rows ? rows[i] : 0;
    if (row === 0 && (layers[entity] & shown) === 0) continue;
    const look = row === 0 ? lookIds[item] : stillLooks[row];
    if (castersOnly && ((item & 3) === GROUP || !looks.pool.values[look]?.style.casts)) continue;
    let cx: number;
    let cy: number;
    let cz = 0;
    let hx: number;
    let hy: number;
    let hz = 0;
    if ((item & 3) === MESH) {
      cx = boxes[look * 6];
      cy = boxes[look * 6 + 1];
      cz = boxes[look * 6 + 2];
      hx = boxes[look * 6 + 3];
      hy = boxes[look * 6 + 4];
      hz = boxes[look * 6 + 5];
      if (hz < 0) continue;
    } else if ((item & 3) === GROUP) {
      [cx, cy, hx, hy] = groupBox(groups.get(entity) as QuadGroup);
      grouped = true;
    } else {
      cx = (0.5 - anchor[entity * 2]) * size[entity * 2];
      cy = (anchor[entity * 2 + 1] - 0.5) * size[entity * 2 + 1];
      hx = Math.abs(size[entity * 2]) / 2;
      hy = Math.abs(size[entity * 2 + 1]) / 2;
    }
    const m = row === 0 ? matrices : copies;
    const at = row === 0 ? entity * AFFINE : row * ROW;
    let x = m[at + 3] - ex;
    let y = m[at + 7] - ey;
    let z = m[at + 11] - ez;
    if (cx !== 0 || cy !== 0 || cz !== 0) {
      x += m[at] * cx + m[at + 1] * cy + m[at + 2] * cz;
      y += m[at + 4] * cx + m[at + 5] * cy + m[at + 6] * cz;
      z += m[at + 8] * cx + m[at + 9] * cy + m[at + 10] * cz;
    }
    const depth = fx * x + fy * y + fz * z;
    if (Number.isNaN(depth + m[at] + m[at + 5] + m[at + 10])) {
      broken ||= entity;
      continue;
    }
    const across = rx * x + ry * y + rz * z;
    const above = ux * x + uy * y + uz * z;
    const pastSide = Math.abs(across) - (half + depth * slope) * aspect;
    const pastTop = Math.abs(above) - (half + depth * slope);

    // With its centre in view, the size of the box does not matter. Otherwise the box, as it is turned, must reach back
    // across each plane that its centre is past.
    if (pastSide > 0 && !keepAll) {
      const r = across / Math.abs(across || 1);
      const f = slope * aspect;
      if (pastSide > reach(m, at, hx, hy, hz, r * rx - f * fx, r * ry - f * fy, r * rz - f * fz)) continue;
    }
    if (pastTop > 0 && !keepAll) {
      const u = above / Math.abs(above || 1);
      if (pastTop > reach(m, at, hx, hy, hz, u * ux - slope * fx, u * uy - slope * fy, u * uz - slope * fz)) continue;
    }
    if ((depth < near || depth > far) && !keepAll) {
      if (Math.max(near - depth, depth - far) > reach(m, at, hx, hy, hz, fx, fy, fz)) continue;
    }
    kept[count] = item;
    keptLooks[count] = look;
    keptRows[count] = row;
    depths[count++] = depth;
  }
  visible.count = count;
  if (grouped) openGroups(visible, groups, view);
  return broken;
}

/** How far a box with these half sizes reaches along a normal, once its matrix has turned it. */
function reach(
  m: Float32Array,
  at: number,
  hx: number,
  hy: number,
  hz: number,
  x: number,
  y: number,
  z: number,
): number {
  return (
    (hx * Math.abs(x * m[at] + y * m[at + 4] + z * m[at + 8]) +
      hy * Math.abs(x * m[at + 1] + y * m[at + 5] + z * m[at + 9]) +
      hz * Math.abs(x * m[at + 2] + y * m[at + 6] + z * m[at + 10])) *
      SLACK +
    1e-5
  );
}

/** Lists every mesh and sprite, wherever it is and even if it is hidden. */
export function listAll(world: World, visible: VisibleList, castersOnly: boolean): void {
  const { items, lookIds, looks, count } = world.resource(Drawables);
  visible.reserve(count);
  visible.count = visible.guests.length = visible.override = 0;
  for (const item of items.subarray(0, count)) {
    if ((item & 3) === GROUP || (castersOnly && !looks.pool.values[lookIds[item]]?.style.casts)) continue;
    visible.items[visible.count] = item;
    visible.rows[visible.count] = 0;
    visible.looks[visible.count++] = lookIds[item];
  }
}

/** A group's centre and half sizes. */
function groupBox(group: QuadGroup): [number, number, number, number] {
  const { min, max } = group.bounds();
  const overhang = group.overhang();
  return [
    (min[0] + max[0]) / 2,
    (min[1] + max[1]) / 2,
    (max[0] - min[0]) / 2 + overhang,
    (max[1] - min[1]) / 2 + overhang,
  ];
}

/** Replaces each group in the list with its quads, all at its depth. */
function openGroups(visible: VisibleList, groups: ReadonlyMap<Entity, QuadGroup>, view: View): void {
  const opened: (readonly Quad[])[] = [];
  let total = visible.count;
  for (let i = 0; i < visible.count; i++) {
    if ((visible.items[i] & 3) !== GROUP) continue;
    const quads = (groups.get(visible.items[i] >> 2) as QuadGroup).quads(view);
    opened.push(quads);
    total += quads.length;
  }
  // The list moves up by the number of quads, so that writing from the front never overtakes reading.
  const start = total - visible.count;
  visible.reserve(total);
  const { items, looks, rows, depths } = visible;
  for (const column of [items, looks, rows, depths]) column.copyWithin(start, 0, visible.count);
  let count = 0;
  for (let i = start, next = 0; i < total; i++) {
    const depth = depths[i];
    if ((items[i] & 3) !== GROUP) {
      items[count] = items[i];
      looks[count] = looks[i];
      rows[count] = rows[i];
      depths[count++] = depth;
      continue;
    }
    for (const quad of opened[next++]) {
      items[count] = (visible.quads.push(quad) - 1) * 4 + QUAD;
      looks[count] = quad.look;
      rows[count] = 0;
      depths[count++] = depth;
    }
  }
  visible.count = count;
}
