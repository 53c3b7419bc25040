// npm run bench -- [--count N] [word...] times Windhover beside its peers. Words pick the rows whose names hold them.
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { benchCollisions } from './collisions.mjs';
import { WIDTH } from './contenders/workload.js';
import { median } from './median.mjs';
import { openBench } from './page.mjs';
import { benchParsing } from './parsing.mjs';

const WORKLOADS = {
  'spinning cubes, 64 textures': [
    ['Windhover', 'windhover', 'cubes'],
    ['Windhover, with world.set', 'windhover', 'set'],
    ['three.js', 'three', 'plain'],
    ['three.js, instanced by hand', 'three', 'instanced'],
    ['Babylon.js, instances', 'babylon'],
    ['PlayCanvas', 'playcanvas'],
  ],
  'spinning sprites, 64 textures': [
    ['Windhover', 'windhover', 'sprites'],
    ['PixiJS', 'pixi', 'loose'],
    ['PixiJS, atlas packed by hand', 'pixi', 'atlas'],
    ['PixiJS, ParticleContainer', 'pixi', 'particles'],
  ],
  'particles that spin, shrink and fade': particleRows({ lively: true }),
  'particles that only move': particleRows({}),
};

function particleRows(mode) {
  return [
    ['Windhover', 'windhover-particles', mode],
    ['Windhover, a tenth as many', 'windhover-particles', { ...mode, share: 0.1 }],
    ['PixiJS, ParticleContainer', 'pixi-particles', mode],
  ];
}

/** The least that a peer's time over ours may be. */
const TARGETS = [
  { workload: 'spinning cubes, 64 textures', peer: 'three.js', main: 10, whole: 2 },
  ...['particles that spin, shrink and fade', 'particles that only move'].flatMap((workload) => [
    { workload, peer: 'PixiJS, ParticleContainer', main: 10 },
    // Ten times the particles may cost the main thread no more than noise does.
    { workload, peer: 'Windhover, a tenth as many', main: 0.5 },
  ]),
];

/** Contenders drew the same scene if this share of the pixels that either covered was covered by both. */
const SAME_SCENE = 0.95;

/** Pixels are compared in squares of this side, since two sets of random particles can agree only in their density. */
function agreement(a, b, side) {
  const [inA, inB] = [a, b].map((covered) => {
    const sums = new Uint32Array(covered.length);
    for (let i = 0; i < covered.length; i++)
      sums[Math.floor(i / WIDTH / side) * WIDTH + Math.floor((i % WIDTH) / side)] += Number(covered[i]);
    return sums;
  });
  const total = (pick) => inA.reduce((sum, value, i) => sum + pick(value, inB[i]), 0);
  return total(Math.min) / total(Math.max);
}

const WARM_UP_ROUNDS = 6;
const ROUNDS = 12;
const SLICE_MILLISECONDS = 500;

/** Times the contenders in turns, and returns the medians of each one's frames after the warm-up. */
async function race(contenders, objects, rehearsed) {
  const entries = [];
  for (const [name, file, mode] of contenders)
    entries.push({ name, samples: [], ...(await bench.open(file, objects, mode)) });
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    for (const { page, sample, samples } of entries) {
      if (rehearsed && round === -2) await page.evaluate(() => window.rehearse(1000, 15_000));
      const taken = await sample(SLICE_MILLISECONDS);
      if (round >= 0) samples.push(...taken);
    }
  }
  return Promise.all(
    entries.map(async ({ name, page, samples, gzipped }) => {
      const covered = await page.evaluate(() => window.covered);
      await page.close();
      const middle = (key) => median(samples.map((sample) => sample[key]));
      return { name, covered, gzipped, main: middle('main'), whole: middle('whole'), draws: middle('draws') };
    }),
  );
}

const { values, positionals } = parseArgs({
  options: { count: { type: 'string', default: '20000' } },
  allowPositionals: true,
});
const count = Number(values.count);
const bench = await openBench();
const faults = [];
console.log(`${cpus().length} x ${cpus()[0].model}, Chromium ${bench.version} with its software rasteriser, 640x360`);
try {
  for (const [workload, contenders] of Object.entries(WORKLOADS)) {
    const picked = contenders.filter(
      ([name]) => positionals.length === 0 || positionals.some((word) => `${workload} ${name}`.includes(word)),
    );
    if (picked.length === 0) continue;
    const ofParticles = workload.startsWith('particles');
    const objects = count * (ofParticles ? 10 : 1);
    console.log(`\n${objects.toLocaleString('en')} ${workload}. In brackets: times Windhover's.\n`);
    console.log(
      '| Contender | Main thread, ms | Whole frame, ms | Draw calls | Bundle, KB gzip | Same pixels |\n| --- | --- | --- | --- | --- | --- |',
    );
    const results = await race(new Set([contenders[0], ...picked]), objects, ofParticles);
    const [ours] = results;
    for (const result of results) {
      const { name } = result;
      const same = agreement(ours.covered, result.covered, ofParticles ? 20 : 1);
      const time = (key, digits) =>
        result[key].toFixed(digits) + (result === ours ? '' : ` (${(result[key] / ours[key]).toFixed(1)}x)`);
      console.log(
        `| ${name} | ${time('main', 2)} | ${time('whole', 0)} | ${result.draws} | ${Math.round(result.gzipped / 1024)} | ${(same * 100).toFixed(1)}% |`,
      );
      if (!(same >= SAME_SCENE) && !name.endsWith('as many')) faults.push(`${name} did not draw the same ${workload}.`);
      const target = count === 20_000 && TARGETS.find((goal) => goal.workload === workload && goal.peer === name);
      for (const key of target ? ['main', 'whole'] : []) {
        if (result[key] / ours[key] < target[key])
          faults.push(`Missed: ${name} should take ${target[key]}x our ${key} time.`);
      }
    }
  }
} finally {
  await bench.close();
}
if (positionals.length === 0 || positionals.includes('colliders')) faults.push(...(await benchCollisions()));
if (positionals.length === 0 || positionals.includes('obj')) faults.push(...benchParsing());
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
