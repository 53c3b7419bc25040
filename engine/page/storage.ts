import { checkString } from '../base/checks.js';
import { invalid } from '../base/errors.js';

/** Persistent key-value storage for JSON values. */
export interface SavedData {
  /** The value saved under `key`, or `fallback` if there is none. */
  get<T>(key: string, fallback: T): T;
  get(key: string): unknown;
  set(key: string, value: unknown): void;
  remove(key: string): void;
}

const PREFIX = 'windhover:';

/** Saves to local storage if `persistent`. Where that is missing, blocked or full, values last as long as the engine. */
export function createSavedData(persistent: boolean, warn: (message: string) => void): SavedData {
  // Holds only what local storage did not take, so changes from other tabs still show. Null marks a removal.
  const memory = new Map<string, string | null>();
  const write = (key: string, json: string | null): void => {
    memory.set(checkString('A storage key', key), json);
    if (!persistent) return;
    try {
      if (json === null) localStorage.removeItem(PREFIX + key);
      else localStorage.setItem(PREFIX + key, json);
      memory.delete(key);
    } catch {
      warn(`"${key}" will not outlast this page: local storage is blocked or full.`);
    }
  };
  return {
    get(key: string, fallback?: unknown): unknown {
      checkString('A storage key', key);
      try {
        const json = memory.has(key) || !persistent ? memory.get(key) : localStorage.getItem(PREFIX + key);
        return typeof json === 'string' ? JSON.parse(json) : fallback;
      } catch {
        return fallback;
      }
    },
    set: (key, value) => write(key, toJson(key, value)),
    remove: (key) => write(key, null),
  };
}

/** JSON.stringify, but refusing what it would silently turn into something else. */
function toJson(key: string, value: unknown): string {
  const notJson = (part: unknown): Error =>
    invalid(`The value saved as "${key}"`, 'something that JSON can hold', part);
  if (value === undefined) throw notJson(value);
  try {
    return JSON.stringify(value, (_, part: unknown) => {
      const lossy =
        typeof part === 'function' || part instanceof Map || part instanceof Set || ArrayBuffer.isView(part);
      if (lossy || (typeof part === 'number' && !Number.isFinite(part))) throw notJson(part);
      return part;
    });
  } catch (error) {
    // A cycle or a BigInt.
    throw error instanceof TypeError ? notJson(value) : error;
  }
}
