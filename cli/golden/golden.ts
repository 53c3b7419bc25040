import { readFileSync } from 'node:fs';
import { messageOf } from '../../harness.js';
import { CommandFailure } from '../base/failure.js';
import { writeAtomic } from '../output/staging.js';
import { type Acceptance, acceptanceIn, isOn } from './accept.js';
import { compare, type Tolerance } from './compare.js';
import { Picture } from './picture.js';
import { currentPlatform, goldenFiles } from './platform.js';
import { Report } from './report.js';

/** The options of a golden comparison. */
export interface GoldenOptions {
  /** The platform that the golden is from. With none, it holds on all. */
  readonly madeOn?: string | undefined;
  /** The platform that rendered the image. */
  readonly platform?: string;
  readonly acceptance?: Acceptance;
}

/**
 * Throws unless an image matches its golden. Accepting writes the golden instead, as does its absence outside CI. A
 * mismatch with another platform's golden is only logged, and that golden is never written.
 */
export function checkGolden(
  actual: Picture,
  file: string,
  tolerance: Tolerance,
  { madeOn, platform = currentPlatform(), acceptance = acceptanceIn(process.env) }: GoldenOptions = {},
): 'matched' | 'written' | 'skipped' {
  const report = new Report(process.env.WINDHOVER_REPORT || 'windhover-report');
  const { update, advice } = acceptance;
  const { own: golden, borrowed } = goldenFiles(file, madeOn, platform);
  const expected = readGolden(borrowed ?? golden, update);
  const mismatch = expected && compare(expected, actual, tolerance);
  const matched = expected && !mismatch;
  if (mismatch && borrowed && !update) {
    report.remove(golden);
    console.error(
      `Skipped the golden ${borrowed}, which is from ${madeOn}: on ${platform}, ${mismatch.summary}.\nTo write ${golden} for this system, ${advice}.`,
    );
    return 'skipped';
  }
  if (!matched && !update && (expected || isOn(process.env.CI))) {
    const summary = mismatch
      ? `The picture does not match ${golden}: ${mismatch.summary}.`
      : `The golden ${golden} is missing, and CI never writes one.`;
    const earlier = mismatch && { expected: expected.png, difference: mismatch.difference };
    report.add({ golden, summary, advice, pictures: { actual: actual.png, ...earlier } });
    throw new CommandFailure(`${summary}\nSee ${report.index}. If the new picture is right, ${advice}.`);
  }
  report.remove(golden);
  if (matched) return 'matched';
  writeAtomic(golden, actual.png);
  const done = expected && !borrowed ? 'Updated the' : 'Wrote a new';
  console.error(`${done} golden ${golden}. Look at it before you commit it.`);
  return 'written';
}

function readGolden(path: string, replacing: boolean): Picture | undefined {
  let bytes: Buffer;
  try {
    bytes = readFileSync(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw new CommandFailure(`Cannot read the golden ${path}: ${messageOf(error)}.`);
  }
  try {
    return new Picture(bytes);
  } catch {
    if (replacing) return undefined;
    const isPointer = bytes.includes('git-lfs');
    throw new CommandFailure(
      `The golden ${path} is ${isPointer ? 'a Git LFS pointer: run git lfs pull' : 'damaged, or not a PNG'}.`,
    );
  }
}
