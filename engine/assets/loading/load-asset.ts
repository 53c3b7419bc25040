import { checkBoolean, checkKeys } from '../../base/checks.js';
import { invalid, WindhoverError } from '../../base/errors.js';
import type { Reading } from './download.js';
import { addressOf, cancelled, fetchFile, type LoadedFile, nameOf, openFile } from './files.js';
import { type Limits, limitsOf } from './limits.js';
import { startJob } from './progress.js';

/** What every loader takes. */
export interface AssetOptions {
  /** Cancels the load. `world.signal` aborts when the scene is unloaded. */
  readonly signal?: AbortSignal;
  readonly limits?: Partial<Limits>;
  /** False bypasses the cache: the asset is loaded again, for this caller alone. */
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

/** Returns a single source as it is. From a list of files, picks the first with one of these extensions. */
export function sourceAmong(
  from: AssetSource | Iterable<File>,
  what: string,
  extensions: readonly string[],
): AssetSource | Dropped {
  if (typeof from === 'string' || from instanceof URL || from instanceof Blob) return from;
  const others = typeof from?.[Symbol.iterator] === 'function' ? [...from] : [];
  if (others.length === 0 || !others.every((one) => one instanceof File))
    throw invalid(`A ${what}`, 'a URL, a Blob or a list of files', from);
  // macOS keeps a file's attributes in a twin whose name starts with "._".
  const file = others.find(
    ({ name }) =>
      !name.startsWith('._') && extensions.some((extension) => name.toLowerCase().endsWith(`.${extension}`)),
  );
  if (file) return { file, others };
  const kinds = `.${extensions.join(', .')}`.replace(/, (?=\S+$)/, ' or ');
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

/** What decides whether an asset may be served from the cache: not once it has been edited, or if it lacks a file. */
interface Cacheable {
  readonly version?: number;
  readonly incomplete?: boolean;
}

interface PendingLoad {
  readonly result: Promise<object>;
  readonly controller: AbortController;
  waiting: number;
}

const pending = new Map<string, PendingLoad>();
// Held weakly, so that the cache keeps nothing alive.
const loaded = new Map<string, WeakRef<Cacheable>>();
const finalizer = /* @__PURE__ */ new FinalizationRegistry<string>(
  (key) => loaded.get(key)?.deref() || loaded.delete(key),
);

/**
 * Reads a file and makes an asset of it, with progress, limits and cancellation. Callers that give the same URL and options
 * share one load and one asset. `extraKeys` names the loader's options beyond the common ones.
 */
export async function loadAsset<T extends object>(
  loader: string,
  from: AssetSource | Dropped,
  options: AssetOptions,
  extraKeys: readonly string[],
  make: (file: LoadedFile) => T | Promise<T>,
): Promise<T> {
  checkKeys(loader, options, [...extraKeys, ...ASSET_KEYS]);
  const { signal, cache = true, ...rest } = options;
  const limits = limitsOf(options.limits);
  const { name, url, read } = locate(from);
  if (signal?.aborted) throw cancelled(name, signal);
  const replacer = (field: string, value: unknown): unknown => (field === 'draco' ? Boolean(value) : value);
  const key = checkBoolean('cache', cache) && url && `${loader} ${url} ${JSON.stringify(rest, replacer)}`;
  const cached = key ? loaded.get(key)?.deref() : undefined;
  if (cached && !cached.version) return cached as T;

  const start = (): PendingLoad => {
    const controller = new AbortController();
    const job = startJob();
    const result = read({ signal: controller.signal, limits, job })
      .then(make)
      .finally(() => {
        job.end();
        if (key && pending.get(key)?.controller === controller) pending.delete(key);
      });
    const keep = (asset: Cacheable): void => {
      // A cancelled load may still end in an asset, which lacks the side files that were cut off.
      if (!key || asset.incomplete || controller.signal.aborted) return;
      loaded.set(key, new WeakRef(asset));
      finalizer.register(asset, key);
    };
    result.then(keep, () => {});
    return { result, controller, waiting: 0 };
  };
  const load = (key && pending.get(key)) || start();
  if (key) pending.set(key, load);
  load.waiting++;
  return new Promise((resolve, reject) => {
    const onAbort = (): void => {
      reject(cancelled(name, signal));
      if (--load.waiting > 0) return;
      load.controller.abort();
      if (key) pending.delete(key);
    };
    signal?.addEventListener('abort', onAbort);
    (load.result as Promise<T>).then(resolve, reject).finally(() => signal?.removeEventListener('abort', onAbort));
  });
}
