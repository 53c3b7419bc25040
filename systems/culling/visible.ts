import { grown } from '../../engine/collections/arrays.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import type { CustomDraw } from '../drawables/custom-draw.js';
import type { Slots } from '../drawables/slot-list.js';

/** What one view has to draw: in spawn order, until it is sorted by DrawOrder. */
export class VisibleList implements Slots {
  slots = new Uint32Array(0);
  /** For each, the view-space depth of its box's centre. */
  depths = new Float32Array(0);
  count = 0;
  /** Features add these after culling. */
  readonly customDraws: CustomDraw[] = [];
  /** An entity whose Material overrides that of every mesh; or 0. */
  override: Entity = 0;
  /** An entity that was left out because its position is NaN; or 0. */
  broken: Entity = 0;

  clear(): void {
    this.count = this.customDraws.length = this.override = this.broken = 0;
  }

  /** Makes room for this many objects, keeping those that it has. */
  reserve(size: number): void {
    if (size <= this.slots.length) return;
    this.slots = grown(this.slots, Math.max(size, 2 * this.slots.length));
    this.depths = grown(this.depths, this.slots.length);
  }

  push(slot: number, depth: number): void {
    this.reserve(this.count + 1);
    this.slots[this.count] = slot;
    this.depths[this.count++] = depth;
  }
}
