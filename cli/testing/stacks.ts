import { fileURLToPath } from 'node:url';
import { CommandFailure } from '../base/failure.js';

/** Does some work for a test. A failure gets the stack that its user wants: the scene's own lines, then the test's. */
export async function forTest<T>(caller: (...values: never[]) => unknown, work: () => Promise<T>): Promise<T> {
  const site = { stack: '' };
  Error.captureStackTrace(site, caller);
  try {
    // This is how the fake timers of vitest, jest and sinon are marked.
    if ('clock' in setTimeout && caller.name !== 'close')
      throw new CommandFailure(
        "The test kit cannot run under fake timers. A scene's time is simulated already: use advance().",
      );
    return await work();
  } catch (failure) {
    if (!(failure instanceof CommandFailure)) throw failure;
    const error = new Error(failure.message);
    const frames = [...failure.locations.map((location) => `    at ${location}`), ...site.stack.split('\n').slice(1)];
    throw Object.assign(error, { stack: [String(error), ...frames].join('\n') });
  }
}

/** A file that a test names by a path or by a URL. */
export function pathOf(file: string | URL): string {
  return file instanceof URL || file.startsWith('file:') ? fileURLToPath(file) : file;
}
