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

  /** Call it before the field changes instantly. */
  skipTo(value: Float64Array): void {
    if (!this.pending) this.binding.read(this.before);
    this.pending = true;
    this.after.set(value);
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
