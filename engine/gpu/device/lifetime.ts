/** GPU objects are freed once they have gone unused for this many frames. */
export const IDLE_FRAMES = 300;

/** Caches look for idle objects once in this many frames. */
export const SWEEP_FRAMES = 60;

/** What a cache keeps for one asset. */
export interface Cached {
  /** The frame that last used it. */
  used: number;
  release(): void;
}

/** Releases and forgets the entries last used before frame `since`; by default, all. */
export function evict<K>(entries: Map<K, Cached>, since = Infinity): void {
  for (const [key, entry] of entries) {
    if (entry.used >= since) continue;
    entry.release();
    entries.delete(key);
  }
}
