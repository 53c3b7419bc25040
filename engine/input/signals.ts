/** A control counts as down from this value up. */
export const THRESHOLD = 0.5;

/**
 * The range of input samples that is being read. A step reads only the last sample, and a frame all since the last frame,
 * so that each sees every press exactly once.
 */
export class Span {
  /** The number of the last sample. */
  sample = 0;
  /** The last sample that a frame has seen. */
  seen = 0;
  inFrame = false;

  includes(sample: number): boolean {
    return this.inFrame ? sample > this.seen : sample === this.sample;
  }
}

/** A control with a value from 0 to 1, which remembers the samples in which it last went down and up. */
export class Button {
  value = 0;
  pressedAt = -1;
  releasedAt = -1;

  get down(): boolean {
    return this.value >= THRESHOLD;
  }

  /** Whether taking this value would be its second change within one sample. */
  isBusy(value: number, sample: number): boolean {
    return value >= THRESHOLD !== this.down && (this.pressedAt === sample || this.releasedAt === sample);
  }

  set(value: number, sample: number): void {
    if (value >= THRESHOLD !== this.down) this[this.down ? 'releasedAt' : 'pressedAt'] = sample;
    this.value = value;
  }
}

/** A quantity that adds up over a span, such as the distance that a pointer moved. */
export class Movement {
  private readonly span: Span;
  private inSample = 0;
  private sinceFrame = 0;
  private at = -1;

  constructor(span: Span) {
    this.span = span;
  }

  get value(): number {
    if (!this.span.includes(this.at)) return 0;
    return this.span.inFrame ? this.sinceFrame : this.inSample;
  }

  add(amount: number): void {
    const { sample, seen } = this.span;
    this.inSample = (this.at === sample ? this.inSample : 0) + amount;
    this.sinceFrame = (this.at > seen ? this.sinceFrame : 0) + amount;
    this.at = sample;
  }
}
