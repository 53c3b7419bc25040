/** Calls a listener, and logs what it throws, so that the page's error disturbs neither this engine nor any other. */
export function contain<T>(notify: () => T): T | undefined {
  try {
    return notify();
  } catch (error) {
    logError(error);
    return undefined;
  }
}

/** Hands an error to the caller. */
export function rethrow(error: unknown): never {
  throw error;
}

/** Reports an error as uncaught, without unwinding the caller. */
export function logError(error: unknown): void {
  if (typeof reportError === 'function') reportError(error);
  else console.error(error);
}
