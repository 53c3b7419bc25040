// node test/bench/profile.mjs [--emptied] [--against DIR] [mode] [count] [contender] lists where a contender's main thread goes.
//   mode       as in workloads.mjs: a word, or JSON
//   --emptied  empties the draws, which gives more frames and warmer code
//   --against  profiles the dist/ of another checkout
import { parseArgs } from 'node:util';
import { openBench } from './page.mjs';

const { values, positionals } = parseArgs({
  options: { emptied: { type: 'boolean' }, against: { type: 'string' } },
  allowPositionals: true,
});
const [mode = 'cubes', count = 20_000, file = 'windhover'] = positionals;
const bench = await openBench({ minify: false });
try {
  const given = mode.startsWith('{') ? JSON.parse(mode) : mode;
  const { page, inspector, sample } = await bench.open(file, Number(count), given, values.against);
  if (values.emptied) await page.evaluate(() => window.emptyDraws());
  await sample(4000);
  await inspector.send('Profiler.enable');
  await inspector.send('Profiler.setSamplingInterval', { interval: 200 });
  await inspector.send('Profiler.start');
  const frames = (await sample(8000)).length;
  const { profile } = await inspector.send('Profiler.stop');
  const names = new Map(profile.nodes.map(({ id, callFrame }) => [id, callFrame.functionName || '(anonymous)']));
  const totals = new Map();
  for (const [i, id] of profile.samples.entries())
    totals.set(names.get(id), (totals.get(names.get(id)) ?? 0) + profile.timeDeltas[i] / frames);
  for (const [name, time] of [...totals].sort((a, b) => b[1] - a[1]).slice(0, 30))
    console.log(`${(time / 1000).toFixed(3).padStart(9)} ms a frame  ${name}`);
} finally {
  await bench.close();
}
