import type { EngineCore } from '../core/engine.js';
import type { OutsideEvent, StepRecorder } from '../core/stepper.js';
import type { LoadOptions } from '../world/world.js';
import type { AssetLoads } from './asset-loads.js';
import { REPLAY_VERSION, type Replay, type ReplayEvent } from './format.js';
import { hashWorld } from './hash.js';

/** Steps from one hash to the next. */
const HASH_INTERVAL = 60;

/** Records all the external events that reach an engine's worlds. Make it just before the first scene is loaded. */
export class Recorder implements StepRecorder {
  private readonly engine: EngineCore;
  private readonly loads: AssetLoads;
  private readonly header: Omit<Replay, 'events'>;
  private readonly events: ReplayEvent[] = [];
  private readonly hashes: Record<number, string> = {};
  private nextHash = 0;

  constructor(engine: EngineCore, loads: AssetLoads, { seed = 1, settings = {} }: LoadOptions) {
    const { width, height, pixelRatio } = engine.viewport;
    const storage = watchReads(engine);
    this.engine = engine;
    this.loads = loads;
    this.header = { version: REPLAY_VERSION, seed, size: [width, height], pixelRatio, settings, storage };
    engine.stepper.recorder = this;
    loads.onRelease = (asset) => engine.external.record({ type: 'loaded', asset });
  }

  record(event: OutsideEvent): void {
    this.events.push({ step: this.engine.stepper.steps, ...event });
  }

  beforeStep(): void {
    const { world, stepper } = this.engine;
    if (!world || stepper.steps < this.nextHash) return;
    this.hashes[stepper.steps] = hashWorld(world);
    this.nextHash = stepper.steps + HASH_INTERVAL;
  }

  /** The run so far. */
  replay(): Replay {
    const { world, scenes, stepper } = this.engine;
    const { steps } = stepper;
    // Loads that are still pending must not arrive any sooner in playback.
    const overdue: ReplayEvent[] = this.loads.waiting.map(({ name }) => ({
      step: steps + 1,
      type: 'loaded',
      asset: name,
    }));
    if (scenes.loading) overdue.push({ step: steps + 1, type: 'level' });
    const hashes = { ...this.hashes, ...(world && { [steps]: hashWorld(world) }) };
    return { ...this.header, steps, events: [...this.events, ...overdue], hashes };
  }
}

/** Collects each saved value that is read before it is written: those are what the run started with. */
function watchReads({ storage }: EngineCore): Record<string, unknown> {
  const found: Record<string, unknown> = Object.create(null);
  const known = new Set<string>();
  const { get, set, remove } = storage;
  storage.get = (key: string, fallback?: unknown): unknown => {
    const value = known.has(key) ? undefined : get(key);
    if (value !== undefined) found[key] = value;
    known.add(key);
    return get(key, fallback);
  };
  storage.set = (key, value) => {
    set(key, value);
    known.add(key);
  };
  storage.remove = (key) => {
    remove(key);
    known.add(key);
  };
  return found;
}
