import type { Engine } from '../../../engine/core/engine-api.js';

/** Each has about 70% of the pixels of the one before. */
const SCALES = [1, 0.85, 0.7, 0.6, 0.5, 0.42, 0.35];

/** The fraction of the target frame rate that counts as meeting it. */
const TARGET_FRACTION = 0.88;

/** Slow seconds in a row before it steps down, so that one stall does nothing. */
const SLOW_SECONDS = 3;

/** Good seconds before it first tries a step up. Each try that fails makes the wait so many times longer, up to an hour. */
const FIRST_RAISE_DELAY = 20;
const GROWTH = 4;
const MAX_RAISE_DELAY = 3600;

/** A step up has held if it lasts this many seconds. */
const STABLE_SECONDS = 300;

/** Dynamic resolution: picks a render scale that holds a frame rate, from one measurement a second. */
export class DynamicResolution {
  private level = 0;
  private goal = 0;
  /** A rate that fewer pixels did not raise: that of the display, or of slow script. */
  private ceiling = Infinity;
  private slow = 0;
  private good = 0;
  private raiseDelay = FIRST_RAISE_DELAY;
  private sinceRaised = Infinity;
  /** Where the present run of steps down began. */
  private descent: { level: number; fps: number } | undefined;

  get scale(): number {
    return SCALES[this.level];
  }

  /** Takes a second's frame rate, and the rate that is wanted. 0 says that frames have stopped. */
  measure(fps: number, goal: number): void {
    if (goal !== this.goal) [this.goal, this.ceiling, this.raiseDelay] = [goal, Infinity, FIRST_RAISE_DELAY];
    if (fps > this.ceiling / TARGET_FRACTION) this.ceiling = Infinity;
    this.sinceRaised++;
    if (fps === 0) this.slow = 0;
    else if (fps >= TARGET_FRACTION * Math.min(goal, this.ceiling)) this.held();
    else if (++this.slow >= SLOW_SECONDS) this.lower(fps);
  }

  private held(): void {
    this.slow = 0;
    this.descent = undefined;
    if (this.sinceRaised === STABLE_SECONDS) this.raiseDelay = FIRST_RAISE_DELAY;
    if (++this.good < this.raiseDelay || this.level === 0) return;
    this.level--;
    this.good = this.sinceRaised = 0;
  }

  private lower(fps: number): void {
    if (this.sinceRaised < STABLE_SECONDS) this.raiseDelay = Math.min(this.raiseDelay * GROWTH, MAX_RAISE_DELAY);
    this.sinceRaised = Infinity;
    this.slow = this.good = 0;
    this.descent ??= { level: this.level, fps };
    if (this.level < SCALES.length - 1) this.level++;
    else if (fps * TARGET_FRACTION < this.descent.fps) {
      // Pixels were not the cause, so they are given back.
      [this.level, this.ceiling] = [this.descent.level, Math.min(fps, this.descent.fps)];
      this.descent = undefined;
    } else this.ceiling = fps;
  }
}

/** Lowers an engine's `renderScale` while it cannot hold its frame rate, and raises it when it can. Returns the function that stops. */
export function adaptRenderScale(engine: Engine): () => void {
  const governor = new DynamicResolution();
  return engine.on('fps', (fps) => {
    governor.measure(fps, Math.min(engine.fps, 60));
    if (engine.renderScale !== governor.scale) engine.renderScale = governor.scale;
  });
}
