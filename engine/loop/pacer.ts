/** How far a frame may pull the schedule towards itself, as a fraction of the interval. It bounds the cap's error. */
const PULL = 0.004;

/** Refreshes to watch before the estimate of the display's rate is good enough to sleep on. */
const WARM_UP = 6;

/** Timers fire late by about this many milliseconds. */
const TIMER_SLACK = 2;

/**
 * Picks the display refreshes to draw on, so that a frame cap holds on any display. Times are in milliseconds.
 *
 * Frames are due at multiples of the interval, and each goes to the nearest refresh. The schedule drifts a little towards
 * the refreshes that it picks: where the cap about divides the refresh rate it phase-locks, and jitter does not disturb it.
 */
export class Pacer {
  /** The time between frames; 0 for no cap. */
  interval = 0;
  private refresh = 0;
  private samples = 0;
  private lastRefresh = Number.NaN;
  private due = Number.NaN;

  /** Sets the cap in frames a second; Infinity for none. */
  setCap(fps: number): void {
    this.interval = 1000 / fps;
    this.due = Number.NaN;
  }

  /** Marks a gap: the next refresh seen will not be the one after the last. */
  interrupt(): void {
    this.lastRefresh = Number.NaN;
  }

  /** Whether to draw on the refresh at `time`. */
  admit(time: number): boolean {
    // A gap longer than any display's period is a slow frame, and says nothing of the display.
    const gap = Math.min(time - this.lastRefresh, 20);
    if (gap > 0) this.refresh += (gap - this.refresh) * Math.max(1 / ++this.samples, 0.05);
    this.lastRefresh = time;

    const { interval } = this;
    const late = time - this.due;
    if (late < -Math.min(this.refresh, interval) / 2 && late > -2 * interval) return false;
    const pull = Math.max(-PULL * interval, Math.min(PULL * interval, late));
    // After a stall or a sleep the schedule restarts, and missed frames are not made up for.
    const onSchedule = Math.abs(late) < Math.min(interval, 50);
    this.due = (onSchedule ? this.due + pull : time) + interval;
    return true;
  }

  /** How long the loop can stop taking refreshes without missing its next frame; 0 if that would save none. */
  rest(now: number): number {
    const rest = this.due - this.refresh / 2 - TIMER_SLACK - now;
    return this.samples >= WARM_UP && rest > 2 * this.refresh ? rest : 0;
  }
}
