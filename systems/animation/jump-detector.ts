import { gapBetween } from '../../engine/math/discontinuity.js';
import type { JumpLog } from '../transform/jumps.js';
import type { Binding } from './binding.js';

/**
 * Finds where a playback makes one field jump. Changes that take no time are judged together, since a rewind passes through many
 * values and may end on the one that it began with.
 */
export class JumpDetector {
  private readonly binding: Binding;
  private readonly jumps: JumpLog;
  /** Whether such changes are under way, and the field's value before and after them. */
  private pending = false;
  private readonly before: Float64Array;
  private readonly after: Float64Array;

  constructor(binding: Binding, jumps: JumpLog) {
    this.binding = binding;
    this.jumps = jumps;
    this.before = new Float64Array(binding.channel.field.size);
    this.after = new Float64Array(binding.channel.field.size);
  }

  /** Call it before the field takes a value in no time. */
  skipTo(value: Float64Array): void {
    if (!this.pending) this.binding.read(this.before);
    this.pending = true;
    this.after.set(value);
  }

  /** Call it when time moves on. */
  flush(): void {
    if (!this.pending) return;
    this.pending = false;
    const { entity, channel, isRotation } = this.binding;
    const gap = gapBetween(this.before, this.after, isRotation);
    if (gap !== 0) this.jumps.report(entity, channel, gap);
  }
}
