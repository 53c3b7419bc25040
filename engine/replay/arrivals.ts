import { nextTask } from '../base/tasks.js';
import type { EngineCore } from '../core/engine.js';
import type { AssetLoad, AssetLoads } from './asset-loads.js';
import type { EventQueue } from './event-queue.js';

/** The milliseconds that a set-up may wait before assets that a replay brings later are given to it after all. */
const PATIENCE = 2000;

/**
 * Lets assets and levels arrive at a set step, however long they really take: the one that a replay names, or else the one
 * that asked for them.
 */
export class Arrivals {
  private readonly engine: EngineCore;
  private readonly loads: AssetLoads;
  private readonly agenda: EventQueue;

  constructor(engine: EngineCore, loads: AssetLoads, agenda: EventQueue) {
    this.engine = engine;
    this.loads = loads;
    this.agenda = agenda;
    engine.scenes.holding = loads.holding = true;
  }

  /** Starts to bring in the next thing that is loading and that the replay does not mention, if there is one. */
  unscripted(): Promise<void> | undefined {
    const load = this.unscriptedAsset();
    if (load) return this.deliver(load);
    return this.engine.scenes.loading && !this.agenda.has(({ type }) => type === 'level') ? this.level() : undefined;
  }

  /** Brings in an asset. A scene that has changed since it was recorded may never ask for it. */
  async asset(name: string): Promise<void> {
    const find = (): AssetLoad | undefined => this.loads.waiting.find((load) => load.name === name);
    await this.runSetUp(find);
    const load = find();
    if (load) await this.deliver(load);
  }

  /** Brings in the level that is loading. */
  async level(): Promise<void> {
    await this.runSetUp(() => false);
    this.engine.scenes.enter();
    await nextTask();
  }

  private unscriptedAsset(): AssetLoad | undefined {
    return this.loads.waiting.find(
      ({ name }) => !this.agenda.has((event) => event.type === 'loaded' && event.asset === name),
    );
  }

  private async deliver(load: AssetLoad): Promise<void> {
    await load.ended;
    load.release();
    await nextTask();
  }

  /** Lets a level's set-up run until it has finished, or has got far `enough`. */
  private async runSetUp(enough: () => unknown): Promise<void> {
    const began = performance.now();
    await nextTask();
    while (this.engine.scenes.settingUp && !enough()) {
      const load = this.unscriptedAsset() ?? (performance.now() - began > PATIENCE ? this.loads.waiting[0] : undefined);
      // With no asset to give it, it is waiting for something of its own.
      await (load ? this.deliver(load) : new Promise((resolve) => setTimeout(resolve, 2)));
    }
  }
}
