import { readFile } from 'node:fs/promises';
import { checkHappening, messageOf, parseReplay, type Replay } from '../../harness.js';
import type { HostState } from '../../index.js';
import { CommandFailure, EXIT } from './failure.js';

/** A run in which nothing happens. */
export const NO_REPLAY: Replay = { version: 1, events: [] };

/** Reads and checks a replay file. */
export async function readReplay(path: string): Promise<Replay> {
  try {
    return parseReplay(await readFile(path), path);
  } catch (error) {
    const known = { ENOENT: `${path} does not exist.`, EISDIR: `${path} is a folder, not a replay.` };
    const { code } = error as { code: keyof typeof known };
    throw new CommandFailure(known[code] ?? messageOf(error), EXIT.usage);
  }
}

/** Adds a host state at time 0 to a replay, after any that it already has there. */
export function withHost(replay: Replay, state: HostState | undefined): Replay {
  if (state === undefined) return replay;
  return { ...replay, events: [...replay.events, { time: 0, ...checkHappening({ ...state, type: 'host' }) }] };
}
