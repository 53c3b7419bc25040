import { checkNumber } from '../base/checks.js';
import { EventBus } from '../base/event-bus.js';
import { createListeners } from '../ecs/observers.js';
import { createRegistry, type Registry } from '../ecs/registry.js';
import { DRAW_PHASES, FRAME_PHASES, type Phase, STEP_PHASES } from '../ecs/schedule.js';
import type { ComponentType } from '../ecs/schema/component.js';
import { createInput, InputClaims } from '../input/input.js';
import type { InputState } from '../input/state.js';
import { Clock } from '../loop/clock.js';
import { WorldTime } from '../loop/time.js';
import { createRandom } from '../math/random.js';
import type { SavedData } from '../page/storage.js';
import type { Viewport } from '../page/surface.js';
import { createWorld } from '../world/create-world.js';
import { type GivenSettings, WorldSettings } from '../world/settings.js';
import { defineResource, type LoadOptions, type Resource, type Scene, type World } from '../world/world.js';
import { IdleTracker } from './idle-tracker.js';
import { SystemRunner } from './system-runner.js';

/** What a world needs of the engine that it runs in. */
export interface SimulationHost {
  readonly viewport: Viewport;
  readonly storage: SavedData;
  readonly input: InputState;
  /** The tag of entities that promise no raw writes. */
  readonly staticTag: ComponentType;
  /** Resources that the engine supplies ready made. */
  readonly resources: ReadonlyMap<Resource<unknown>, unknown>;
  wake(from: Simulation): void;
  /** A world has asked about another input device or control. */
  claimsChanged(): void;
  warn(message: string): void;
  changeScene(from: Simulation, scene: Scene, options?: LoadOptions): Promise<World>;
}

/**
 * The interpolation factor between the last two steps, from above 0 to 1; and whether the frame's time falls inside the
 * running step.
 */
export const Interpolation: Resource<Readonly<Pick<Clock, 'blend' | 'overshoots'>>> = defineResource(
  'Interpolation',
  () => ({ blend: 1, overshoots: false }),
);

/** The simulation that a world belongs to. */
export const Owner: Resource<Simulation | null> = defineResource('Owner', () => null);

/** Runs one world: its clock, and the phases of its steps and frames. */
export class Simulation {
  readonly world: World;
  readonly registry: Registry;
  readonly clock: Clock;
  readonly seed: number;
  readonly claims: InputClaims;
  readonly settings: WorldSettings;
  readonly systems: SystemRunner;
  /** How many random numbers were taken outside frames. */
  randomCount = 0;
  private readonly host: SimulationHost;
  private readonly events = new EventBus();
  private readonly lifetime = new AbortController();
  private readonly idle: IdleTracker;
  private readonly time: WorldTime;
  private inFrame = false;

  constructor(
    scene: Scene & { background: string },
    { seed = 1, settings = {}, data, startTime = 0 }: LoadOptions,
    host: SimulationHost,
  ) {
    this.host = host;
    this.seed = seed;
    this.claims = new InputClaims(host.claimsChanged);
    this.clock = new Clock(scene.stepRate ?? 60, startTime);
    // Waking comes before a change of scale, so that the time slept passes at the old one.
    this.time = new WorldTime(this.clock, this.invalidate);
    this.registry = createRegistry(scene.capacity ?? 65_536, host.staticTag, this.invalidate);
    this.idle = new IdleTracker(this.registry.tables);
    this.systems = new SystemRunner(this.registry);
    this.settings = new WorldSettings(scene.settings ?? {}, (message) => this.world.warn(message));
    const streams = [createRandom(seed, 0), createRandom(seed, 1)];
    this.world = createWorld({
      registry: this.registry,
      systems: this.systems,
      events: this.events,
      resources: new Map(host.resources).set(Interpolation, this.clock).set(Owner, this),
      background: scene.background,
      invalidate: this.invalidate,
      warn: host.warn,
      members: {
        load: (next, options) => host.changeScene(this, next as Scene, options) as Promise<never>,
        signal: this.lifetime.signal,
        time: this.time,
        input: createInput(host.input, this.claims),
        random: () => {
          if (!this.inFrame) this.randomCount++;
          return streams[Number(this.inFrame)]();
        },
        data,
        settings: this.settings.values,
        viewport: host.viewport,
        storage: host.storage,
        wakeAt: (elapsed) => this.wakeAt(elapsed),
      },
    });
    this.settings.update(settings);
  }

  /** The real seconds that an on-demand engine may sleep for. */
  get idleSeconds(): number {
    return this.idle.atRest && !this.host.input.active ? this.clock.secondsUntil(this.idle.wakeStep) : 0;
  }

  /** Runs the systems of the step that the clock has just counted. `watch` looks for raw writes as well. */
  step(watch: boolean): void {
    this.registry.settle();
    this.time.showStep();
    if (this.idle.wakeStep <= this.clock.steps) this.idle.wakeStep = Infinity;
    this.sampleInput();
    this.registry.entities.markStepBoundary(true);
    try {
      this.systems.run(this.world, STEP_PHASES);
    } finally {
      this.registry.entities.markStepBoundary(false);
    }
    this.idle.endStep(watch);
  }

  /** Samples input and runs the 'input' phase, as a step would. It is used while time is stopped. */
  stall(): void {
    this.registry.settle();
    this.sampleInput();
    this.systems.run(this.world, ['input']);
  }

  /** Runs the systems of one frame, `seconds` of real time after the last. Unless `drawn`, only the 'frame' phase runs. */
  frame(seconds: number, watch: boolean, drawn: boolean): void {
    this.runFrame(drawn ? FRAME_PHASES : ['frame'], seconds);
    this.idle.endFrame(watch, this.clock.scale === 0);
  }

  /** Advances time with no systems run, and returns the remainder in seconds, which is less than a step. */
  skip(seconds: number): number {
    const left = this.clock.skip(seconds, this.idle.wakeStep);
    this.time.showStep();
    return left;
  }

  /** Counts the step that the clock has just ticked as one slept through. */
  sleepStep(): void {
    this.clock.slept = true;
    this.time.showStep();
  }

  setSettings(values: GivenSettings): void {
    const changed = this.settings.update(values);
    if (Object.keys(changed).length === 0) return;
    this.invalidate();
    this.world.emit('settings', changed);
  }

  /** Draws the last frame again. */
  repaint(): void {
    this.runFrame(DRAW_PHASES, 0);
  }

  /** Aborts the world's signal, and drops its systems and listeners. */
  end(reason: unknown): void {
    this.lifetime.abort(reason);
    this.systems.clear();
    this.events.clear();
    for (const table of this.registry.tables.all) table.listeners = createListeners();
  }

  private readonly invalidate = (): void => {
    this.idle.dirty = true;
    this.host.wake(this);
  };

  private sampleInput(): void {
    this.host.input.sample();
    if (this.host.input.active) this.idle.dirty = true;
  }

  private wakeAt(elapsed: number): void {
    const step = this.clock.stepAt(checkNumber('The time to wake at', elapsed));
    if (step >= this.idle.wakeStep) return;
    this.host.wake(this);
    this.idle.wakeStep = step;
  }

  private runFrame(phases: readonly Phase[], seconds: number): void {
    this.registry.settle();
    this.time.showFrame(seconds);
    const { span } = this.host.input;
    this.inFrame = span.inFrame = true;
    try {
      this.systems.run(this.world, phases);
    } finally {
      this.inFrame = span.inFrame = false;
      span.seen = span.sample;
      this.time.showStep();
    }
  }
}
