/** Milliseconds: the first wait, the longest, and how long a run must last for the next wait to be the first again. */
const FIRST = 1000;
const LONGEST = 300_000;
const HEALTHY = 60_000;

/** Tries again after a failure, waiting twice as long each time. While it is held it keeps no timer. */
export class BackOff {
  private readonly retry: () => void;
  private wait = 0;
  private began = 0;
  private owed = false;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(retry: () => void) {
    this.retry = retry;
  }

  /** Says that a run has begun. */
  started(): void {
    this.began = performance.now();
  }

  /** Says that it has failed. The wait begins at the next `hold(false)`. */
  failed(): void {
    this.wait = performance.now() - this.began > HEALTHY ? FIRST : Math.min(2 * this.wait || FIRST, LONGEST);
    this.owed = true;
  }

  hold(held: boolean): void {
    if (held) {
      clearTimeout(this.timer);
      this.timer = undefined;
    } else if (this.owed) {
      this.timer ??= setTimeout(() => {
        this.timer = undefined;
        this.owed = false;
        this.retry();
      }, this.wait);
    }
  }
}
