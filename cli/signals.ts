import { constants } from 'node:os';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

function leave(signal: NodeJS.Signals): void {
  // A program with a listener of its own decides for itself when to end.
  if (process.listenerCount(signal) === 1) process.exit(128 + constants.signals[signal]);
}

/** Makes Ctrl-C and its like end the process by `exit`, whose handlers kill the browser and remove unfinished files. */
export function exitOnSignals(): void {
  for (const signal of SIGNALS) if (!process.listeners(signal).includes(leave)) process.prependListener(signal, leave);
}
