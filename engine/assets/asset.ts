/** A CPU-side object that any engine can draw, and that notifies those engines when it is edited. */
export class Asset {
  private edits = 0;
  private readonly watchers = new Set<() => void>();

  /** Incremented by each `update()`. */
  get version(): number {
    return this.edits;
  }

  /** Calls back after each `update()`. Returns a function that unsubscribes. */
  watch(watcher: () => void): () => void {
    const call = (): void => watcher();
    this.watchers.add(call);
    return () => void this.watchers.delete(call);
  }

  protected publish(): void {
    this.edits++;
    for (const watcher of [...this.watchers]) watcher();
  }
}
