import { checkBoolean, checkFunction, checkKeys, checkNumber, checkString } from '../base/checks.js';
import { invalid } from '../base/errors.js';
import type { Observer } from '../ecs/observers.js';
import type { QueryTerm } from '../ecs/query.js';
import type { Phase, SystemOrder } from '../ecs/schedule.js';
import type { ComponentType, Initializer, Inputs, Schema, Store, Values } from '../ecs/schema/component.js';
import type { Entity } from '../ecs/schema/field.js';
import type { Input } from '../input/input.js';
import type { Time } from '../loop/time.js';
import { parseColor } from '../math/color.js';
import type { HostState } from '../page/host-state.js';
import type { SavedData } from '../page/storage.js';
import type { Viewport } from '../page/surface.js';
import { checkSettings, type GivenSettings, type Settings, type SettingValues } from './settings.js';

/** A generational entity handle: it knows when its entity is gone, even after the id is reused. */
export interface EntityRef {
  /** The entity, or 0 once it is gone. */
  readonly entity: Entity;
  readonly alive: boolean;
}

/** A world's events and their payloads. Add your own with `declare module 'windhover' { interface WorldEvents {...} }`. */
export interface WorldEvents {
  /** The scene's `setup` has finished, and it is about to take over. A listener that throws fails the load. */
  ready: undefined;
  /** The canvas has a new size or pixel ratio. */
  resize: Viewport;
  /** The WebGL context was restored after a loss. Data that only the GPU had has been reset. */
  contextrestored: undefined;
  /** The engine stopped running in real time, or began to. */
  pause: undefined;
  resume: undefined;
  /** `engine.setHost` was given these. */
  host: HostState;
  /** Some of `world.settings` have changed: these, to these values. */
  settings: Partial<SettingValues>;
}

/** A function of the world, run in a phase. Its name appears in errors. */
export type System<Data = unknown, Chosen = SettingValues> = (world: World<Data, Chosen>) => void;

/** A plugin: a function that adds systems, observers and resources to a world before its scene is set up. */
export type Plugin = (world: World) => void;

/** A key to a resource: typed singleton state, of which each world has its own copy. */
export interface Resource<T> {
  readonly name: string;
  readonly create: (world: World) => T;
}

/** A scene, as plain data. Loading it twice gives two independent worlds. */
export interface Scene<Data = unknown, S extends Settings = Settings> {
  readonly title?: string;
  /** A CSS colour. The default is black, or nothing on a transparent canvas. */
  readonly background?: string;
  /** False draws it with no multisampling, whatever the engine's option: for pixel art, or with `fxaa`. */
  readonly antialias?: boolean;
  /** The most entities alive at once: 65,536 by default, and up to 2,097,152. It is fixed so that stores never move. */
  readonly capacity?: number;
  /** The fixed timestep's rate, in steps per second; 60 by default. */
  readonly stepRate?: number;
  readonly plugins?: readonly Plugin[];
  /** Its user-adjustable settings. `world.settings` has the values. */
  readonly settings?: S;
  /** Spawns the first entities and adds the systems. Nothing runs or shows until it has finished. */
  setup(world: World<Data, SettingValues<S>>): unknown;
}

/** How to load a scene. */
export interface LoadOptions<Data = unknown> {
  /** Seeds `world.random`. The default is 1; for `world.load` it is the seed of the world that calls. */
  readonly seed?: number;
  /** Values for the scene's settings. `world.load` merges them over those of the calling world. */
  readonly settings?: GivenSettings;
  /** Becomes `world.data`. */
  readonly data?: Data;
  /** What `time.elapsed` starts at, in seconds. */
  readonly startTime?: number;
}

type Payload<Name> = Name extends keyof WorldEvents ? WorldEvents[Name] : unknown;
type EventName = keyof WorldEvents | (string & Record<never, never>);

/** A loaded scene. It is a bitecs world, which bitecs's `query` and `observe` can read. Its methods need no `this`. */
export interface World<Data = unknown, Chosen = SettingValues> {
  /** Makes an entity with these components. */
  spawn(...parts: (Initializer | ComponentType)[]): Entity;
  /** Removes an entity and its children. Inside a system, that takes effect when the system returns. */
  despawn(entity: Entity): void;
  alive(entity: Entity): boolean;
  /** Whether the running system has despawned an entity, which is still alive until that system returns. */
  dying(entity: Entity): boolean;
  /** Adds components. One that the entity already has is replaced whole. */
  add(entity: Entity, ...parts: (Initializer | ComponentType)[]): void;
  /** Removes a component, if the entity has it. */
  remove(entity: Entity, component: ComponentType): void;
  has(entity: Entity, component: ComponentType): boolean;
  /** A plain copy of a component's values. */
  get<S extends Schema>(entity: Entity, component: ComponentType<S>): Values<S>;
  /** Changes some of a component's fields. */
  set<S extends Schema>(entity: Entity, component: ComponentType<S>, values: NoInfer<Inputs<S>>): void;
  /** The matching entities in ascending order: a snapshot that holds until the system returns. */
  query(...terms: QueryTerm[]): readonly Entity[];
  /** A component's arrays. They never move, and a vector of length n is at `entity * n`. */
  store<S extends Schema>(component: ComponentType<S>): Store<S>;
  /** A handle to keep across steps. */
  ref(entity: Entity): EntityRef;
  /** The entities whose entity field names `target`, in ascending order: `referrers(e, Transform, 'parent')` is its children. */
  referrers<S extends Schema>(target: Entity, component: ComponentType<S>, field: keyof S & string): Entity[];
  /** A number that is greater for each entity spawned later. Ids are not, since they are reused. */
  spawnOrder(entity: Entity): number;
  /** The most entities alive at once. Ids run from 1 to this. */
  readonly capacity: number;
  /** One more than the highest id used so far: where a loop over a whole array can stop. */
  readonly extent: number;
  /** Differs for each run of a system, and is 0 outside one: for a cache that holds until the system returns. */
  readonly turn: number;

  /** Adds a system, and returns the function that removes it. */
  addSystem(phase: Phase, system: System<Data, Chosen>, order?: SystemOrder): () => void;
  /** Watches a component being added, set and removed, and returns the function that stops watching. */
  observe<S extends Schema>(component: ComponentType<S>, observer: NoInfer<Observer<S>>): () => void;
  /** For plugins: allows a component that was defined as needing this plugin; or, given the plugin's name, its `fieldPlugins`. */
  provide(component: ComponentType, plugin?: string): void;
  /** This world's copy of a resource, made at first use. */
  resource<T>(resource: Resource<T>): T;
  /** Listens for an event, and returns the function that stops listening. */
  on<Name extends EventName>(event: Name, listener: (payload: Payload<Name>) => void): () => void;
  /** Calls an event's listeners at once. */
  emit<Name extends EventName>(
    event: Name,
    ...payload: undefined extends Payload<Name> ? [payload?: Payload<Name>] : [payload: Payload<Name>]
  ): void;
  /** Reports a non-fatal problem, once for each message. */
  warn(message: string): void;

  /** Changes to another scene between steps. A failure is also reported as the engine's 'error', so the promise may be ignored. */
  load<Next, S extends Settings>(
    scene: Scene<Next, S>,
    options?: LoadOptions<Next>,
  ): Promise<World<Next, SettingValues<S>>>;
  /** Aborts when the world is replaced, fails to load or is disposed. */
  readonly signal: AbortSignal;
  readonly time: Time;
  readonly input: Input;
  /** A seeded number in [0, 1). Frame phases have a stream of their own, so drawing never changes the game. */
  random(): number;
  /** What was passed to `load` as `data`. */
  readonly data: Data;
  /** The current values of the scene's settings. */
  readonly settings: Chosen;
  readonly viewport: Viewport;
  /** The CSS colour behind everything. It can be assigned. */
  background: string;
  /** Small values that outlast the page, such as high scores. */
  readonly storage: SavedData;
  /** Wakes an on-demand engine, for a raw write made outside any system. */
  invalidate(): void;
  /** Keeps an on-demand engine awake for another step, though no component changed. */
  keepAwake(): void;
  /** Makes sure that an on-demand engine runs the step at this value of `time.elapsed`. Only the earliest is kept, so ask again after it. */
  wakeAt(elapsed: number): void;
}

/** Declares per-world state for a plugin. `create` runs when a world is first asked for it. */
export function defineResource<T>(name: string, create: (world: World) => T): Resource<T> {
  checkString("A resource's name", name);
  checkFunction(`The maker of the resource ${name}`, create);
  return { name, create };
}

/** Checks a scene, and gives its `setup` types. */
export function defineScene<Data = unknown, const S extends Settings = Settings>(
  scene: Scene<Data, S>,
): Scene<Data, S> {
  if (typeof scene?.setup !== 'function') throw invalid('A scene', 'an object with a setup(world) function', scene);
  checkKeys('A scene', scene, [
    'title',
    'background',
    'antialias',
    'capacity',
    'stepRate',
    'plugins',
    'settings',
    'setup',
  ]);
  const { title, background, antialias = true, capacity, stepRate, plugins = [] } = scene;
  if (title !== undefined) checkString("A scene's title", title);
  if (background !== undefined) parseColor("A scene's background", background);
  checkBoolean("A scene's antialias", antialias);
  if (capacity !== undefined) checkNumber("A scene's capacity", capacity, { min: 1, max: 2 ** 21, integer: true });
  if (stepRate !== undefined) checkNumber("A scene's stepRate", stepRate, { above: 0, max: 10_000 });
  if (!Array.isArray(plugins)) throw invalid("A scene's plugins", 'a list', plugins);
  for (const plugin of plugins) checkFunction("Each of a scene's plugins", plugin);
  if (scene.settings !== undefined) checkSettings(scene.settings);
  return scene;
}
