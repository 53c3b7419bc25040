import { largestDelta } from '../../engine/math/discontinuity.js';
import type { JumpLog } from '../transform/jumps.js';
import type { Binding } from './binding.js';

/**
 * Detects discontinuities in one animated field. Instant changes are judged together, since a rewind passes through
 * many values and may end on the one that it began with.
 */
export class JumpDetector {
  private readonly binding: Binding;
  private readonly jumps: JumpLog;
  /** Whether instant changes are pending, and the field's value before and after them. */
  private pending = false;
  private readonly before: Float64Array;
  private readonly after: Float64Array;

  constructor(binding: Binding, jumps: JumpLog) {
    this.binding = binding;
    this.jumps = jumps;
    this.before = new Float64Array(binding.channel.field.size);
    this.after = new Float64Array(binding.channel.field.size);
  }

  /** Call it before some parts of the field, given as bits, change instantly. */
  skipTo(value: Float64Array, parts: number): void {
    if (!this.pending) this.after.set(this.binding.read(this.before));
    this.pending = true;
    for (let i = 0; i < value.length; i++) if (parts & (1 << i)) this.after[i] = value[i];
  }

  /** Reports the pending jump, if there is one. Call it when time advances. */
  flush(): void {
    if (!this.pending) return;
    this.pending = false;
    const { entity, channel, isRotation } = this.binding;
    const gap = largestDelta(this.before, this.after, isRotation);
    if (gap !== 0) this.jumps.report(entity, channel, gap);
  }
}
