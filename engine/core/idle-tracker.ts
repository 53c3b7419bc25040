import { changeScan } from '../ecs/change-scan.js';
import type { Tables } from '../ecs/tables.js';

/** Detects when a world is idle, so that an on-demand engine may sleep. */
export class IdleTracker {
  /** The next step that must run, even at rest. */
  wakeStep = Infinity;
  /** Whether anything has changed since the last step or frame ended. */
  dirty = true;
  /** Whether a whole step has passed that changed nothing. */
  private settled = false;
  private readonly hasRawWrites: () => boolean;

  constructor(tables: Tables) {
    this.hasRawWrites = changeScan(tables);
  }

  get atRest(): boolean {
    return this.settled && !this.dirty;
  }

  /** `watch` scans the stores for raw writes. Without a scan there may have been some, so the world counts as changed. */
  endStep(watch: boolean): void {
    this.settled = !this.takeChanges(watch);
  }

  /** With time stopped no step will run, so a frame with no changes counts instead. */
  endFrame(watch: boolean, timeStopped: boolean): void {
    const changed = this.takeChanges(watch);
    if (changed || timeStopped) this.settled = !changed;
  }

  private takeChanges(watch: boolean): boolean {
    const changed = !watch || this.hasRawWrites() || this.dirty;
    this.dirty = false;
    return changed;
  }
}
