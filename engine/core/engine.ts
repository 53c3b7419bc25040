import { checkNumber } from '../base/checks.js';
import { WindhoverError } from '../base/errors.js';
import { Emitter } from '../base/event-bus.js';
import { contain, logError, rethrow } from '../base/reporting.js';
import type { ComponentType } from '../ecs/schema/component.js';
import { Display, type DisplayEvent, Gpu } from '../gpu/display.js';
import { DomInput, type InputSink } from '../input/dom.js';
import type { InputEvent } from '../input/events.js';
import { InputState } from '../input/state.js';
import { Loop } from '../loop/loop.js';
import type { Pump } from '../loop/pump.js';
import { checkHostState, type HostState } from '../page/host-state.js';
import { createSavedData, type SavedData } from '../page/storage.js';
import type { Viewport } from '../page/surface.js';
import { type Resolution, resolutionOf } from '../page/surface.js';
import { Visibility } from '../page/visibility.js';
import { CurrentEngine, type EngineInfo } from '../world/engine-info.js';
import { checkGivenSettings, type GivenSettings, type Settings, type SettingValues } from '../world/settings.js';
import type { LoadOptions, Plugin, Resource, Scene, World } from '../world/world.js';
import {
  checkCap,
  checkEngineEvent,
  checkEngineOptions,
  checkMaxPixels,
  checkRenderMode,
  type Engine,
  type EngineEvents,
  type EngineOptions,
  type RenderMode,
  type Stats,
} from './engine-api.js';
import { Stage } from './scene-loader.js';
import type { Simulation } from './simulation.js';
import { type OutsideEvent, Runner } from './stepper.js';

/** What makes an engine Windhover's: this layer itself knows no component. */
export interface EngineParts {
  readonly plugins: readonly Plugin[];
  readonly staticTag: ComponentType;
  readonly pump: Pump;
}

/** Joins the stage, the loop and the display. What is public here but not in `Engine` is for replays. */
export class EngineCore implements Engine {
  readonly stage: Stage;
  readonly runner: Runner;
  readonly input = new InputState(() => this.loop.wake());
  readonly viewport: Viewport;
  readonly storage: SavedData;
  private readonly events = new Emitter();
  private readonly display: Display | null;
  private readonly resolution: Resolution;
  private readonly visibility: Visibility;
  private readonly devices: DomInput | null;
  private readonly ending = new AbortController();
  private readonly host: { -readonly [K in keyof EngineInfo]: EngineInfo[K] };
  private readonly loop: Loop;
  private cap = Infinity;
  private started = false;
  private held = false;
  private wasPaused = false;
  private disposed = false;
  /** Whether systems are running. */
  private busy = false;
  /** Whether `advanceAsync` is waiting for a level. */
  private waiting = false;
  private measuredFps = 0;

  constructor(options: EngineOptions, { plugins, staticTag, pump }: EngineParts) {
    checkEngineOptions(options);
    const { canvas, storage = canvas ? 'local' : 'memory' } = options;
    this.resolution = resolutionOf(options);
    this.display = canvas ? new Display(canvas, options, this.resolution, (event) => this.onDisplay(event)) : null;
    this.visibility = new Visibility(canvas, () => this.sync());
    this.host = { canvas: canvas ?? null, running: false, world: null, state: {}, signal: this.ending.signal };
    const sink: InputSink = {
      push: (event) => this.push(event),
      claims: (name) => this.stage.current?.claims.has(name) ?? false,
      listening: () => this.stage.current !== null && !this.paused,
    };
    this.devices = canvas && 'ownerDocument' in canvas ? new DomInput(canvas, sink, options.passive ?? false) : null;
    const warn = (message: string): void => {
      if (!this.emit('warning', message)) console.warn(`Windhover: ${message}`);
    };
    this.viewport = this.display?.viewport ?? { width: 640, height: 360, pixelRatio: 1 };
    this.storage = createSavedData(storage === 'local', warn);
    this.stage = new Stage(
      {
        viewport: this.viewport,
        storage: this.storage,
        staticTag,
        input: this.input,
        resources: new Map<Resource<unknown>, unknown>([
          [Gpu, this.display],
          [CurrentEngine, this.host],
        ]),
        claimsChanged: () => this.devices?.sync(),
        warn,
        wake: (from) => from === this.stage.current && this.loop.wake(),
        changeScene: (from, scene, loadOptions) => this.stage.change(from, scene, loadOptions, this.onLevelFailure),
      },
      plugins,
      (simulation, scene) => this.onSwap(simulation, scene),
    );
    if (options.transparent) this.stage.background = 'transparent';
    this.runner = new Runner(this.stage, () => this.emit('frame'));
    this.runner.onDemand = options.render === 'on-demand';
    this.loop = new Loop(pump, {
      frame: (seconds) => {
        this.guard(() => this.play(seconds), logError);
        return !this.runner.onDemand || this.devices?.mustPoll ? 0 : (this.stage.current?.idleSeconds ?? 0);
      },
      skip: (seconds) => this.runner.skip(seconds),
      measured: (fps) => {
        if (fps === 0 && this.measuredFps === 0) return;
        this.measuredFps = fps;
        this.emit('fps', fps);
      },
    });
    this.fps = options.fps ?? Infinity;
  }

  get fps(): number {
    return this.cap;
  }

  set fps(fps: number) {
    if (checkCap(fps) === this.cap) return;
    this.cap = fps;
    this.loop.setCap(fps);
  }

  get render(): RenderMode {
    return this.runner.onDemand ? 'on-demand' : 'continuous';
  }

  set render(mode: RenderMode) {
    this.runner.onDemand = checkRenderMode(mode) === 'on-demand';
    this.loop.wake();
  }

  get maxPixels(): number {
    return this.resolution.maxPixels;
  }

  set maxPixels(pixels: number) {
    this.resolution.maxPixels = checkMaxPixels(pixels);
    if (!this.disposed) this.display?.remeasure();
  }

  get renderScale(): number {
    return this.resolution.renderScale;
  }

  set renderScale(scale: number) {
    this.resolution.renderScale = checkNumber('renderScale', scale, { above: 0, max: 1 });
    if (!this.disposed) this.display?.remeasure();
  }

  get paused(): boolean {
    return this.held || (this.started && !this.visibility.visible);
  }

  get world(): World | null {
    return this.stage.current?.world ?? null;
  }

  get stats(): Stats {
    const { visible = 0, drawCalls = 0, triangles = 0 } = this.display?.counts ?? {};
    const entities = this.stage.current?.registry.entities.count ?? 0;
    const gpuBytes = this.display?.device?.bytes ?? 0;
    return { frames: this.runner.frames, fps: this.measuredFps, entities, visible, drawCalls, triangles, gpuBytes };
  }

  on<Name extends keyof EngineEvents>(event: Name, listener: (payload: EngineEvents[Name]) => void): () => void {
    return this.events.on(checkEngineEvent(event), listener);
  }

  async load<Data, S extends Settings>(
    scene: Scene<Data, S>,
    options: LoadOptions<Data> = {},
  ): Promise<World<Data, SettingValues<S>>> {
    this.requireLive('load');
    if (!this.busy) this.display?.measure();
    return (await this.stage.request(scene as Scene, options)) as World<Data, SettingValues<S>>;
  }

  setSettings(given: GivenSettings): void {
    this.requireLive('setSettings');
    const values = checkGivenSettings(given);
    this.announce({ type: 'settings', values });
    this.respond(() => this.stage.setSettings(values));
  }

  setHost(given: HostState): void {
    this.requireLive('setHost');
    const state = checkHostState(given);
    this.announce({ type: 'host', ...state });
    this.host.state = { ...this.host.state, ...state };
    contain(() => this.world?.emit('host', state));
  }

  start(): void {
    this.requireLive('start');
    this.started = true;
    this.resume();
  }

  pause(): void {
    this.held = true;
    this.sync();
  }

  resume(): void {
    this.held = false;
    this.sync();
  }

  advance(seconds: number): void {
    checkNumber('The seconds to advance', seconds, { min: 0 });
    this.runByHand('advance', () => {
      this.display?.measure();
      this.play(seconds);
    });
  }

  async advanceAsync(seconds: number): Promise<void> {
    let left = checkNumber('The seconds to advance', seconds, { min: 0 });
    const steps = (): void => {
      this.display?.measure();
      left = this.runner.advance(left, () => !this.stage.loading);
    };
    do {
      if (!this.runByHand('advanceAsync', steps)) return;
      this.waiting = true;
      try {
        await this.stage.loading;
      } catch (error) {
        return this.report(error, rethrow);
      } finally {
        this.waiting = false;
      }
    } while (left > 0);
    this.advance(0);
  }

  step(count = 1): void {
    checkNumber('The number of steps', count, { min: 0, integer: true });
    this.runByHand('step', () => {
      for (let i = 0; i < count && this.stage.current; i++) this.runner.step();
    });
  }

  dispose(): void {
    if (this.disposed) return;
    this.disposed = true;
    this.events.clear();
    this.loop.setRunning(false);
    this.stage.dispose();
    this.host.world = null;
    this.ending.abort();
    this.devices?.dispose();
    this.visibility.dispose();
    this.display?.dispose();
  }

  /** Tells the witness of something that is about to reach the world. Any time slept passes first. */
  announce(event: OutsideEvent): void {
    this.loop.wake();
    this.runner.witness?.heard(event);
  }

  /** Takes this size from now on, with a canvas or without. */
  resize(viewport: Viewport): void {
    if (this.display) this.display.fix(viewport);
    else {
      Object.assign(this.viewport, viewport);
      this.onDisplay('resize');
    }
  }

  private requireLive(method: string): void {
    if (this.disposed)
      throw new WindhoverError('disposed', `engine.${method}() was called after dispose(). Make a new engine.`);
  }

  /** Runs systems outside the real-time loop, and returns whether none failed. */
  runByHand(method: string, work: () => void): boolean {
    this.requireLive(method);
    if (this.busy)
      throw new WindhoverError('reentrant', `engine.${method}() cannot be called while a step or a frame is running.`);
    if (!this.stage.current)
      throw new WindhoverError('no-scene', `engine.${method}() needs a scene: await engine.load(scene) first.`);
    this.loop.wake();
    return this.guard(work, rethrow);
  }

  /** Runs systems. A failure pauses the engine and is reported once: to the listeners, or else to `unheard`. */
  private guard(work: () => void, unheard: (error: unknown) => void): boolean {
    let failure: { error: unknown } | undefined;
    this.busy = true;
    try {
      work();
    } catch (error) {
      failure = { error };
    }
    this.busy = false;
    if (failure) this.report(failure.error, unheard);
    return !failure;
  }

  private report(error: unknown, unheard: (error: unknown) => void): void {
    this.runner.drawable = false;
    this.pause();
    if (!this.emit('error', error)) unheard(error);
  }

  private play(seconds: number): void {
    this.devices?.pollGamepads();
    this.runner.play(seconds);
  }

  private push(event: InputEvent): void {
    this.announce(event);
    this.input.push(event);
  }

  /** A level that a world asked for has failed to load. */
  private readonly onLevelFailure = (error: unknown): void => {
    // Inside a step this unwinds to the guard. Outside, whoever is waiting for the load is told.
    if (this.busy) throw error;
    if (!this.waiting) this.report(error, logError);
  };

  private onSwap({ world }: Simulation, { antialias = true }: Scene): void {
    if (this.display) this.display.antialias = antialias;
    this.host.world = world;
    if (!this.busy) this.loop.dropElapsed();
    this.runner.witness?.heard({ type: 'level' });
    this.sync();
    this.loop.wake();
    this.emit('load', world);
  }

  private onDisplay(event: DisplayEvent): void {
    const simulation = this.stage.current;
    const viewport = event === 'resize' ? this.viewport : undefined;
    if (viewport) this.announce({ type: 'resize', ...viewport });
    this.emit(event, viewport);
    if (!simulation || event === 'contextlost') return;
    this.respond(() => {
      simulation.world.invalidate();
      if (viewport) simulation.world.emit('resize', viewport);
      else simulation.world.emit('contextrestored');
    });
  }

  /** Tells the world of a change that shows. With no loop to draw the next frame, the picture is put back at once. */
  private respond(tell: () => void): void {
    if (this.busy) tell();
    else {
      this.guard(() => {
        tell();
        if (this.runner.drawable && (this.paused || !this.started)) this.stage.current?.repaint();
      }, logError);
    }
  }

  private sync(): void {
    if (this.disposed) return;
    const { paused } = this;
    const changed = paused !== this.wasPaused;
    this.wasPaused = paused;
    const running = this.started && !paused && this.stage.current !== null;
    this.loop.setRunning(running);
    // Keys that come up during a pause would never be heard of.
    if (changed && paused) this.devices?.releaseAll();
    this.devices?.sync();
    if (running !== this.host.running) {
      this.host.running = running;
      const type = running ? 'resume' : 'pause';
      this.announce({ type });
      contain(() => this.world?.emit(type));
    }
    if (changed) this.emit(paused ? 'pause' : 'resume');
  }

  /** Returns whether anyone was listening. */
  private emit(event: keyof EngineEvents, payload?: unknown): boolean {
    return contain(() => this.events.emit(event, payload)) ?? true;
  }
}
