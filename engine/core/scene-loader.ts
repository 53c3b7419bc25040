import { checkKeys, checkNumber } from '../base/checks.js';
import { WindhoverError } from '../base/errors.js';
import { checkGivenSettings, type GivenSettings } from '../world/settings.js';
import { defineScene, type LoadOptions, type Plugin, type Scene, type World } from '../world/world.js';
import { Simulation, type SimulationHost } from './simulation.js';

interface Load {
  readonly scene: Scene;
  readonly options: LoadOptions;
  /** The settings from the options, and any that have been set since. */
  settings: GivenSettings;
  readonly promise: Promise<World>;
  readonly resolve: (world: World) => void;
  readonly reject: (reason: unknown) => void;
  /** Called synchronously on failure, since the promise would reject only after the running steps. */
  readonly onFailure: ((reason: unknown) => void) | undefined;
  /** Null until set-up has begun. */
  simulation: Simulation | null;
  ready: boolean;
}

/** Holds the current world and the one being loaded, and swaps them only between steps and frames. */
export class SceneLoader {
  current: Simulation | null = null;
  /** While true, a scene that is ready does not become current until `enter` is called. */
  holding = false;
  /** The background of a scene that names none. */
  background = '#000000';
  /** Settings for every scene to come. */
  private settings: GivenSettings = {};
  /** The plugins that every scene gets, before its own. */
  readonly plugins: Plugin[];
  private pending: Load | null = null;
  private readonly host: SimulationHost;
  private readonly onSwap: (simulation: Simulation, scene: Scene) => void;

  constructor(
    host: SimulationHost,
    plugins: readonly Plugin[],
    onSwap: (simulation: Simulation, scene: Scene) => void,
  ) {
    this.host = host;
    this.plugins = [...plugins];
    this.onSwap = onSwap;
  }

  /** The load in progress, if any. */
  get loading(): Promise<World> | undefined {
    return this.pending?.promise;
  }

  /** Whether the load in progress has still to finish its set-up. */
  get settingUp(): boolean {
    return this.pending?.ready === false;
  }

  /** Requests a level change for a world, inheriting its seed and settings. `onFailure` is not called for a cancellation. */
  change(
    from: Simulation,
    scene: Scene,
    given: LoadOptions | undefined,
    onFailure: (reason: unknown) => void,
  ): Promise<World> {
    const { signal } = from.world;
    const settings = { ...from.settings.given, ...checkGivenSettings(given?.settings ?? {}) };
    const options = { seed: from.seed, ...given, settings };
    // A system that asks in every step must not cancel its own load each time.
    if (!signal.aborted && this.pending?.scene === scene && deepEqual(this.pending.options, options))
      return this.pending.promise;
    const onError = (error: unknown): unknown =>
      (error instanceof WindhoverError && error.code === 'cancelled') || onFailure(error);
    const load = signal.aborted ? Promise.reject(signal.reason) : this.request(scene, options, onError);
    load.catch(() => {});
    return load;
  }

  /** Requests a scene, cancelling any load in progress. Bad arguments throw, and cancel nothing. */
  request(scene: Scene, options: LoadOptions, onFailure?: (reason: unknown) => void): Promise<World> {
    defineScene(scene);
    checkKeys('load', options, ['seed', 'settings', 'data', 'startTime']);
    const settings = { ...this.settings, ...checkGivenSettings(options.settings ?? {}) };
    if (options.seed !== undefined) checkNumber('The seed', options.seed);
    if (options.startTime !== undefined) checkNumber('startTime', options.startTime, { min: 0 });
    this.fail(this.pending, new WindhoverError('cancelled', 'The load was cancelled by a later one.'));
    let settle!: Pick<Load, 'resolve' | 'reject'>;
    const promise = new Promise<World>((resolve, reject) => {
      settle = { resolve, reject };
    });
    this.pending = { scene, options, settings, promise, ...settle, onFailure, simulation: null, ready: false };
    // A microtask never runs inside a step or a frame.
    queueMicrotask(() => this.proceed());
    return promise;
  }

  /**
   * Takes the load in progress as far as it can go. The engine also calls this after each step, so a scene with no
   * asynchronous set-up takes over on the same step at any frame rate.
   */
  proceed(): void {
    if (this.pending && !this.pending.simulation) this.setUp(this.pending);
    if (!this.holding) this.enter();
  }

  /** Makes the pending scene current, if it is ready. */
  enter(): void {
    const load = this.pending;
    if (!load?.ready || !load.simulation) return;
    const previous = this.current;
    this.pending = null;
    this.current = load.simulation;
    load.resolve(load.simulation.world);
    previous?.end(new WindhoverError('cancelled', 'The world was replaced by another scene.'));
    if (this.current === load.simulation) this.onSwap(load.simulation, load.scene);
  }

  /** Gives settings to the current world, the one being loaded, and all later ones. */
  setSettings(values: GivenSettings): void {
    const { current, pending } = this;
    this.settings = { ...this.settings, ...values };
    if (pending) pending.settings = { ...pending.settings, ...values };
    pending?.simulation?.setSettings(values);
    current?.setSettings(values);
  }

  dispose(): void {
    const reason = new WindhoverError('cancelled', 'The scene was cancelled: its engine was disposed.');
    const { current } = this;
    this.current = null;
    this.fail(this.pending, reason);
    current?.end(reason);
  }

  private setUp(load: Load): void {
    try {
      const scene = { ...load.scene, background: load.scene.background ?? this.background };
      load.simulation = new Simulation(scene, { ...load.options, settings: load.settings }, this.host);
      const { world } = load.simulation;
      for (const plugin of new Set([...this.plugins, ...(load.scene.plugins ?? [])])) {
        if (typeof (plugin(world) as unknown) !== 'function') continue;
        throw new WindhoverError(
          'invalid-value',
          `The plugin ${plugin.name} must be called: write plugins: [${plugin.name}()].`,
        );
      }
      const result = load.scene.setup(world) as PromiseLike<unknown> | undefined;
      const finish = (): void => {
        if (load === this.pending) world.emit('ready');
        load.ready = true;
      };
      if (typeof result?.then !== 'function') finish();
      else {
        Promise.resolve(result)
          .then(finish)
          .then(
            () => this.proceed(),
            (error: unknown) => this.fail(load, error),
          );
      }
    } catch (error) {
      this.fail(load, error);
    }
  }

  private fail(load: Load | null, reason: unknown): void {
    if (!load || load !== this.pending) return;
    this.pending = null;
    load.reject(reason);
    load.simulation?.end(reason);
    load.onFailure?.(reason);
  }
}

/** Whether two values are the same, or plain data with the same content. */
function deepEqual(a: unknown, b: unknown, depth = 4): boolean {
  const plain = (value: unknown): value is Record<string, unknown> =>
    Array.isArray(value) || value?.constructor === Object;
  if (Object.is(a, b) || depth === 0 || !plain(a) || !plain(b)) return Object.is(a, b);
  return Object.keys({ ...a, ...b }).every((key) => deepEqual(a[key], b[key], depth - 1));
}
