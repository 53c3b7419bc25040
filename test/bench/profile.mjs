// node test/bench/profile.mjs [mode] [count] [contender] lists where Windhover's main thread spends a benchmark run.
import { openBench } from './page.mjs';

const [mode = 'cubes', count = 20_000, file = 'windhover'] = process.argv.slice(2);
const bench = await openBench({ minify: false });
try {
  const { inspector, sample } = await bench.open(file, Number(count), mode);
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
  for (const [name, time] of [...totals].sort((a, b) => b[1] - a[1]).slice(0, 20))
    console.log(`${(time / 1000).toFixed(3).padStart(9)} ms a frame  ${name}`);
} finally {
  await bench.close();
}
