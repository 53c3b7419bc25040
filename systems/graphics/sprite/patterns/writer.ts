import { Sprite } from '../../../../components/graphics/sprite.js';
import type { Texture } from '../../../../engine/assets/textures/texture.js';
import type { Entity } from '../../../../engine/ecs/schema/field.js';
import { AFFINE } from '../../../../engine/math/affine.js';
import { Facing } from '../../../../engine/math/facing.js';
import type { World } from '../../../../engine/world/world.js';
import type { View } from '../../../camera/view.js';
import { RECORD } from '../../../drawables/layout.js';
import { Drawables } from '../../../drawables/list.js';
import type { ObjectTable } from '../../../drawables/object-table.js';
import { Poses } from '../../../transform/poses.js';
import { Billboards, type BillboardTable } from '../billboards.js';
import { Pins, type PosePins } from '../snapping.js';
import { Crop } from './crop.js';
import { Pattern } from './pattern.js';

/** Stands for the length of an endless side, and leaves room for products. */
const ENDLESS = 1e15;

/** A pattern of up to this many texels a side is precise enough whole. */
const MAX_UNCROPPED = 1024;

/** How the shader joins two copies: by filtering across the seam itself, by mirroring, or by the texture's own wrap mode. */
const [BLEND, MIRROR, WRAP] = [0, 1, 2];

/** Writes the records of patterned sprites for one view at a time. */
export class PatternWriter {
  private readonly world: World;
  private readonly table: ObjectTable;
  private readonly matrices: Float32Array;
  private readonly textures: readonly (Texture | null)[];
  private readonly billboards: BillboardTable;
  private readonly pattern: Pattern;
  private readonly crop = new Crop();
  private readonly facing = new Facing();
  /** Only for a view that has a grid. */
  private pins: PosePins | undefined;

  constructor(world: World) {
    this.world = world;
    this.table = world.resource(Drawables).table;
    this.matrices = world.resource(Poses).matrices;
    this.textures = world.store(Sprite).texture;
    this.billboards = world.resource(Billboards);
    this.pattern = new Pattern(world);
  }

  aim(view: View): void {
    this.crop.aim(view);
    this.facing.aim(view);
    this.pins = view.grid[0] > 0 ? this.world.resource(Pins) : undefined;
  }

  /** Makes a backdrop's own record, which only culling reads, as long as the backdrop is. */
  extend(slot: number, entity: Entity): void {
    const { quad, spans } = this.place(entity);
    const { records } = this.table;
    for (let i = 0; i < AFFINE; i++)
      records[slot * RECORD + i] = quad[i] * ((i & 3) < 2 && spans[i & 3].endless ? ENDLESS : 1);
  }

  /**
   * Writes the matrix of the part of a sprite that is in view to `slot`, and what details.vertex.glsl reads of its pattern
   * to `first` and `second`. Returns false if none of it is in view.
   */
  write(entity: Entity, slot: number, first: number, second: number): boolean {
    const pattern = this.place(entity);
    const { quad, spans } = pattern;
    const { records } = this.table;
    const { range } = this.crop;
    const texture = this.textures[entity];
    pattern.layOut(entity, this.pins?.of(entity, quad, 0));
    const isLong = this.isLong(0, texture?.width ?? 0) || this.isLong(1, texture?.height ?? 0);
    if (isLong) this.crop.find(pattern);
    for (let axis = 0; axis < 2; axis++) {
      const { length, endless } = spans[axis];
      if (!endless) {
        range[axis] = isLong ? Math.max(range[axis], 0) : 0;
        range[axis + 2] = isLong ? Math.min(range[axis + 2], length) : length;
      }
      if (!(range[axis] < range[axis + 2] && length > 0)) return false;
      this.writeSpan(axis, texture, first * RECORD + axis, second * RECORD + axis);
    }
    records[first * RECORD + 4] = second;
    records[first * RECORD + 5] = Number(texture?.filter === 'nearest') + 2 * Number(texture?.mipmaps === true);
    const x = (range[0] + range[2]) / 2 / spans[0].length - 0.5;
    const y = 0.5 - (range[1] + range[3]) / 2 / spans[1].length;
    for (let row = 0, at = slot * RECORD; row < AFFINE; row += 4, at += 4) {
      const centre = quad[row + 3] + quad[row + 2] + quad[row] * x + quad[row + 1] * y;
      records[at] = (quad[row] * (range[2] - range[0])) / spans[0].length;
      records[at + 1] = (quad[row + 1] * (range[3] - range[1])) / spans[1].length;
      records[at + 3] = centre;
      records[at + 2] = centre - records[at + 3];
    }
    return true;
  }

  private place(entity: Entity): Pattern {
    const { pattern, billboards } = this;
    if (billboards.inheritance.owners[entity] === 0) pattern.place(entity, this.matrices, entity * AFFINE);
    else pattern.place(entity, billboards.turn(entity, this.facing), 0);
    return pattern;
  }

  private isLong(axis: number, texels: number): boolean {
    const { endless, length, unit, tiled, period } = this.pattern.spans[axis];
    return endless || (texels * length) / (tiled ? Math.min(period, unit) : unit) > MAX_UNCROPPED;
  }

  private writeSpan(axis: number, texture: Texture | null, first: number, second: number): void {
    const span = this.pattern.spans[axis];
    const { low, high, unit, period, length, endless } = span;
    const { records } = this.table;
    const from = this.crop.range[axis];
    const shown = this.crop.range[axis + 2] - from;
    const hasBorders = low > 0 || high < 1;
    // An even number of copies, since a mirrored pattern repeats every two.
    const skipped = 2 * Math.round(span.copiesAt(from + shown / 2) / 2);
    records[first + 6] = span.mirrored ? MIRROR : texture?.wrap[axis] === 'repeat' && !hasBorders ? WRAP : BLEND;
    records[first + 8] = low;
    records[first + 10] = high;
    records[first + 12] = endless ? -ENDLESS : span.copiesAt(span.start) - skipped;
    records[first + 14] = endless ? ENDLESS : span.copiesAt(span.end) - skipped;
    records[second] = low > 0 ? from / unit : ENDLESS;
    records[second + 2] = high < 1 ? 1 - (length - from) / unit : -ENDLESS;
    records[second + 4] = span.copiesAt(from) - skipped;
    records[second + 6] = shown / period;
    records[second + 8] = shown / unit;
    // A squeezed middle must not blur the borders, so they choose the mip level.
    records[second + 10] = hasBorders && !span.tiled ? shown / unit : (shown / period) * (high - low);
  }
}
