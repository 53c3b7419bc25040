import { logError } from '../base/reporting.js';

/** Handles an error that has no listener: it is thrown to the caller, or logged. */
export type Fallback = (error: unknown) => void;

/** Catches what systems and level loads throw, so that each failure is reported exactly once. */
export class ErrorGuard {
  /** Whether systems are running. */
  busy = false;
  /** Whether a caller is waiting for a level, and will report its failure. */
  awaitingLevel = false;
  /** Pauses the engine and notifies its error listeners. Returns whether there were any. */
  private readonly onFailure: (error: unknown) => boolean;

  constructor(onFailure: (error: unknown) => boolean) {
    this.onFailure = onFailure;
  }

  /** Runs systems, and returns whether none failed. */
  run(work: () => void, fallback: Fallback): boolean {
    let failure: { error: unknown } | undefined;
    this.busy = true;
    try {
      work();
    } catch (error) {
      failure = { error };
    }
    this.busy = false;
    if (failure) this.report(failure.error, fallback);
    return !failure;
  }

  report(error: unknown, fallback: Fallback): void {
    if (!this.onFailure(error)) fallback(error);
  }

  /** A level that a world asked for has failed to load. Inside a step, this unwinds to `run`. */
  readonly onLevelFailure = (error: unknown): void => {
    if (this.busy) throw error;
    if (!this.awaitingLevel) this.report(error, logError);
  };
}
