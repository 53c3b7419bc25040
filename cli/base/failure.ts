import { relative } from 'node:path';

/** The command's exit codes. */
export const EXIT = { done: 0, failed: 1, usage: 2 } as const;

/** A failure that is explained in a short message. No stack of ours is shown with it. */
export class CommandFailure extends Error {
  readonly exitCode: number;
  /** Where in the user's own files it happened, innermost first: each an absolute path, a line and a column. */
  readonly places: readonly string[];

  constructor(message: string, exitCode: number = EXIT.failed, places: readonly string[] = []) {
    super(message);
    this.exitCode = exitCode;
    this.places = places;
  }
}

/** Places as lines to print below a message. */
export function listPlaces(places: readonly string[]): string {
  return places.map((place) => `\n    at ${relative('.', place)}`).join('');
}
