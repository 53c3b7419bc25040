import { checkFunction } from '../../base/checks.js';
import { contain } from '../../base/reporting.js';

/** How far all the assets have come that were asked for since the last time that none was loading. */
export interface LoadProgress {
  /** From 0 to 1. It goes back only when more is asked for. */
  readonly share: number;
  /** Assets that have ended, well or not; and all of them. */
  readonly done: number;
  readonly total: number;
}

/** One asset on its way. */
export interface Job {
  /** Counts bytes that have arrived, and bytes that are to. */
  count(arrived: number, expected: number): void;
  end(): void;
}

/** Having all its bytes counts for this much of an asset. The rest is decoding. */
const FETCHING = 0.9;

/** A small file may go on to name large ones, so this many more bytes are always taken to be coming. */
const UNSEEN = 200_000;

// Assets belong to no engine, so their progress is the page's.
const listeners = new Set<(progress: LoadProgress) => void>();
let shares: number[] = [];

/** Tells of the progress of every loader, and returns the function that stops that. */
export function onLoadProgress(listener: (progress: LoadProgress) => void): () => void {
  checkFunction('The listener of onLoadProgress', listener);
  const own = (progress: LoadProgress): void => listener(progress);
  listeners.add(own);
  return () => void listeners.delete(own);
}

/** Counts one more asset as loading. */
export function startJob(): Job {
  const index = shares.length;
  const bytes = { arrived: 0, expected: 0, ended: false };
  const reach = (share: number): void => {
    if (bytes.ended) return;
    shares[index] = Math.max(shares[index] ?? 0, share);
    const progress = {
      share: shares.reduce((a, b) => a + b) / shares.length,
      done: shares.filter((one) => one === 1).length,
      total: shares.length,
    };
    if (progress.done === progress.total) shares = [];
    for (const listener of listeners) contain(() => listener(progress));
  };
  reach(0);
  return {
    count(arrived, expected) {
      bytes.arrived += arrived;
      bytes.expected += expected;
      if (bytes.expected > 0) reach(FETCHING * Math.min(1, bytes.arrived / (bytes.expected + UNSEEN)));
    },
    end() {
      reach(1);
      bytes.ended = true;
    },
  };
}
