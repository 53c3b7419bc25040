import { AFFINE } from '../../../engine/math/affine.js';
import type { World } from '../../../engine/world/world.js';
import { PixelGrid, ROUNDING_BIAS } from '../../camera/pixel-grid.js';
import { Cameras } from '../../camera/plugin.js';
import type { VisibleList } from '../../culling/visible.js';
import { BLOCK_SHIFT, ENTITY, FLAGS, KIND, MESH, RECORD, SPRITE, STATE } from '../../drawables/layout.js';
import { Drawables } from '../../drawables/list.js';
import type { ObjectTable } from '../../drawables/object-table.js';
import { Rendering } from '../../render/renderer.js';
import { Poses } from '../../transform/poses.js';

/** Snaps sprites and text to the pixels of each view that has a grid. */
export function snapToPixels(world: World): void {
  world.resource(Rendering)?.add('pixelSnapping', () => {
    const { matrices } = world.resource(Poses);
    const { table } = world.resource(Drawables);
    let cached: PixelGrid | undefined;
    const grid = (): PixelGrid => {
      cached ??= new PixelGrid(world, (entity, index) => matrices[entity * AFFINE + index], new Map());
      return cached;
    };
    world.resource(Cameras).align = (view) => grid().align(view);
    return {
      afterCulling(view, visible) {
        if (view.grid[0] > 0) snapQuads(table, visible, grid().align(view));
      },
    };
  });
}

/**
 * For each axis: the factor that makes a quad a whole number of pixels long, and the offset from its entity to its
 * centre.
 */
const stretches = new Float64Array(2);
const offsets = new Float64Array(2);

/** A record serves every view, so a sprite that is off the grid is drawn from a copy. A glyph's record is this view's already. */
function snapQuads(table: ObjectTable, { slots, count }: VisibleList, grid: PixelGrid): void {
  for (let i = 0; i < count; i++) {
    const slot = slots[i];
    const kind = table.states[slot * STATE + FLAGS] & KIND;
    if (kind === MESH || !measure(table, slot, kind === SPRITE, grid)) continue;
    if (kind === SPRITE) slots[i] = copySlot(table, slot);
    const { records } = table;
    for (let axis = 0, row = slots[i] * RECORD; axis < 2; axis++, row += 4) {
      records[row] *= stretches[axis];
      records[row + 1] *= stretches[axis];
      records[row + 2] = offsets[axis];
    }
  }
}

/**
 * Fills `stretches` and `offsets`, and returns whether they change the quad. An axis-aligned sprite has its edges
 * snapped, and any other quad its origin.
 */
function measure({ records: m, states }: ObjectTable, slot: number, isSprite: boolean, grid: PixelGrid): boolean {
  const at = slot * RECORD;
  const entity = states[slot * STATE + ENTITY];
  const byEdges = isSprite && grid.isAxisAligned(m[at], m[at + 4], m[at + 1], m[at + 5]);
  let changed = false;
  for (let axis = 0, row = at; axis < 2; axis++, row += 4) {
    const scale = grid.scale[axis];
    const length = Math.abs(m[row]) + Math.abs(m[row + 1]);
    const pixels = byEdges ? grid.pixelsIn(length, axis) : length * scale;
    const centre = byEdges
      ? grid.centreOf(entity, axis, m[row + 2], pixels)
      : grid.pixelOf(entity, axis) / scale + m[row + 2];
    stretches[axis] = pixels / (length * scale) || 0;
    offsets[axis] = centre - m[row + 3];
    changed ||= Math.abs(offsets[axis] - m[row + 2]) * scale + Math.abs(pixels - length * scale) > ROUNDING_BIAS / 16;
  }
  return changed;
}

function copySlot(table: ObjectTable, slot: number): number {
  const copy = table.temporary();
  const { records, states } = table;
  for (let i = 0; i < RECORD; i++) records[copy * RECORD + i] = records[slot * RECORD + i];
  for (let i = 0; i < STATE; i++) states[copy * STATE + i] = states[slot * STATE + i];
  table.dirtyBlocks[copy >> BLOCK_SHIFT] = 1;
  return copy;
}
