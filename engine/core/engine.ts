import { checkNumber } from '../base/checks.js';
import { WindhoverError } from '../base/errors.js';
import { EventBus } from '../base/event-bus.js';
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
import { type Resolution, resolutionOf, type Viewport } from '../page/surface.js';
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
import { ErrorGuard } from './error-guard.js';
import { ExternalEvents } from './external-events.js';
import { RunState } from './run-state.js';
import { SceneLoader } from './scene-loader.js';
import type { Simulation } from './simulation.js';
import { Stepper } from './stepper.js';

/** What index.ts injects into an engine, since this layer knows no component. */
export interface EngineParts {
  readonly plugins: readonly Plugin[];
  readonly staticTag: ComponentType;
  readonly pump: Pump;
}

/** The implementation of `Engine`, which wires its parts together. Public members that are not in `Engine` are for replays. */
export class EngineCore implements Engine {
  readonly scenes: SceneLoader;
  readonly stepper: Stepper;
  readonly external: ExternalEvents;
  readonly input = new InputState(() => this.loop.wake());
  readonly viewport: Viewport;
  readonly storage: SavedData;
  private readonly events = new EventBus();
  private readonly display: Display | null;
  private readonly resolution: Resolution;
  private readonly state: RunState;
  private readonly guard = new ErrorGuard((error) => {
    this.stepper.drawable = false;
    this.pause();
    return this.emit('error', error);
  });
  private readonly devices: DomInput | null;
  private readonly lifetime = new AbortController();
  private readonly info: { -readonly [K in keyof EngineInfo]: EngineInfo[K] };
  private readonly loop: Loop;
  private cap = Infinity;
  private disposed = false;
  private measuredFps = 0;

  constructor(options: EngineOptions, { plugins, staticTag, pump }: EngineParts) {
    checkEngineOptions(options);
    const { canvas, storage = canvas ? 'local' : 'memory' } = options;
    this.resolution = resolutionOf(options);
    this.display = canvas ? new Display(canvas, options, this.resolution, (event) => this.onDisplay(event)) : null;
    this.state = new RunState(canvas, {
      hasScene: () => this.scenes.current !== null,
      apply: (running, justPaused) => this.applyRunState(running, justPaused),
      pauseChanged: (paused) => this.emit(paused ? 'pause' : 'resume'),
    });
    this.info = { canvas: canvas ?? null, running: false, world: null, state: {}, signal: this.lifetime.signal };
    const sink: InputSink = {
      push: (event) => this.push(event),
      claims: (name) => this.scenes.current?.claims.has(name) ?? false,
      listening: () => this.scenes.current !== null && !this.paused,
    };
    this.devices = canvas && 'ownerDocument' in canvas ? new DomInput(canvas, sink, options.passive ?? false) : null;
    const warn = (message: string): void => {
      if (!this.emit('warning', message)) console.warn(`Windhover: ${message}`);
    };
    this.viewport = this.display?.viewport ?? { width: 640, height: 360, pixelRatio: 1 };
    this.storage = createSavedData(storage === 'local', warn);
    this.scenes = new SceneLoader(
      {
        viewport: this.viewport,
        storage: this.storage,
        staticTag,
        input: this.input,
        resources: new Map<Resource<unknown>, unknown>([
          [Gpu, this.display],
          [CurrentEngine, this.info],
        ]),
        claimsChanged: () => this.devices?.sync(),
        warn,
        wake: (from) => from === this.scenes.current && this.loop.wake(),
        changeScene: (from, scene, loadOptions) =>
          this.scenes.change(from, scene, loadOptions, this.guard.onLevelFailure),
      },
      plugins,
      (simulation, scene) => this.onSwap(simulation, scene),
    );
    if (options.transparent) this.scenes.background = 'transparent';
    this.stepper = new Stepper(this.scenes, () => this.emit('frame'));
    this.stepper.onDemand = options.render === 'on-demand';
    this.loop = new Loop(pump, {
      frame: (seconds) => {
        this.guard.run(() => this.play(seconds), logError);
        return !this.stepper.onDemand || this.devices?.mustPoll ? 0 : (this.scenes.current?.idleSeconds ?? 0);
      },
      skip: (seconds) => this.stepper.skip(seconds),
      measured: (fps) => {
        if (fps === 0 && this.measuredFps === 0) return;
        this.measuredFps = fps;
        this.emit('fps', fps);
      },
    });
    const { scenes, stepper, loop, guard, state } = this;
    this.external = new ExternalEvents({ scenes, stepper, loop, guard, state });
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
    return this.stepper.onDemand ? 'on-demand' : 'continuous';
  }

  set render(mode: RenderMode) {
    this.stepper.onDemand = checkRenderMode(mode) === 'on-demand';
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
    return this.state.paused;
  }

  get world(): World | null {
    return this.scenes.current?.world ?? null;
  }

  get stats(): Stats {
    const { visible = 0, drawCalls = 0, triangles = 0 } = this.display?.counts ?? {};
    const entities = this.scenes.current?.registry.entities.count ?? 0;
    const gpuBytes = this.display?.device?.bytes ?? 0;
    return { frames: this.stepper.frames, fps: this.measuredFps, entities, visible, drawCalls, triangles, gpuBytes };
  }

  on<Name extends keyof EngineEvents>(event: Name, listener: (payload: EngineEvents[Name]) => void): () => void {
    return this.events.on(checkEngineEvent(event), listener);
  }

  async load<Data, S extends Settings>(
    scene: Scene<Data, S>,
    options: LoadOptions<Data> = {},
  ): Promise<World<Data, SettingValues<S>>> {
    this.requireLive('load');
    if (!this.guard.busy) this.display?.measure();
    return (await this.scenes.request(scene as Scene, options)) as World<Data, SettingValues<S>>;
  }

  setSettings(given: GivenSettings): void {
    this.requireLive('setSettings');
    this.external.settings(checkGivenSettings(given));
  }

  setHost(given: HostState): void {
    this.requireLive('setHost');
    const state = checkHostState(given);
    this.external.record({ type: 'host', ...state });
    this.info.state = { ...this.info.state, ...state };
    this.external.notify('host', state);
  }

  start(): void {
    this.requireLive('start');
    this.state.started = true;
    this.resume();
  }

  pause(): void {
    this.state.hold(true);
  }

  resume(): void {
    this.state.hold(false);
  }

  advance(seconds: number): void {
    checkNumber('The seconds to advance', seconds, { min: 0 });
    this.runManually('advance', () => {
      this.display?.measure();
      this.play(seconds);
    });
  }

  async advanceAsync(seconds: number): Promise<void> {
    let left = checkNumber('The seconds to advance', seconds, { min: 0 });
    const steps = (): void => {
      this.display?.measure();
      left = this.stepper.advance(left, () => !this.scenes.loading);
    };
    do {
      if (!this.runManually('advanceAsync', steps)) return;
      this.guard.awaitingLevel = true;
      try {
        await this.scenes.loading;
      } catch (error) {
        return this.guard.report(error, rethrow);
      } finally {
        this.guard.awaitingLevel = false;
      }
    } while (left > 0);
    this.advance(0);
  }

  step(count = 1): void {
    checkNumber('The number of steps', count, { min: 0, integer: true });
    this.runManually('step', () => {
      for (let i = 0; i < count && this.scenes.current; i++) this.stepper.step();
    });
  }

  dispose(): void {
    if (this.disposed) return;
    this.disposed = true;
    this.state.dispose();
    this.events.clear();
    this.loop.setRunning(false);
    this.scenes.dispose();
    this.info.world = null;
    this.lifetime.abort();
    this.devices?.dispose();
    this.display?.dispose();
  }

  /** Queues input from a device. */
  push(event: InputEvent): void {
    this.external.record(event);
    this.input.push(event);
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
  runManually(method: string, work: () => void): boolean {
    this.requireLive(method);
    if (this.guard.busy)
      throw new WindhoverError('reentrant', `engine.${method}() cannot be called while a step or a frame is running.`);
    if (!this.scenes.current)
      throw new WindhoverError('no-scene', `engine.${method}() needs a scene: await engine.load(scene) first.`);
    this.loop.wake();
    return this.guard.run(work, rethrow);
  }

  private play(seconds: number): void {
    this.devices?.pollGamepads();
    this.stepper.play(seconds);
  }

  private onSwap({ world }: Simulation, { antialias = true }: Scene): void {
    if (this.display) this.display.antialias = antialias;
    this.info.world = world;
    if (!this.guard.busy) this.loop.dropElapsed();
    this.stepper.recorder?.record({ type: 'level' });
    this.state.sync();
    this.loop.wake();
    this.emit('load', world);
  }

  private onDisplay(event: DisplayEvent): void {
    const { world } = this;
    const viewport = event === 'resize' ? this.viewport : undefined;
    if (viewport) this.external.record({ type: 'resize', ...viewport });
    this.emit(event, viewport);
    if (world && event !== 'contextlost') this.external.canvasCleared(world, viewport);
  }

  private applyRunState(running: boolean, justPaused: boolean): void {
    this.loop.setRunning(running);
    // Keys that come up during a pause would never be reported.
    if (justPaused) this.devices?.releaseAll();
    this.devices?.sync();
    if (running === this.info.running) return;
    this.info.running = running;
    const type = running ? 'resume' : 'pause';
    this.external.record({ type });
    this.external.notify(type);
  }

  /** Returns whether anyone was listening. */
  private emit(event: keyof EngineEvents, payload?: unknown): boolean {
    return contain(() => this.events.emit(event, payload)) ?? true;
  }
}
