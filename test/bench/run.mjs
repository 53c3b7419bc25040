// npm run bench -- [--count N] [--quick] [--against DIR] [phrase...] times Windhover beside its peers.
//   phrase     picks the rows whose title and name hold all of its words
//   --quick    takes a few short turns, for tuning, and judges no targets
//   --against  runs our rows again on the dist/ of another checkout
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { benchCollisions } from './collisions.mjs';
import { benchChurn, benchGrowth } from './growth.mjs';
import { openBench } from './page.mjs';
import { benchParsing } from './parsing.mjs';
import { benchRaces, COUNT } from './races.mjs';
import { MISSED } from './report.mjs';
import { benchSetUp } from './set-up.mjs';
import { benchSize } from './size.mjs';
import { benchTileMemory } from './tile-memory.mjs';
import { benchWalkers } from './walkers.mjs';

const { values, positionals } = parseArgs({
  options: { count: { type: 'string', default: `${COUNT}` }, quick: { type: 'boolean' }, against: { type: 'string' } },
  allowPositionals: true,
});
const wanted = (name) =>
  positionals.length === 0 || positionals.some((phrase) => phrase.split(' ').every((word) => name.includes(word)));
const options = { ...values, count: Number(values.count), wanted };
const bench = await openBench();
const faults = [];
console.log(`${cpus().length} x ${cpus()[0].model}, Chromium ${bench.version} with its software rasteriser, 640x360`);
try {
  faults.push(...(await benchRaces(bench, options)));
  if (wanted('set-up')) faults.push(...(await benchSetUp(bench, options)));
  if (wanted('tile map memory')) faults.push(...(await benchTileMemory(bench)));
  if (wanted('growth')) faults.push(...(await benchGrowth(bench)));
  if (wanted('churn')) faults.push(...(await benchChurn(bench)));
} finally {
  await bench.close();
}
if (wanted('size')) faults.push(...(await benchSize(options)));
if (wanted('colliders')) faults.push(...(await benchCollisions()));
if (wanted('moveAndSlide')) faults.push(...(await benchWalkers(options)));
if (wanted('OBJ files')) faults.push(...benchParsing());
const failures = faults.filter((fault) => !(options.quick && fault.startsWith(MISSED)));
for (const failure of failures) console.error(failure);
process.exitCode = failures.length > 0 ? 1 : 0;
