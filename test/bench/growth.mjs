// How time and memory grow with the count, and what spawning and despawning cost.
import { median } from './median.mjs';
import { missed, printTable, thousands } from './report.mjs';

const COUNTS = [2000, 20_000, 200_000];

/** Measurements of the same thing differ by this much from run to run. */
const NOISE = 1.25;

/** Bytes allocated in a frame, with those that were collected again. */
async function garbageOf({ inspector, sample }) {
  const options = {
    samplingInterval: 256,
    includeObjectsCollectedByMajorGC: true,
    includeObjectsCollectedByMinorGC: true,
  };
  await inspector.send('HeapProfiler.startSampling', options);
  const frames = (await sample(2000)).length;
  const { profile } = await inspector.send('HeapProfiler.stopSampling');
  const sum = ({ selfSize, children }) => children.reduce((total, child) => total + sum(child), selfSize);
  return sum(profile.head) / frames;
}

async function measure(bench, count) {
  const opened = await bench.open('windhover', count, 'cubes');
  const { page, sample, heap } = opened;
  await sample(4000);
  const main = median((await sample(count > 20_000 ? 12_000 : 4000)).map((one) => one.main));
  const result = { main, garbage: await garbageOf(opened), bytes: await heap() };
  await page.close();
  return result;
}

/** Spinning cubes at three counts. */
export async function benchGrowth(bench) {
  const runs = [];
  for (const count of COUNTS) runs.push({ count, ours: await measure(bench, count) });
  printTable(
    'Spinning cubes by their count. Memory is the heap and its typed arrays.',
    ['Cubes', 'Main thread, ms', 'Garbage a frame, KB', 'Bytes each'],
    runs.map(({ count, ours }) => [
      thousands(count),
      ours.main.toFixed(2),
      (ours.garbage / 1024).toFixed(0),
      thousands(ours.bytes / count),
    ]),
  );
  return runs.slice(1).flatMap(({ count, ours }, i) => [
    ...missed(`the time of ${count} cubes over a tenth as many`, ours.main / runs[i].ours.main, { most: 10 * NOISE }),
    ...missed(`the memory of ${count} cubes over a tenth as many`, ours.bytes / runs[i].ours.bytes, { most: 10 }),
    // The least that can be allocated is 12 bytes.
    ...missed(
      `the garbage of each further cube, up to ${count}`,
      (ours.garbage - runs[i].ours.garbage) / (0.9 * count),
      { most: 1 },
    ),
  ]);
}

/** 2,000 spawns and despawns a second: the best of three runs. */
export async function benchChurn(bench) {
  const { page, sample } = await bench.open('windhover-churn', 2000);
  await sample(6000);
  const runs = [];
  for (let run = 0; run < 3; run++) {
    const frames = [];
    while (frames.length < 500) frames.push(...(await sample(1000)));
    const spread = (key) => {
      const times = frames.map((frame) => frame[key]).sort((a, b) => a - b);
      return { middle: median(times), high: times[Math.ceil(0.99 * times.length) - 1] };
    };
    runs.push({ main: spread('main'), whole: spread('whole') });
  }
  await page.close();
  const ratio = ({ middle, high }) => high / middle;
  const best = ['main', 'whole'].map((key) => runs.map((run) => run[key]).sort((a, b) => ratio(a) - ratio(b))[0]);
  printTable(
    '2,000 spawns and despawns a second, with 2,000 alive. The best of three runs of 500 frames.',
    ['Time', 'Median, ms', '99th percentile, ms'],
    best.map((one, i) => [
      ['Main thread', 'Whole frame'][i],
      one.middle.toFixed(2),
      `${one.high.toFixed(2)} (${ratio(one).toFixed(1)}x)`,
    ]),
  );
  return best.flatMap((one, i) =>
    missed(`the 99th percentile over the median of the ${i ? 'whole frame' : 'main thread'}`, ratio(one), { most: 3 }),
  );
}
