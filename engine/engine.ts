import { checkNumber } from './checks.js';
import type { ComponentType } from './ecs/component.js';
import type { LoadOptions, Plugin, Scene, Viewport, World } from './ecs/world.js';
import { Emitter } from './emitter.js';
import {
  checkCap,
  checkEngineEvent,
  checkEngineOptions,
  checkRenderMode,
  type Engine,
  type EngineEvents,
  type EngineOptions,
  type RenderMode,
  type Stats,
} from './engine-api.js';
import { WindhoverError } from './errors.js';
import { Display, type DisplayEvent, Gpu } from './gpu/display.js';
import { createSavedData } from './hosts/storage.js';
import { Visibility } from './hosts/visibility.js';
import { Loop } from './loop/loop.js';
import type { Pump } from './loop/pump.js';
import type { Simulation } from './simulation.js';
import { Stage } from './stage.js';

/** What makes an engine Windhover's: this layer itself knows no component. */
export interface EngineParts {
  readonly plugins: readonly Plugin[];
  readonly staticTag: ComponentType;
  readonly pump: Pump;
}

/** The viewport of an engine with no canvas. */
const NO_CANVAS: Viewport = Object.freeze({ width: 640, height: 360, pixelRatio: 1 });

/** Joins the stage, the loop and the display. */
export class EngineCore implements Engine {
  private readonly events = new Emitter();
  private readonly display: Display | null;
  private readonly visibility: Visibility;
  private readonly stage: Stage;
  private readonly loop: Loop;
  private cap = Infinity;
  private mode: RenderMode;
  private started = false;
  private held = false;
  private wasPaused = false;
  private disposed = false;
  /** Whether systems are running. */
  private busy = false;
  /** Whether the current world has been drawn. */
  private shown = false;
  private frames = 0;
  private measuredFps = 0;

  constructor(options: EngineOptions, { plugins, staticTag, pump }: EngineParts) {
    checkEngineOptions(options);
    const { canvas, storage = canvas ? 'local' : 'memory' } = options;
    this.mode = options.render ?? 'continuous';
    this.display = canvas ? new Display(canvas, options, (event) => this.onDisplay(event)) : null;
    this.visibility = new Visibility(canvas, () => this.sync());
    const warn = (message: string): void => {
      if (!this.emit('warning', message)) console.warn(`Windhover: ${message}`);
    };
    this.stage = new Stage(
      {
        viewport: this.display?.viewport ?? NO_CANVAS,
        storage: createSavedData(storage === 'local', warn),
        background: options.transparent ? 'transparent' : '#000000',
        staticTag,
        resources: new Map([[Gpu, this.display]]),
        warn,
        wake: (from) => from === this.stage.current && this.loop.wake(),
        changeScene: (from, scene, loadOptions) => this.changeScene(from, scene, loadOptions),
      },
      plugins,
      (simulation) => this.onSwap(simulation),
    );
    this.loop = new Loop(pump, {
      frame: (seconds) => {
        this.guard(() => this.play(seconds), logError);
        return this.mode === 'continuous' || !this.stage.current?.idle;
      },
      skip: (seconds) => this.stage.current?.skip(seconds) ?? 0,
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
    return this.mode;
  }

  set render(mode: RenderMode) {
    this.mode = checkRenderMode(mode);
    this.loop.wake();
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
    return { frames: this.frames, fps: this.measuredFps, entities, visible, drawCalls, triangles, gpuBytes };
  }

  on<Name extends keyof EngineEvents>(event: Name, listener: (payload: EngineEvents[Name]) => void): () => void {
    return this.events.on(checkEngineEvent(event), listener);
  }

  async load<Data>(scene: Scene<Data>, options: LoadOptions<Data> = {}): Promise<World<Data>> {
    this.requireLive('load');
    if (!this.busy) this.display?.measure();
    return (await this.stage.request(scene, options)) as World<Data>;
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

  step(count = 1): void {
    checkNumber('The number of steps', count, { min: 0, integer: true });
    this.runByHand('step', () => {
      for (let i = 0; i < count && this.stage.current; i++) {
        this.stage.current.clock.tick();
        this.runStep();
      }
    });
  }

  dispose(): void {
    if (this.disposed) return;
    this.disposed = true;
    this.events.clear();
    this.loop.setRunning(false);
    this.stage.dispose();
    this.visibility.dispose();
    this.display?.dispose();
  }

  private requireLive(method: string): void {
    if (this.disposed)
      throw new WindhoverError('disposed', `engine.${method}() was called after dispose(). Make a new engine.`);
  }

  private runByHand(method: string, work: () => void): void {
    this.requireLive(method);
    if (this.busy)
      throw new WindhoverError('reentrant', `engine.${method}() cannot be called while a step or a frame is running.`);
    if (!this.stage.current)
      throw new WindhoverError('no-scene', `engine.${method}() needs a scene: await engine.load(scene) first.`);
    this.loop.wake();
    this.guard(work, (error) => {
      throw error;
    });
  }

  /** Runs systems. A failure pauses the engine and is reported once: to the listeners, or else to `unheard`. */
  private guard(work: () => void, unheard: (error: unknown) => void): void {
    let failure: { error: unknown } | undefined;
    this.busy = true;
    try {
      work();
    } catch (error) {
      failure = { error };
    }
    this.busy = false;
    if (!failure) return;
    this.pause();
    if (!this.emit('error', failure.error)) unheard(failure.error);
  }

  /** One whole frame: the steps that are due, then the picture. */
  private play(seconds: number): void {
    let left = seconds;
    do left = this.stage.current?.clock.advance(left, this.runStep) ?? 0;
    while (left > 0);
    if (!this.stage.current) return;
    this.stage.current.frame(seconds, this.mode === 'on-demand');
    this.shown = true;
    this.frames++;
    this.emit('frame');
    this.stage.proceed();
  }

  /** Returns whether the same world is still the current one. */
  private readonly runStep = (): boolean => {
    const simulation = this.stage.current;
    simulation?.step(this.mode === 'on-demand');
    this.stage.proceed();
    return simulation === this.stage.current;
  };

  private changeScene(from: Simulation, scene: Scene, options?: LoadOptions): Promise<World> {
    const { signal } = from.world;
    // A system that asks in every step, until the change comes, must not cancel its own load each time.
    const same = signal.aborted ? undefined : this.stage.loading(scene);
    if (same) return same;
    const load = signal.aborted
      ? Promise.reject(signal.reason)
      : this.stage.request(scene, { seed: from.seed, ...options });
    load.catch((error: unknown) => {
      if (error instanceof WindhoverError && error.code === 'cancelled') return;
      this.pause();
      if (!this.emit('error', error)) logError(error);
    });
    return load;
  }

  private onSwap({ world }: Simulation): void {
    this.shown = false;
    if (!this.busy) this.loop.dropElapsed();
    this.sync();
    this.loop.wake();
    this.emit('load', world);
  }

  private onDisplay(event: DisplayEvent): void {
    const simulation = this.stage.current;
    const viewport = event === 'resize' ? this.display?.viewport : undefined;
    this.emit(event, viewport);
    if (!simulation || event === 'contextlost') return;
    const respond = (repaint: boolean): void => {
      simulation.world.invalidate();
      if (viewport) simulation.world.emit('resize', viewport);
      if (repaint) simulation.repaint();
    };
    if (this.busy) respond(false);
    // With no loop to draw the next frame, the picture is put back here, which needs no animation frame.
    else this.guard(() => respond(this.shown && (this.paused || !this.started)), logError);
  }

  private sync(): void {
    if (this.disposed) return;
    const { paused } = this;
    const changed = paused !== this.wasPaused;
    this.wasPaused = paused;
    this.loop.setRunning(this.started && !paused && this.stage.current !== null);
    if (changed) this.emit(paused ? 'pause' : 'resume');
  }

  /** A listener that throws is the page's fault: it is logged, and disturbs neither this engine nor any other. */
  private emit(event: keyof EngineEvents, payload?: unknown): boolean {
    try {
      return this.events.emit(event, payload);
    } catch (error) {
      logError(error);
      return true;
    }
  }
}

/** Reports an error as uncaught, without unwinding the caller. */
function logError(error: unknown): void {
  if (typeof reportError === 'function') reportError(error);
  else console.error(error);
}
