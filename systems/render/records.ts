import { Material } from '../../components/material.js';
import { Sprite } from '../../components/sprite.js';
import type { World } from '../../engine/ecs/world.js';
import { AFFINE } from '../../engine/math/affine.js';
import { Plan } from '../batching/plugin.js';
import { ActiveView } from '../camera/plugin.js';
import { Drawables } from '../drawables/list.js';
import { Poses } from '../transform/poses.js';

/**
 * An object's record: three texels of world matrix, measured from the eye; its colour and opacity; and its atlas cell and
 * point size. Records are written afresh each frame, so a raw write to any store shows with no search for changes.
 */
export const RECORD_TEXELS = 5;

/** Writes the record of each item in the drawing order. `cells` has three floats for each look. */
export function writeRecords(world: World, cells: Float32Array, out: Float32Array): void {
  const { order, count } = world.resource(Plan);
  const { lookIds, hasMaterial } = world.resource(Drawables);
  const { matrices: m } = world.resource(Poses);
  const [eyeX, eyeY, eyeZ] = world.resource(ActiveView).eye;
  const { color, opacity, pointSize } = world.store(Material);
  const { color: tint, opacity: spriteOpacity, size, anchor } = world.store(Sprite);

  for (let i = 0, to = 0; i < count; i++, to += RECORD_TEXELS * 4) {
    const item = order[i];
    const entity = item >> 1;
    const from = entity * AFFINE;
    if (item & 1) {
      // The size and anchor go into the matrix, so that every sprite is the same unit quad.
      const width = size[entity * 2];
      const height = size[entity * 2 + 1];
      const x = (0.5 - anchor[entity * 2]) * width;
      const y = (anchor[entity * 2 + 1] - 0.5) * height;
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
      out[to + 12] = tint[entity * 3];
      out[to + 13] = tint[entity * 3 + 1];
      out[to + 14] = tint[entity * 3 + 2];
      out[to + 15] = spriteOpacity[entity];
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
      if (hasMaterial[entity]) {
        out[to + 12] = color[entity * 3];
        out[to + 13] = color[entity * 3 + 1];
        out[to + 14] = color[entity * 3 + 2];
        out[to + 15] = opacity[entity];
        out[to + 19] = pointSize[entity];
      } else out[to + 12] = out[to + 13] = out[to + 14] = out[to + 15] = out[to + 19] = 1;
    }
    const cell = lookIds[item] * 3;
    out[to + 16] = cells[cell];
    out[to + 17] = cells[cell + 1];
    out[to + 18] = cells[cell + 2];
  }
}
