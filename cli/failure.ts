/** The command's exit codes. */
export const EXIT = { done: 0, failed: 1, usage: 2 } as const;

/** A failure that the command explains in a short message, with no stack of its own. */
export class CommandFailure extends Error {
  readonly exitCode: number;

  constructor(message: string, exitCode: number = EXIT.failed) {
    super(message);
    this.exitCode = exitCode;
  }
}
