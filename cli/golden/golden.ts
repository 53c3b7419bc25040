import { readFileSync } from 'node:fs';
import { messageOf } from '../../harness.js';
import { CommandFailure } from '../failure.js';
import { writeWhole } from '../output/staging.js';
import { compare, type Tolerance } from './compare.js';
import { Picture } from './picture.js';
import { Report } from './report.js';

/** Throws unless a picture is like its golden. WINDHOVER_UPDATE writes the golden instead, as does its absence outside CI. */
export function checkGolden(actual: Picture, golden: string, tolerance: Tolerance): 'matched' | 'written' {
  const report = new Report(process.env.WINDHOVER_REPORT || 'windhover-report');
  const update = isOn('WINDHOVER_UPDATE');
  const expected = readGolden(golden, update);
  const mismatch = expected && compare(expected, actual, tolerance);
  const matched = expected && !mismatch;
  if (!matched && !update && (expected || isOn('CI'))) {
    const summary = mismatch
      ? `The picture does not match ${golden}: ${mismatch.summary}.`
      : `The golden ${golden} is missing, and CI never writes one.`;
    const earlier = mismatch && { expected: expected.png, difference: mismatch.difference };
    report.add({ golden, summary, pictures: { actual: actual.png, ...earlier } });
    throw new CommandFailure(
      `${summary}\nSee ${report.index}. If the new picture is right, run again with WINDHOVER_UPDATE=1.`,
    );
  }
  report.remove(golden);
  if (matched) return 'matched';
  writeWhole(golden, actual.png);
  console.error(`${expected ? 'Updated the' : 'Wrote a new'} golden ${golden}. Look at it before you commit it.`);
  return 'written';
}

function isOn(variable: string): boolean {
  return !['', '0', 'false'].includes(process.env[variable]?.toLowerCase() ?? '');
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
