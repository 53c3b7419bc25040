#!/usr/bin/env node
import { constants } from 'node:os';
import { runCommand } from './commands/program.js';

/** Leaving by `exit` runs the handlers that kill the browser and remove unfinished output. */
function exitOnSignals(): void {
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP'] as const)
    process.once(signal, () => process.exit(128 + constants.signals[signal]));
}

process.exitCode = await runCommand(process.argv.slice(2), exitOnSignals);
