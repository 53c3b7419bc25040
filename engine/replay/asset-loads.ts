/** A load whose result the scene has not been given yet. */
export interface AssetLoad {
  readonly name: string;
  /** Resolves when the load has succeeded or failed. */
  readonly ended: Promise<unknown>;
  /** Gives the scene its result. */
  release(): void;
}

/** Intercepts a scene's asset loads, since an asset's arrival time is an input like any other. */
export class AssetLoads {
  /** In the order that they were asked for. */
  readonly waiting: AssetLoad[] = [];
  /** While true, a load that has ended stays waiting until it is released. */
  holding = false;
  /** Called just before the scene is given a result. */
  onRelease: ((name: string) => void) | null = null;

  /** Returns what the scene should wait for in place of `work`. */
  track<T>(name: string, work: Promise<T>): Promise<T> {
    return new Promise((resolve) => {
      const load: AssetLoad = {
        name,
        ended: work.catch(() => {}).then(() => this.holding || load.release()),
        release: () => {
          if (!this.waiting.includes(load)) return;
          this.waiting.splice(this.waiting.indexOf(load), 1);
          this.onRelease?.(name);
          resolve(work);
        },
      };
      this.waiting.push(load);
    });
  }
}
