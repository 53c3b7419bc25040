import { readFile } from 'node:fs/promises';
import { messageOf, parseReplay, type Replay } from '../harness.js';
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
