import { checkFunction } from '../../base/checks.js';
import { contain } from '../../base/reporting.js';

/** The progress of all assets requested since the last time that none was loading. */
export interface LoadProgress {
  /** From 0 to 1. It decreases only when more assets are requested. */
  readonly share: number;
  /** Assets that have finished or failed, and the total. */
  readonly done: number;
  readonly total: number;
}

/** The progress of one asset. */
export interface Job {
  /** Adds to the bytes received and the bytes expected. */
  count(arrived: number, expected: number): void;
  end(): void;
}

/** The download's fraction of an asset's progress. The rest is decoding. */
const DOWNLOAD_FRACTION = 0.9;

/** Extra bytes that are always assumed to be coming, since a small file may reference large ones. */
const EXTRA_BYTES = 200_000;

// Assets belong to no engine, so their progress is the page's.
const listeners = new Set<(progress: LoadProgress) => void>();
let fractions: number[] = [];

/** Subscribes to the progress of every loader. Returns a function that unsubscribes. */
export function onLoadProgress(listener: (progress: LoadProgress) => void): () => void {
  checkFunction('The listener of onLoadProgress', listener);
  const wrapper = (progress: LoadProgress): void => listener(progress);
  listeners.add(wrapper);
  return () => void listeners.delete(wrapper);
}

/** Counts one more asset as loading. */
export function startJob(): Job {
  const index = fractions.length;
  const bytes = { arrived: 0, expected: 0, ended: false };
  const report = (share: number): void => {
    if (bytes.ended) return;
    fractions[index] = Math.max(fractions[index] ?? 0, share);
    const progress = {
      share: fractions.reduce((a, b) => a + b) / fractions.length,
      done: fractions.filter((one) => one === 1).length,
      total: fractions.length,
    };
    if (progress.done === progress.total) fractions = [];
    for (const listener of listeners) contain(() => listener(progress));
  };
  report(0);
  return {
    count(arrived, expected) {
      bytes.arrived += arrived;
      bytes.expected += expected;
      if (bytes.expected > 0) report(DOWNLOAD_FRACTION * Math.min(1, bytes.arrived / (bytes.expected + EXTRA_BYTES)));
    },
    end() {
      report(1);
      bytes.ended = true;
    },
  };
}
