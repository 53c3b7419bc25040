import { relative } from 'node:path';

/** The command's exit codes. */
export const EXIT = { done: 0, failed: 1, usage: 2 } as const;

/** A failure that is explained in a short message. No stack of ours is shown with it. */
export class CommandFailure extends Error {
  readonly exitCode: number;
  /** Its source locations in the user's own files, innermost first: each an absolute path, a line and a column. */
  readonly locations: readonly string[];

  constructor(message: string, exitCode: number = EXIT.failed, locations: readonly string[] = []) {
    super(message);
    this.exitCode = exitCode;
    this.locations = locations;
  }
}

/** Source locations as lines to print below a message. */
export function formatLocations(locations: readonly string[]): string {
  return locations.map((location) => `\n    at ${relative('.', location)}`).join('');
}
