import { checkBoolean, checkKeys } from '../../base/checks.js';
import { invalid, WindhoverError } from '../../base/errors.js';
import type { Reading } from './download.js';
import { addressOf, cancelled, fetchFile, type LoadedFile, nameOf, openFile } from './files.js';
import { type Limits, limitsOf } from './limits.js';
import { startJob } from './progress.js';

/** What every loader takes. */
export interface AssetOptions {
  /** Cancels the load; `world.signal` does so when the scene goes. */
  readonly signal?: AbortSignal;
  readonly limits?: Partial<Limits>;
  /** False loads it afresh, and for this caller alone. */
  readonly cache?: boolean;
}

/** The names of those options. */
export const ASSET_KEYS = ['signal', 'limits', 'cache'];

/** Where a loader reads from. */
export type AssetSource = string | URL | Blob;

/** One of some dropped or picked files, with the others as its side files. */
interface Dropped {
  readonly file: File;
  readonly others: readonly File[];
}

/** A source as it is; or of a list of files, the first with one of these endings. */
export function sourceAmong(
  from: AssetSource | Iterable<File>,
  what: string,
  endings: readonly string[],
): AssetSource | Dropped {
  if (typeof from === 'string' || from instanceof URL || from instanceof Blob) return from;
  const others = typeof from?.[Symbol.iterator] === 'function' ? [...from] : [];
  if (others.length === 0 || !others.every((one) => one instanceof File))
    throw invalid(`A ${what}`, 'a URL, a Blob or a list of files', from);
  // macOS keeps a file's attributes in a twin whose name starts with "._".
  const file = others.find(
    ({ name }) => !name.startsWith('._') && endings.some((ending) => name.toLowerCase().endsWith(`.${ending}`)),
  );
  if (file) return { file, others };
  const kinds = `.${endings.join(', .')}`.replace(/, (?=\S+$)/, ' or ');
  const names = [...others.slice(0, 5).map(({ name }) => name), ...(others.length > 5 ? ['...'] : [])];
  throw new WindhoverError('asset-format', `There is no ${kinds} ${what} among the files given (${names.join(', ')}).`);
}

/** A source of any kind: how messages name it, its URL if it has one, and how to read it. */
interface Located {
  readonly name: string;
  readonly url?: URL;
  read(reading: Reading): Promise<LoadedFile>;
}

function locate(from: AssetSource | Dropped): Located {
  const local = (file: Blob, others: readonly File[]): Located => ({
    name: nameOf(file),
    read: (reading) => openFile(file, others, reading),
  });
  if (from instanceof Blob) return local(from, []);
  if (typeof from === 'object' && from && 'others' in from) return local(from.file, from.others);
  const address = addressOf(from);
  return { ...address, read: (reading) => fetchFile(address, reading) };
}

/** What an asset says of whether it may be handed out again: not once it has been edited, or if it lacks a file. */
interface Shareable {
  readonly version?: number;
  readonly incomplete?: boolean;
}

interface Running {
  readonly result: Promise<object>;
  readonly ending: AbortController;
  waiting: number;
}

const running = new Map<string, Running>();
// Held weakly, so that the cache keeps nothing alive.
const loaded = new Map<string, WeakRef<Shareable>>();
const sweeper = /* @__PURE__ */ new FinalizationRegistry<string>(
  (key) => loaded.get(key)?.deref() || loaded.delete(key),
);

/**
 * Reads a file and makes an asset of it, with progress, limits and cancellation. Callers that give the same URL and options share
 * one load and one asset. `own` names the options that the loader has beyond those of all.
 */
export async function loadAsset<T extends object>(
  loader: string,
  from: AssetSource | Dropped,
  options: AssetOptions,
  own: readonly string[],
  make: (file: LoadedFile) => T | Promise<T>,
): Promise<T> {
  checkKeys(loader, options, [...own, ...ASSET_KEYS]);
  const { signal, cache = true, ...rest } = options;
  const limits = limitsOf(options.limits);
  const { name, url, read } = locate(from);
  if (signal?.aborted) throw cancelled(name, signal);
  const summary = (field: string, value: unknown): unknown => (field === 'draco' ? Boolean(value) : value);
  const key = checkBoolean('cache', cache) && url && `${loader} ${url} ${JSON.stringify(rest, summary)}`;
  const known = key ? loaded.get(key)?.deref() : undefined;
  if (known && !known.version) return known as T;

  const start = (): Running => {
    const ending = new AbortController();
    const job = startJob();
    const result = read({ signal: ending.signal, limits, job })
      .then(make)
      .finally(() => {
        job.end();
        if (key && running.get(key)?.ending === ending) running.delete(key);
      });
    const keep = (asset: Shareable): void => {
      // A cancelled load may still end in an asset, which lacks the side files that were cut off.
      if (!key || asset.incomplete || ending.signal.aborted) return;
      loaded.set(key, new WeakRef(asset));
      sweeper.register(asset, key);
    };
    result.then(keep, () => {});
    return { result, ending, waiting: 0 };
  };
  const load = (key && running.get(key)) || start();
  if (key) running.set(key, load);
  load.waiting++;
  return new Promise((resolve, reject) => {
    const giveUp = (): void => {
      reject(cancelled(name, signal));
      if (--load.waiting > 0) return;
      load.ending.abort();
      if (key) running.delete(key);
    };
    signal?.addEventListener('abort', giveUp);
    (load.result as Promise<T>).then(resolve, reject).finally(() => signal?.removeEventListener('abort', giveUp));
  });
}
