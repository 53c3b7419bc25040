import { mkdirSync, mkdtempSync, readdirSync, renameSync, rmdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve, toNamespacedPath } from 'node:path';
import { CommandFailure } from '../base/failure.js';

/**
 * A hidden folder for atomic output: files are written there, and moved beside it once all are complete. It is removed on
 * exit at the latest.
 */
export class Staging {
  private readonly destination: string;
  private readonly folder: string;
  /** The outermost folder that had to be made for it. */
  private made: string | undefined;

  /** `path` is one of the files to come. */
  constructor(path: string) {
    this.destination = resolve(dirname(path));
    this.folder = writing(path, () => {
      this.made = mkdirSync(this.destination, { recursive: true });
      refuseFolder(path);
      return mkdtempSync(join(this.destination, '.windhover-'));
    });
    process.once('exit', this.discard);
  }

  /** The temporary path for the file that is to be at `path`. */
  tempPathFor(path: string): string {
    return join(this.folder, basename(path));
  }

  commit(): void {
    const moves = readdirSync(this.folder).map((name) => [join(this.folder, name), join(this.destination, name)]);
    for (const [, to] of moves) writing(to, () => refuseFolder(to));
    for (const [from, to] of moves) writing(to, () => renameSync(from, to));
  }

  readonly discard = (): void => {
    process.off('exit', this.discard);
    rmSync(this.folder, { recursive: true, force: true });
    try {
      // On Windows, mkdir may answer with a namespaced path, which starts with \\?\.
      const made = this.made && toNamespacedPath(this.made);
      for (let empty = this.destination; made && toNamespacedPath(empty).startsWith(made); empty = dirname(empty))
        rmdirSync(empty);
    } catch {
      // It is not empty: the files are in place, or another process is using it.
    }
  };
}

/** Writes a file atomically. */
export function writeAtomic(path: string, content: Uint8Array | string): void {
  const staging = new Staging(path);
  try {
    writing(path, () => writeFileSync(staging.tempPathFor(path), content));
    staging.commit();
  } finally {
    staging.discard();
  }
}

/** Runs a file operation, and reports a failure under the path that the user knows. */
export function writing<T>(path: string, work: () => T): T {
  try {
    return work();
  } catch (error) {
    throw new CommandFailure(`Cannot write ${path}: ${(error as Error).message.replace(/, \w+( '.*)?$/s, '')}.`);
  }
}

function refuseFolder(path: string): void {
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) throw new Error('it is a folder');
}
