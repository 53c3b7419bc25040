import { Material } from '../../components/material.js';
import { Sprite } from '../../components/sprite.js';
import type { World } from '../../engine/ecs/world.js';
import { AFFINE } from '../../engine/math/affine.js';
import type { DrawPlan } from '../batching/plan.js';
import type { View } from '../camera/view.js';
import type { VisibleList } from '../culling/visible.js';
import { MESH, ROW, ROW_COLOR, ROW_CUTOFF, ROW_OPACITY, SPRITE } from '../drawables/codes.js';
import { Drawables } from '../drawables/list.js';
import { Poses } from '../transform/poses.js';

/**
 * An object's record: three texels of world matrix, measured from the eye; its colour and opacity; and its atlas cell and
 * its point size or else its alpha cut-off. Records are written afresh each frame, so a raw write to any store shows with no search for changes.
 */
export const RECORD_TEXELS = 5;

/** Writes the record of each item in the drawing order. `cells` has three floats for each look. */
export function writeRecords(
  world: World,
  view: View,
  visible: VisibleList,
  plan: DrawPlan,
  cells: Float32Array,
  out: Float32Array,
): void {
  const { order, count } = plan;
  const { items, looks, rows, copies, quads, override } = visible;
  const {
    hasMaterial,
    looks: { arePoints },
  } = world.resource(Drawables);
  const { matrices } = world.resource(Poses);
  const eyeX = +view.eye[0];
  const eyeY = +view.eye[1];
  const eyeZ = +view.eye[2];
  const { color, opacity, pointSize, alphaCutoff } = world.store(Material);
  const { color: tint, opacity: spriteOpacity, size, anchor } = world.store(Sprite);

  const stride = RECORD_TEXELS * 4;
  for (let i = 0, to = 0; i < count; i++, to += stride) {
    const item = items[order[i]];
    const look = looks[order[i]];
    const quad = (item & 3) > SPRITE ? quads[item >> 2] : null;
    const entity = quad ? quad.entity : item >> 2;
    const row = rows[order[i]];
    const m = row === 0 ? matrices : copies;
    const from = row === 0 ? entity * AFFINE : row * ROW;
    if ((item & 3) !== MESH) {
      // The size and anchor go into the matrix, so that every sprite is the same unit quad.
      const width = quad ? quad.width : size[entity * 2];
      const height = quad ? quad.height : size[entity * 2 + 1];
      const x = quad ? quad.x : (0.5 - anchor[entity * 2]) * width;
      const y = quad ? quad.y : (anchor[entity * 2 + 1] - 0.5) * height;
      out[to] = m[from] * width;
      out[to + 1] = m[from + 1] * height;
      out[to + 2] = 0;
      out[to + 3] = m[from] * x + m[from + 1] * y + m[from + 3] - eyeX;
      out[to + 4] = m[from + 4] * width;
      out[to + 5] = m[from + 5] * height;
      out[to + 6] = 0;
      out[to + 7] = m[from + 4] * x + m[from + 5] * y + m[from + 7] - eyeY;
      out[to + 8] = m[from + 8] * width;
      out[to + 9] = m[from + 9] * height;
      out[to + 10] = 0;
      out[to + 11] = m[from + 8] * x + m[from + 9] * y + m[from + 11] - eyeZ;
      out[to + 19] = 0;
      if (quad) {
        out[to + 12] = quad.color[0];
        out[to + 13] = quad.color[1];
        out[to + 14] = quad.color[2];
        out[to + 15] = quad.color[3];
      } else {
        out[to + 12] = tint[entity * 3];
        out[to + 13] = tint[entity * 3 + 1];
        out[to + 14] = tint[entity * 3 + 2];
        out[to + 15] = spriteOpacity[entity];
      }
    } else {
      out[to] = m[from];
      out[to + 1] = m[from + 1];
      out[to + 2] = m[from + 2];
      out[to + 3] = m[from + 3] - eyeX;
      out[to + 4] = m[from + 4];
      out[to + 5] = m[from + 5];
      out[to + 6] = m[from + 6];
      out[to + 7] = m[from + 7] - eyeY;
      out[to + 8] = m[from + 8];
      out[to + 9] = m[from + 9];
      out[to + 10] = m[from + 10];
      out[to + 11] = m[from + 11] - eyeZ;
      if (row !== 0 && !override) {
        out[to + 12] = m[from + ROW_COLOR];
        out[to + 13] = m[from + ROW_COLOR + 1];
        out[to + 14] = m[from + ROW_COLOR + 2];
        out[to + 15] = m[from + ROW_OPACITY];
        out[to + 19] = m[from + ROW_CUTOFF];
      } else if (override || hasMaterial[entity]) {
        const owner = override || entity;
        out[to + 12] = color[owner * 3];
        out[to + 13] = color[owner * 3 + 1];
        out[to + 14] = color[owner * 3 + 2];
        out[to + 15] = opacity[owner];
        out[to + 19] = arePoints[look] ? pointSize[owner] : alphaCutoff[owner];
      } else {
        out[to + 12] = out[to + 13] = out[to + 14] = out[to + 15] = 1;
        out[to + 19] = arePoints[look];
      }
    }
    const cell = look * 3;
    out[to + 16] = cells[cell];
    out[to + 17] = cells[cell + 1];
    out[to + 18] = cells[cell + 2];
  }
}
