/** Milliseconds: the first wait, the longest, and how long a run must last for the next wait to be the first again. */
const FIRST_DELAY = 1000;
const MAX_DELAY = 300_000;
const HEALTHY_RUN = 60_000;

/** Retries after a failure, with exponential back-off. While it is held it keeps no timer. */
export class BackOff {
  private readonly retry: () => void;
  private wait = 0;
  private began = 0;
  private retryPending = false;
  private timer: ReturnType<typeof setTimeout> | undefined;

  constructor(retry: () => void) {
    this.retry = retry;
  }

  /** Records the start of a run. */
  started(): void {
    this.began = performance.now();
  }

  /** Records a failure. The delay begins at the next `hold(false)`. */
  failed(): void {
    this.wait =
      performance.now() - this.began > HEALTHY_RUN ? FIRST_DELAY : Math.min(2 * this.wait || FIRST_DELAY, MAX_DELAY);
    this.retryPending = true;
  }

  hold(held: boolean): void {
    if (held) {
      clearTimeout(this.timer);
      this.timer = undefined;
    } else if (this.retryPending) {
      this.timer ??= setTimeout(() => {
        this.timer = undefined;
        this.retryPending = false;
        this.retry();
      }, this.wait);
    }
  }
}
