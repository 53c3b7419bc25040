import type { InputEvent } from '../input/events.js';
import type { HostState } from '../page/host-state.js';
import type { Viewport } from '../page/surface.js';
import type { GivenSettings } from '../world/settings.js';
import type { SceneLoader } from './scene-loader.js';

/** An external event, which reaches a world between two steps. */
export type OutsideEvent =
  | InputEvent
  | ({ readonly type: 'resize' } & Viewport)
  | { readonly type: 'settings'; readonly values: GivenSettings }
  | ({ readonly type: 'host' } & HostState)
  | { readonly type: 'pause' | 'resume' }
  /** An asset arrived, or failed to. */
  | { readonly type: 'loaded'; readonly asset: string }
  /** A scene finished loading, and took over. */
  | { readonly type: 'level' }
  /** The next steps pass with no systems run. */
  | { readonly type: 'sleep'; readonly steps: number };

/** Receives all that a replay needs. */
export interface StepRecorder {
  record(event: OutsideEvent): void;
  /** Called just before each step, when the world holds the result of the last step and of all events since. */
  beforeStep(): void;
}

/** Runs the steps and frames of the current world. */
export class Stepper {
  /** Steps of all worlds so far, with those slept through. While time is stopped, each frame counts as one. */
  steps = 0;
  /** Frames drawn so far. */
  frames = 0;
  /** Whether a lost frame should be redrawn: one has been drawn, and no system has failed since. */
  drawable = false;
  /** The coming steps that pass with no systems run, as a replay says they did. */
  sleepFor = 0;
  /** Whether to look for raw writes, so as to know when the engine may sleep. */
  onDemand = false;
  recorder: StepRecorder | null = null;
  private readonly scenes: SceneLoader;
  private readonly onDrawn: () => void;

  constructor(scenes: SceneLoader, onDrawn: () => void) {
    this.scenes = scenes;
    this.onDrawn = onDrawn;
  }

  /** One whole frame: the steps that are due, then rendering. */
  play(seconds: number): void {
    const { steps } = this;
    this.advance(seconds);
    if (this.scenes.current?.clock.scale === 0 && this.steps === steps) this.stall();
    this.frame(seconds, true);
  }

  /** Runs the frame systems, `seconds` after the last frame. */
  frame(seconds: number, drawn: boolean): void {
    if (!this.scenes.current) return;
    this.scenes.current.frame(seconds, this.onDemand, drawn);
    if (drawn) {
      this.drawable = true;
      this.frames++;
      this.onDrawn();
    }
    this.scenes.proceed();
  }

  /** Runs the steps that are due in some real time, until `shouldContinue` returns false. Returns the seconds left. */
  advance(seconds: number, shouldContinue?: () => boolean): number {
    let left = seconds;
    let stopped = false;
    const step = (): boolean => {
      const sameWorld = this.runStep();
      stopped = shouldContinue?.() === false;
      return sameWorld && !stopped;
    };
    do left = this.scenes.current?.clock.advance(left, step) ?? 0;
    while (left > 0 && !stopped);
    return left;
  }

  /** Runs one step, whatever the time scale. */
  step(): void {
    this.scenes.current?.clock.tick();
    this.runStep();
  }

  /** Stands in for a step while time is stopped: it samples input, and runs the systems of that phase. */
  stall(): void {
    this.count();
    this.scenes.current?.stall();
  }

  /** Advances real time with no systems run, and returns the remainder in seconds, which is less than a step. */
  skip(seconds: number): number {
    const { current } = this.scenes;
    if (!current) return 0;
    const before = current.clock.steps;
    const left = current.skip(seconds);
    const steps = current.clock.steps - before;
    if (steps > 0) this.recorder?.record({ type: 'sleep', steps });
    this.steps += steps;
    return left;
  }

  private count(): void {
    this.recorder?.beforeStep();
    this.steps++;
  }

  /** Runs the step that the clock has just counted, and returns whether the same world is still the current one. */
  private runStep(): boolean {
    const simulation = this.scenes.current;
    this.count();
    if (this.sleepFor === 0) simulation?.step(this.onDemand);
    else {
      this.sleepFor--;
      simulation?.sleepStep();
    }
    this.scenes.proceed();
    return simulation === this.scenes.current;
  }
}
