import { nextTask } from '../base/tasks.js';
import type { EngineCore } from '../core/engine.js';
import type { Simulation } from '../core/simulation.js';
import { SNAP } from '../loop/clock.js';
import type { Viewport } from '../page/surface.js';
import type { Scene } from '../world/world.js';
import { Arrivals } from './arrivals.js';
import type { AssetLoads } from './asset-loads.js';
import { EventQueue } from './event-queue.js';
import type { Happening, Replay } from './format.js';
import { expandGesture, isGesture, secondsOf } from './gestures.js';

/** How to play a replay. */
export interface PlayerOptions {
  /** Frames a second. Their systems run whether or not they are drawn, so that any frame can be drawn alone. */
  readonly fps: number;
  /** The pixel ratio to draw a viewport at. */
  ratioFor(viewport: Viewport): number;
  /** Called after each step and each frame. */
  onProgress(): void;
}

/** Plays a replay on simulated time alone, so that the result does not depend on the machine's speed. */
export class Player {
  /** The real seconds that the steps so far stand for. */
  private time = 0;
  /** The current frame's time, in frames. */
  private position = 0;
  /** While time is stopped: the seconds that have passed since the last step. */
  private stalled = 0;
  private hasRunFrame = false;
  private lastFrame = 0;
  private recordedRatio: number;
  private failure: { error: unknown } | undefined;
  private readonly engine: EngineCore;
  private readonly replay: Replay;
  private readonly options: PlayerOptions;
  private readonly queue: EventQueue;
  private readonly arrivals: Arrivals;

  constructor(engine: EngineCore, loads: AssetLoads, replay: Replay, options: PlayerOptions) {
    this.engine = engine;
    this.replay = replay;
    this.options = options;
    this.recordedRatio = replay.pixelRatio ?? 1;
    this.queue = new EventQueue(replay.events);
    this.arrivals = new Arrivals(engine, loads, this.queue);
    engine.on('error', (error) => this.fail(error));
  }

  /** Whether the replay has run to its end. */
  get finished(): boolean {
    const { steps } = this.replay;
    const { stepper, input } = this.engine;
    return steps === undefined ? this.queue.empty && !input.queued && stepper.sleepFor === 0 : stepper.steps >= steps;
  }

  /** About how far it has run, from 0 to 1. */
  get progress(): number {
    const { steps } = this.engine.stepper;
    return this.replay.steps ? Math.min(1, steps / this.replay.steps) : this.queue.share(steps, this.time);
  }

  /** The time that the current frame shows. */
  get seconds(): number {
    return this.position / this.options.fps;
  }

  async load(scene: Scene): Promise<void> {
    const { engine } = this;
    const { seed = 1, settings = {}, storage = {}, size: [width, height] = [640, 360] } = this.replay;
    for (const [key, value] of Object.entries(storage)) engine.storage.set(key, value);
    await this.apply({ type: 'resize', width, height });
    // The machine's clock must not reach the scene. Its set-up sees the host state that the replay has at time 0.
    engine.setHost({ timeOfDay: 12 });
    for (const event of this.replay.events)
      if (event.type === 'host' && ('step' in event ? event.step : event.time) === 0) await this.apply(event);
    engine.load(scene, { seed, settings }).catch((error: unknown) => {
      // A set-up may pass straight on to another scene.
      if ((error as { code?: string } | undefined)?.code !== 'cancelled') this.fail(error);
    });
    await nextTask();
    await this.applyDue();
    while (!engine.world) {
      await this.arrivals.level();
      await this.applyDue();
    }
  }

  /** Lets time pass, and ends with a frame. */
  async advance(seconds: number, drawn: boolean): Promise<void> {
    const target = snapped(this.position + seconds * this.options.fps);
    if (!this.hasRunFrame && target > 0) this.frame(false);
    do {
      await this.runUntil(Math.min(Math.floor(this.position) + 1, target));
      this.frame(drawn && this.position === target);
    } while (this.position < target);
  }

  /** As `advance`, to the end of the first step after which something holds. */
  async advanceUntil(done: () => boolean, drawn: boolean): Promise<void> {
    if (!this.hasRunFrame) this.frame(false);
    const rest = (): number => {
      const { stepTime, frameTime, scale } = this.simulation.clock;
      return scale > 0 ? (stepTime - frameTime) / scale : 0;
    };
    while (!done()) {
      await this.runUntil(Math.floor(this.position) + 1, done);
      if (!done() || rest() > 0) this.frame(false);
    }
    await this.advance(rest(), drawn);
  }

  /** Applies events now. If any is a gesture, this runs the steps that cover all of it, and draws. */
  async perform(happenings: readonly Happening[]): Promise<void> {
    const gestures = happenings.filter(isGesture);
    const end = this.time + Math.max(...gestures.map(secondsOf));
    for (const happening of happenings) await this.apply(happening);
    await this.applyDue();
    if (gestures.length > 0) await this.advanceUntil(() => this.time >= end - SNAP && !this.engine.input.queued, true);
  }

  /** Draws the last frame again, with any changes made since. */
  repaint(): void {
    this.run(() => this.simulation.repaint());
  }

  private get simulation(): Simulation {
    return this.engine.scenes.current as Simulation;
  }

  private stepLength(): number {
    const { rate, scale } = this.simulation.clock;
    return 1 / (rate * (scale || 1));
  }

  private fail(error: unknown): void {
    this.failure ??= { error };
  }

  private run(work: () => void): void {
    if (!this.failure) this.engine.runManually('advance', work);
    if (this.failure) throw this.failure.error;
  }

  private frame(drawn: boolean): void {
    const seconds = (this.position - this.lastFrame) / this.options.fps;
    this.lastFrame = this.position;
    this.hasRunFrame = true;
    this.run(() => this.engine.stepper.frame(seconds, drawn));
    this.options.onProgress();
  }

  /** Runs the steps up to a position, each followed by its due events, unless it is `done` sooner. */
  private async runUntil(position: number, done = (): boolean => false): Promise<void> {
    const { stepper } = this.engine;
    const { fps } = this.options;
    let left = (position - this.position) / fps;
    await nextTask();
    await this.applyDue();
    for (let before = -1; left > 0 && stepper.steps !== before && !done(); ) {
      const { clock } = this.simulation;
      const length = this.stepLength();
      before = stepper.steps;
      this.run(() => {
        // A step that reaches past the frame ends the span, and leaves the frame's time inside that step.
        left = clock.scale > 0 ? stepper.advance(left, () => clock.overshoots) : this.stall(left, length);
      });
      if (stepper.steps === before) continue;
      this.time += length;
      // In real time, whatever stops time is seen by a frame before any more input is.
      if (clock.scale === 0) this.frame(false);
      await this.applyDue();
      this.options.onProgress();
    }
    this.position = left > 0 ? snapped(position - left * fps) : position;
  }

  /** With time stopped, input is sampled as often as steps would come. Returns the seconds that are left. */
  private stall(seconds: number, length: number): number {
    const past = this.stalled + seconds - length;
    const due = past > -SNAP * length;
    this.stalled = due ? 0 : this.stalled + seconds;
    if (due) this.engine.stepper.stall();
    return Math.max(0, past);
  }

  /** Applies all events and loads that are due before the next step. */
  private async applyDue(): Promise<void> {
    while (!this.failure) {
      const arrival = this.arrivals.unscripted();
      const happening = arrival ? undefined : this.queue.take(this.engine.stepper.steps, this.time);
      if (!arrival && !happening) return;
      await (happening ? this.apply(happening) : arrival);
    }
    throw this.failure.error;
  }

  private async apply(happening: Happening): Promise<void> {
    const { engine } = this;
    if (isGesture(happening)) {
      for (const [delay, event] of expandGesture(happening)) this.queue.add(this.time + delay, event);
      return;
    }
    switch (happening.type) {
      case 'resize': {
        const { width, height, pixelRatio = this.recordedRatio } = happening;
        this.recordedRatio = pixelRatio;
        return engine.resize({ width, height, pixelRatio: this.options.ratioFor({ width, height, pixelRatio }) });
      }
      case 'settings':
        return engine.setSettings(happening.values);
      case 'host': {
        const {
          type: _,
          step: _step,
          time: _time,
          ...state
        } = happening as typeof happening & Record<'step' | 'time', unknown>;
        return engine.setHost(state);
      }
      case 'pause':
      case 'resume':
        return engine.world?.emit(happening.type);
      case 'loaded':
        return this.arrivals.asset(happening.asset);
      case 'level':
        return this.arrivals.level();
      case 'sleep':
        engine.stepper.sleepFor += happening.steps;
        return;
      default:
        engine.input.push(happening);
    }
  }
}

/** Snaps a position in frames to a whole frame, if it is within rounding error of one. */
function snapped(position: number): number {
  return Math.abs(position - Math.round(position)) < SNAP ? Math.round(position) : position;
}
