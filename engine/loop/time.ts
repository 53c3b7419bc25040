import { checkNumber } from '../base/checks.js';
import type { Clock } from './clock.js';

/** Simulated time, in seconds. */
export interface Time {
  /** In a step, the time at its end. In a frame, the time that the frame shows. */
  readonly elapsed: number;
  /** In a step, its fixed length. In a frame, the simulated time since the last frame. */
  readonly delta: number;
  /** In a frame, the unscaled time since the last frame: for what moves in a pause menu. */
  readonly realDelta: number;
  /**
   * The time scale: simulated seconds per real second. Steps keep their length and come less or more often; at 0 only
   * frames run.
   */
  scale: number;
}

/** A clock as systems see it. The readings are plain fields, since systems read them once an entity. */
export class WorldTime implements Time {
  elapsed = 0;
  delta = 0;
  realDelta = 0;
  readonly #clock: Clock;
  readonly #beforeScaling: () => void;
  #lastFrame: number;

  constructor(clock: Clock, beforeScaling: () => void) {
    this.#clock = clock;
    this.#beforeScaling = beforeScaling;
    this.#lastFrame = clock.frameTime;
    this.showStep();
  }

  get scale(): number {
    return this.#clock.scale;
  }

  set scale(scale: number) {
    if (checkNumber('time.scale', scale, { min: 0 }) === this.#clock.scale) return;
    this.#beforeScaling();
    this.#clock.scale = scale;
  }

  /** Takes the readings for a step, which also hold outside any system. */
  showStep(): void {
    this.elapsed = this.#clock.stepTime;
    this.delta = 1 / this.#clock.rate;
  }

  /** Takes the readings for a frame that comes `seconds` of real time after the last. */
  showFrame(seconds: number): void {
    this.elapsed = this.#clock.frameTime;
    this.delta = this.elapsed - this.#lastFrame;
    this.realDelta = seconds;
    this.#lastFrame = this.elapsed;
  }
}
