import { checkNumber, checkString } from '../base/checks.js';
import { invalid, messageOf, WindhoverError } from '../base/errors.js';
import { Emitter } from '../base/event-bus.js';
import { changeScan } from '../ecs/change-scan.js';
import { createListeners, listen, type Observer } from '../ecs/observers.js';
import { createRegistry, type Registry } from '../ecs/registry.js';
import { DRAW_PHASES, FRAME_PHASES, type Phase, Schedule, STEP_PHASES } from '../ecs/schedule.js';
import type { ComponentType, Schema, Store } from '../ecs/schema/component.js';
import type { Entity } from '../ecs/schema/field.js';
import { createInput, InputClaims } from '../input/input.js';
import type { InputState } from '../input/state.js';
import { Clock } from '../loop/clock.js';
import { WorldTime } from '../loop/time.js';
import { parseColor } from '../math/color.js';
import { createRandom } from '../math/random.js';
import type { SavedData } from '../page/storage.js';
import type { Viewport } from '../page/surface.js';
import { type GivenSettings, WorldSettings } from '../world/settings.js';
import {
  defineResource,
  type EntityRef,
  type LoadOptions,
  type Resource,
  type Scene,
  type World,
} from '../world/world.js';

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

/** Where the picture stands between the last two steps, from above 0 to 1; and whether it will stand inside the running one. */
export const Interpolation: Resource<Readonly<Pick<Clock, 'blend' | 'overshoots'>>> = defineResource(
  'Interpolation',
  () => ({ blend: 1, overshoots: false }),
);

/** The simulation that a world belongs to. */
export const Owner: Resource<Simulation | null> = defineResource('Owner', () => null);

/** One world, and the means to run it. */
export class Simulation {
  readonly world: World;
  readonly registry: Registry;
  readonly clock: Clock;
  readonly seed: number;
  readonly claims: InputClaims;
  readonly settings: WorldSettings;
  /** The random numbers taken outside frames. */
  draws = 0;
  /** While set, it sums the milliseconds that each system takes, by its phase and name. */
  timings: Map<string, number> | null = null;
  private readonly host: SimulationHost;
  private readonly schedule = new Schedule<World>();
  private readonly events = new Emitter();
  private readonly ending = new AbortController();
  private readonly hasRawWrites: () => boolean;
  private readonly time: WorldTime;
  private inFrame = false;
  private orderChecked = false;
  /** Whether anything has changed since the last step or frame ended. */
  private stirred = true;
  /** Whether a whole step has passed, and nothing since, that changed nothing. */
  private settled = false;
  /** The next step that must run, even on demand. */
  private alarm = Infinity;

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
    this.time = new WorldTime(this.clock, this.stir);
    this.registry = createRegistry(scene.capacity ?? 65_536, host.staticTag, this.stir);
    this.hasRawWrites = changeScan(this.registry.tables);
    this.settings = new WorldSettings(scene.settings ?? {}, (message) => this.world.warn(message));
    const members = this.createMembers(scene.background, data);
    this.world = Object.defineProperties(
      this.registry.entities.bitecs,
      Object.getOwnPropertyDescriptors(members),
    ) as World;
    this.settings.update(settings);
  }

  /** The real seconds that an on-demand engine may sleep for. */
  get idleSeconds(): number {
    return this.settled && !this.stirred && !this.host.input.active ? this.clock.secondsUntil(this.alarm) : 0;
  }

  /** Runs the systems of the step that the clock has just counted. `watch` looks for raw writes as well. */
  step(watch: boolean): void {
    this.registry.settle();
    this.time.showStep();
    if (this.alarm <= this.clock.steps) this.alarm = Infinity;
    this.sampleInput();
    this.registry.entities.crossStep(true);
    try {
      this.run(STEP_PHASES);
    } finally {
      this.registry.entities.crossStep(false);
    }
    this.settled = !this.takeChanges(watch);
  }

  /** Samples input and runs the systems of that phase, as a step would: for while time is stopped. */
  stall(): void {
    this.registry.settle();
    this.sampleInput();
    this.run(['input']);
  }

  /** Runs the systems of one frame, `seconds` of real time after the last. Undrawn, only its 'frame' phase runs. */
  frame(seconds: number, watch: boolean, drawn: boolean): void {
    this.runFrame(drawn ? FRAME_PHASES : ['frame'], seconds);
    const changed = this.takeChanges(watch);
    // With time stopped no step will come to settle the world, so a quiet frame has to do.
    if (changed || this.clock.scale === 0) this.settled = !changed;
  }

  /** Lets time pass with no systems run, and returns the seconds too few to make a step. */
  skip(seconds: number): number {
    const left = this.clock.skip(seconds, this.alarm);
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
    this.stir();
    this.world.emit('settings', changed);
  }

  /** Draws the last picture again. */
  repaint(): void {
    this.runFrame(DRAW_PHASES, 0);
  }

  /** Aborts the world's signal, and lets go of its systems and listeners. */
  end(reason: unknown): void {
    this.ending.abort(reason);
    this.schedule.clear();
    this.events.clear();
    for (const table of this.registry.tables.all) table.listeners = createListeners();
  }

  private readonly stir = (): void => {
    this.stirred = true;
    this.host.wake(this);
  };

  private sampleInput(): void {
    this.host.input.sample();
    if (this.host.input.active) this.stirred = true;
  }

  private takeChanges(watch: boolean): boolean {
    // Unwatched, there may have been raw writes, so the world counts as changed.
    const changed = !watch || this.hasRawWrites() || this.stirred;
    this.stirred = false;
    return changed;
  }

  private runFrame(phases: readonly Phase[], seconds: number): void {
    this.registry.settle();
    this.time.showFrame(seconds);
    const { span } = this.host.input;
    this.inFrame = span.inFrame = true;
    try {
      this.run(phases);
    } finally {
      this.inFrame = span.inFrame = false;
      span.seen = span.sample;
      this.time.showStep();
    }
  }

  private run(phases: readonly Phase[]): void {
    if (!this.orderChecked) for (const message of this.schedule.looseEnds()) this.world.warn(message);
    this.orderChecked = true;
    for (const phase of phases) {
      for (const system of this.schedule.systems(phase)) {
        const { timings } = this;
        const began = timings ? performance.now() : 0;
        try {
          if (!system.removed) this.registry.runSystem(system.run, this.world);
          const key = timings && `${phase}: ${system.name}`;
          if (key) timings.set(key, (timings.get(key) ?? 0) + performance.now() - began);
        } catch (cause) {
          throw new WindhoverError(
            'system-failed',
            `The '${phase}' system "${system.name}" threw: ${messageOf(cause)}`,
            { cause },
          );
        }
      }
    }
  }

  private createMembers(initialBackground: string, data: unknown): World {
    const { registry, host, events, stir } = this;
    const { entities, tables } = registry;
    const resources = new Map(host.resources).set(Interpolation, this.clock).set(Owner, this);
    const streams = [createRandom(this.seed, 0), createRandom(this.seed, 1)];
    const warned = new Set<string>();
    let background = initialBackground;
    const spawnOrder = (entity: Entity): number => {
      entities.require(entity, 'refer to');
      return entities.serials[entity];
    };
    return {
      ...registry.methods,
      alive: (entity) => entities.alive.has(entity),
      has: (entity, component) => tables.of(component).members.has(entity),
      store: <S extends Schema>(component: ComponentType<S>) => tables.of(component).store as Store<S>,
      ref(entity: Entity): EntityRef {
        const serial = spawnOrder(entity);
        const alive = (): boolean => entities.alive.has(entity) && entities.serials[entity] === serial;
        return {
          get entity(): Entity {
            return alive() ? entity : 0;
          },
          get alive(): boolean {
            return alive();
          },
        };
      },
      spawnOrder,
      capacity: entities.capacity,
      get extent(): number {
        return entities.extent;
      },
      get turn(): number {
        return registry.turn();
      },
      addSystem: (phase, system, order) => {
        const remove = this.schedule.add(phase, system, order);
        this.orderChecked = false;
        stir();
        return () => {
          remove();
          stir();
        };
      },
      observe: (component, observer) => listen(tables.of(component).listeners, component.layout, observer as Observer),
      provide: (component, name) => {
        const table = tables.of(component);
        if (name === undefined) table.plugin = undefined;
        else table.fieldPlugins = table.fieldPlugins.filter(({ plugin }) => plugin !== name);
      },
      resource: <T>(resource: Resource<T>): T => {
        const known = resources.get(resource);
        if (known !== undefined || resources.has(resource)) return known as T;
        if (typeof resource?.create !== 'function')
          throw invalid('The resource', 'one made by defineResource', resource);
        const value = resource.create(this.world);
        resources.set(resource, value);
        return value;
      },
      on: (event, listener) => events.on(event, listener),
      emit: (event, ...[payload]) => void events.emit(checkString('The event name', event), payload),
      warn(message: string): void {
        if (warned.has(message)) return;
        warned.add(message);
        host.warn(message);
      },
      load: (scene, options) => host.changeScene(this, scene as Scene, options) as Promise<never>,
      signal: this.ending.signal,
      time: this.time,
      input: createInput(host.input, this.claims),
      random: () => {
        if (!this.inFrame) this.draws++;
        return streams[Number(this.inFrame)]();
      },
      data,
      settings: this.settings.values,
      viewport: host.viewport,
      get background(): string {
        return background;
      },
      set background(color: string) {
        parseColor('world.background', color);
        if (color !== background) stir();
        background = color;
      },
      storage: host.storage,
      invalidate: stir,
      keepAwake: stir,
      wakeAt: (elapsed) => {
        const step = this.clock.stepAt(checkNumber('The time to wake at', elapsed));
        if (step >= this.alarm) return;
        host.wake(this);
        this.alarm = step;
      },
    };
  }
}
