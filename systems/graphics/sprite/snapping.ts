import type { Entity } from '../../../engine/ecs/schema/field.js';
import { AFFINE } from '../../../engine/math/affine.js';
import { defineResource, type Resource, type World } from '../../../engine/world/world.js';
import { PixelGrid, ROUNDING_BIAS } from '../../camera/pixel-grid.js';
import { Cameras } from '../../camera/plugin.js';
import type { View } from '../../camera/view.js';
import type { VisibleList } from '../../culling/visible.js';
import { BLOCK_SHIFT, ENTITY, FLAGS, KIND, MESH, RECORD, SPRITE, STATE } from '../../drawables/layout.js';
import { Drawables } from '../../drawables/list.js';
import type { ObjectTable } from '../../drawables/object-table.js';
import { Rendering } from '../../render/renderer.js';
import { Poses } from '../../transform/poses.js';
import { Pin } from './pin.js';

type Floats = Float32Array | Float64Array;

/** Pins quads by the poses of the frame being drawn. */
export class PosePins {
  /** Once a view's quads have been snapped, it is that view's. */
  readonly grid: PixelGrid;
  /** By entity, the Billboard that it turns with; null until there is one. */
  billboards: Uint32Array | null = null;
  private readonly matrices: Float32Array;
  private readonly pin: Pin;

  constructor(world: World) {
    const { matrices } = world.resource(Poses);
    this.matrices = matrices;
    this.grid = new PixelGrid(world, (entity, index) => matrices[entity * AFFINE + index], new Map());
    this.pin = new Pin(this.grid);
  }

  /** The pin of the quad at `at` in `m`. It is overwritten by the next call. */
  of(entity: Entity, m: Floats, at: number): Pin {
    const root = this.billboards?.[entity];
    return root ? this.pin.within(root, m, at, this.matrices, root * AFFINE) : this.pin.to(entity);
  }
}

/** A world's pins for drawing. */
export const Pins: Resource<PosePins> = defineResource('Pins', (world) => new PosePins(world));

/** Snaps sprites and text to the pixels of each view that has a grid. */
export function snapToPixels(world: World): void {
  world.resource(Rendering)?.add('pixelSnapping', () => {
    const { table } = world.resource(Drawables);
    const align = (view: View): void => void world.resource(Pins).grid.align(view);
    world.resource(Cameras).align = align;
    return {
      afterCulling(view, visible) {
        if (!(view.grid[0] > 0)) return;
        align(view);
        snapQuads(table, visible, world.resource(Pins));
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
function snapQuads(table: ObjectTable, { slots, count }: VisibleList, pins: PosePins): void {
  for (let i = 0; i < count; i++) {
    const slot = slots[i];
    const kind = table.states[slot * STATE + FLAGS] & KIND;
    if (kind === MESH) continue;
    const pin = pins.of(table.states[slot * STATE + ENTITY], table.records, slot * RECORD);
    if (!measure(table.records, slot * RECORD, pin, kind === SPRITE)) continue;
    if (kind === SPRITE) slots[i] = copySlot(table, slot);
    stretch(table.records, slots[i] * RECORD);
  }
}

/** Snaps a sprite's rectangle, which is laid out as its record would be. */
export function snapSprite(quad: Float64Array, pin: Pin): void {
  if (measure(quad, 0, pin, true)) stretch(quad, 0);
}

function stretch(m: Floats, at: number): void {
  for (let axis = 0, row = at; axis < 2; axis++, row += 4) {
    m[row] *= stretches[axis];
    m[row + 1] *= stretches[axis];
    m[row + 2] = offsets[axis];
  }
}

/**
 * Fills `stretches` and `offsets`, and returns whether they change the quad. An axis-aligned sprite has its edges
 * snapped, and any other quad its origin.
 */
function measure(m: Floats, at: number, pin: Pin, isSprite: boolean): boolean {
  const { grid } = pin;
  const byEdges = isSprite && grid.isAxisAligned(m[at], m[at + 4], m[at + 1], m[at + 5]);
  let changed = false;
  for (let axis = 0, row = at; axis < 2; axis++, row += 4) {
    const scale = grid.scale[axis];
    const length = Math.abs(m[row]) + Math.abs(m[row + 1]);
    const pixels = byEdges ? grid.pixelsIn(length, axis) : length * scale;
    const centre = byEdges ? pin.centreOn(axis, m[row + 2], pixels) : pin.originOn(axis) + m[row + 2];
    stretches[axis] = pixels / (length * scale) || 0;
    offsets[axis] = centre - m[row + 3];
    changed ||= Math.abs(offsets[axis] - m[row + 2]) * scale + Math.abs(pixels - length * scale) > ROUNDING_BIAS / 16;
  }
  return changed;
}

/** Copies a slot to one that lasts for this frame, so that one view can draw it differently. */
export function copySlot(table: ObjectTable, slot: number): number {
  const copy = table.temporary();
  const { records, states } = table;
  for (let i = 0; i < RECORD; i++) records[copy * RECORD + i] = records[slot * RECORD + i];
  for (let i = 0; i < STATE; i++) states[copy * STATE + i] = states[slot * STATE + i];
  table.dirtyBlocks[copy >> BLOCK_SHIFT] = 1;
  return copy;
}
