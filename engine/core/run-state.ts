import { Visibility } from '../page/visibility.js';

/** The engine's side of its run state. */
export interface RunStateListener {
  hasScene(): boolean;
  /** At every sync. `justPaused` is true for the one that finds the engine newly paused. */
  apply(running: boolean, justPaused: boolean): void;
  /** When `paused` has changed. */
  pauseChanged(paused: boolean): void;
}

/** Whether an engine runs in real time: it was started, has a scene, is not paused, and is visible. */
export class RunState {
  started = false;
  private held = false;
  private wasPaused = false;
  private disposed = false;
  private readonly visibility: Visibility;
  private readonly listener: RunStateListener;

  constructor(canvas: HTMLCanvasElement | OffscreenCanvas | undefined, listener: RunStateListener) {
    this.listener = listener;
    this.visibility = new Visibility(canvas, () => this.sync());
  }

  get paused(): boolean {
    return this.held || (this.started && !this.visibility.visible);
  }

  /** Pauses or resumes, as the user or an error asks. */
  hold(held: boolean): void {
    this.held = held;
    this.sync();
  }

  sync(): void {
    if (this.disposed) return;
    const { paused, listener } = this;
    const changed = paused !== this.wasPaused;
    this.wasPaused = paused;
    listener.apply(this.started && !paused && listener.hasScene(), changed && paused);
    if (changed) listener.pauseChanged(paused);
  }

  dispose(): void {
    this.disposed = true;
    this.visibility.dispose();
  }
}
