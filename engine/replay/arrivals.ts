import { nextTask } from '../base/tasks.js';
import type { EngineCore } from '../core/engine.js';
import type { AssetLoad, AssetLoads } from './asset-loads.js';
import type { EventQueue } from './event-queue.js';

/** The milliseconds that a set-up may wait before it is given assets that the replay delivers later. */
const SETUP_TIMEOUT = 2000;

/**
 * Delivers assets and levels at a deterministic step, however long they really take: the step that a replay names, or else
 * the one that requested them.
 */
export class Arrivals {
  private readonly engine: EngineCore;
  private readonly loads: AssetLoads;
  private readonly queue: EventQueue;

  constructor(engine: EngineCore, loads: AssetLoads, queue: EventQueue) {
    this.engine = engine;
    this.loads = loads;
    this.queue = queue;
    engine.scenes.holding = loads.holding = true;
  }

  /** Starts to deliver the next pending load that the replay does not mention, if there is one. */
  unscripted(): Promise<void> | undefined {
    const load = this.unscriptedAsset();
    if (load) return this.deliver(load);
    return this.engine.scenes.loading && !this.queue.has(({ type }) => type === 'level') ? this.level() : undefined;
  }

  /** Delivers an asset. A scene that has changed since it was recorded may never request it. */
  async asset(name: string): Promise<void> {
    const find = (): AssetLoad | undefined => this.loads.waiting.find((load) => load.name === name);
    await this.runSetUp(find);
    const load = find();
    if (load) await this.deliver(load);
  }

  /** Delivers the level that is loading. */
  async level(): Promise<void> {
    await this.runSetUp(() => false);
    this.engine.scenes.enter();
    await nextTask();
  }

  private unscriptedAsset(): AssetLoad | undefined {
    return this.loads.waiting.find(
      ({ name }) => !this.queue.has((event) => event.type === 'loaded' && event.asset === name),
    );
  }

  private async deliver(load: AssetLoad): Promise<void> {
    await load.ended;
    load.release();
    await nextTask();
  }

  /** Lets a level's set-up run until it has finished, or `isDone` returns true. */
  private async runSetUp(isDone: () => unknown): Promise<void> {
    const began = performance.now();
    await nextTask();
    while (this.engine.scenes.settingUp && !isDone()) {
      const load =
        this.unscriptedAsset() ?? (performance.now() - began > SETUP_TIMEOUT ? this.loads.waiting[0] : undefined);
      // With no asset to give it, it is waiting for something of its own.
      await (load ? this.deliver(load) : new Promise((resolve) => setTimeout(resolve, 2)));
    }
  }
}
