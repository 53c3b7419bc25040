/** A target this close to a whole step is that step: 600 sums of 1/60 would otherwise make 601 steps. */
export const SNAP = 1e-6;

/** The fixed-timestep clock: a count of steps, and how far the last one reaches past the frame's time. */
export class Clock {
  readonly rate: number;
  scale = 1;
  steps = 0;
  /** Whether the running step reaches past the frame's time. Only then is a frame interpolated across it. */
  overshoots = false;
  /** Whether the last step passed with no systems run, so that nothing moved in it. */
  slept = false;
  private readonly start: number;
  /** In steps, from 0 up to but not including 1. */
  private lead = 0;

  constructor(rate: number, start: number) {
    this.rate = rate;
    this.start = start;
  }

  /** The time at the end of the last step. */
  get stepTime(): number {
    return this.start + this.steps / this.rate;
  }

  /** The time that the frame shows. */
  get frameTime(): number {
    return this.start + (this.steps - this.lead) / this.rate;
  }

  /** The interpolation factor between the last two steps: above 0, and 1 when the frame shows the last. */
  get blend(): number {
    return this.slept ? 1 : 1 - this.lead;
  }

  /** Counts one step, and moves the frame's time to its end. */
  tick(): void {
    this.steps++;
    this.lead = 0;
    this.overshoots = this.slept = false;
  }

  /**
   * Lets real time pass, calling `step` until simulated time reaches or passes it. A step may change the scale, which
   * counts from the end of that step. If it returns false, the seconds that are left are returned unspent.
   */
  advance(seconds: number, step: () => boolean): number {
    let speed = this.rate * this.scale;
    // Counted in steps, where taking 1 away is exact however long the span.
    let due = seconds * speed - this.lead;
    while (due > SNAP) {
      this.tick();
      this.overshoots = --due < -SNAP;
      if (!step()) return Math.max(0, due / speed);
      if (this.rate * this.scale === speed) continue;
      if (due > 0) due *= (this.rate * this.scale) / speed;
      speed = this.rate * this.scale;
    }
    this.lead = due >= -SNAP ? 0 : -due;
    return 0;
  }

  /** The number of the first step that ends at or after a time. */
  stepAt(time: number): number {
    return Math.ceil((time - this.start) * this.rate - SNAP);
  }

  /** The real seconds until the step before `step` has been shown in full; Infinity while time is stopped. */
  secondsUntil(step: number): number {
    return this.scale === 0 ? Infinity : Math.max(0, step - 1 - this.steps + this.lead) / (this.rate * this.scale);
  }

  /** Lets the whole steps in a span pass without running them, short of step `limit`, and returns the seconds that are left. */
  skip(seconds: number, limit: number): number {
    const speed = this.rate * this.scale;
    if (speed === 0) return 0;
    const whole = Math.max(0, Math.min(Math.floor(seconds * speed), limit - 1 - this.steps));
    this.steps += whole;
    if (whole > 0) this.slept = true;
    return seconds - whole / speed;
  }
}
