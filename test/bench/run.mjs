// npm run bench -- [--count N] [word...] times Windhover beside its peers. Words pick the rows whose names hold them.
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { benchCollisions } from './collisions.mjs';
import { benchChurn, benchGrowth } from './growth.mjs';
import { openBench } from './page.mjs';
import { benchParsing } from './parsing.mjs';
import { benchRaces } from './races.mjs';
import { benchSize } from './size.mjs';

const { values, positionals } = parseArgs({
  options: { count: { type: 'string', default: '20000' } },
  allowPositionals: true,
});
const wanted = (name) => positionals.length === 0 || positionals.some((word) => name.includes(word));
const bench = await openBench();
const faults = [];
console.log(`${cpus().length} x ${cpus()[0].model}, Chromium ${bench.version} with its software rasteriser, 640x360`);
try {
  faults.push(...(await benchRaces(bench, Number(values.count), wanted)));
  if (wanted('growth')) faults.push(...(await benchGrowth(bench)));
  if (wanted('churn')) faults.push(...(await benchChurn(bench)));
} finally {
  await bench.close();
}
if (wanted('size')) faults.push(...(await benchSize()));
if (wanted('colliders')) faults.push(...(await benchCollisions()));
if (wanted('OBJ files')) faults.push(...benchParsing());
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
