// Workloads that contenders take turns at.
import { WIDTH } from './contenders/workload.js';
import { median } from './median.mjs';
import { missed, printTable } from './report.mjs';

const particleRace = (title, mode) => ({
  title,
  multiple: 10,
  rehearsed: true,
  // Two sets of random particles can agree only in their density.
  square: 20,
  rows: [
    ['Windhover', 'windhover-particles', mode],
    // Ten times the particles may cost the main thread no more than noise does.
    ['Windhover, a tenth as many', 'windhover-particles', { ...mode, share: 0.1 }, { main: 0.5, otherScene: true }],
    ['PixiJS, ParticleContainer', 'pixi-particles', mode, { main: 10 }],
  ],
});

const BEST_PEER = { main: 20, whole: 3 };

/** Each has `multiple` times --count objects. A row is a name, a contender, its mode, and the least that its time over ours may be. */
const RACES = [
  {
    title: 'spinning cubes, 64 textures',
    rows: [
      ['Windhover', 'windhover', 'cubes'],
      ['Windhover, with world.set', 'windhover', 'set'],
      ['three.js', 'three', 'plain', BEST_PEER],
      ['three.js, instanced by hand', 'three', 'instanced', { main: 2.5 }],
      ['Babylon.js, instances', 'babylon', '', BEST_PEER],
      ['PlayCanvas', 'playcanvas', '', BEST_PEER],
    ],
  },
  {
    title: 'spinning sprites, 64 textures',
    rows: [
      ['Windhover', 'windhover', 'sprites'],
      ['PixiJS', 'pixi', 'loose'],
      ['PixiJS, atlas packed by hand', 'pixi', 'atlas', { main: 2, whole: 1 }],
      ['PixiJS, ParticleContainer', 'pixi', 'particles'],
    ],
  },
  {
    title: 'objects in a mixed level',
    rows: [
      ['Windhover', 'windhover-level'],
      ['three.js', 'three-level', 'plain', { main: 8 }],
      ['three.js, BatchedMesh', 'three-level', 'batched'],
    ],
  },
  {
    title: 'static cubes, about 2,000 in view',
    multiple: 10,
    rows: [
      ['Windhover', 'windhover-static', 'all'],
      ['Windhover, those in view alone', 'windhover-static', 'alone', { main: 0.5 }],
    ],
  },
  particleRace('particles that spin, shrink and fade', { lively: true }),
  particleRace('particles that only move', {}),
];

/** Contenders drew the same scene if this share of the pixels that either covered was covered by both. */
const SAME_SCENE = 0.95;

const WARM_UP_ROUNDS = 6;
const ROUNDS = 12;
const EMPTIED_ROUNDS = 6;
const SLICE_MILLISECONDS = 500;

/** Pixels are counted in squares of this side. */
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

/** Times the contenders in turns, and returns the medians of each one's frames after the warm-up. */
async function race(bench, rows, count, rehearsed) {
  const entries = [];
  for (const [name, file, mode, goals = {}] of rows)
    entries.push({ name, goals, samples: [], emptied: [], ...(await bench.open(file, count, mode)) });
  for (let round = -WARM_UP_ROUNDS; round < ROUNDS; round++) {
    for (const { page, sample, samples } of entries) {
      if (rehearsed && round === -2) await page.evaluate(() => window.rehearse());
      const taken = await sample(SLICE_MILLISECONDS);
      if (round >= 0) samples.push(...taken);
    }
  }
  // Caches go cold while the rasteriser takes half a second over a frame. With draws emptied, frames follow as closely as on a GPU.
  for (const { page } of entries) await page.evaluate(() => window.emptyDraws());
  for (let round = 0; round < EMPTIED_ROUNDS; round++)
    for (const { sample, emptied } of entries) emptied.push(...(await sample(SLICE_MILLISECONDS)));
  return Promise.all(
    entries.map(async ({ name, goals, page, samples, emptied, gzipped }) => {
      const covered = await page.evaluate(() => window.covered);
      await page.close();
      const middle = (key, of = samples) => median(of.map((sample) => sample[key]));
      const times = { main: middle('main'), emptied: middle('main', emptied), whole: middle('whole') };
      return { name, goals, covered, gzipped, ...times, draws: middle('draws') };
    }),
  );
}

/** Runs the rows that are `wanted`, each beside its race's first, and returns what went wrong. */
export async function benchRaces(bench, count, wanted) {
  const faults = [];
  for (const { title, rows, multiple = 1, rehearsed = false, square = 1 } of RACES) {
    const picked = rows.filter(([name]) => wanted(`${title} ${name}`));
    if (picked.length === 0) continue;
    const results = await race(bench, new Set([rows[0], ...picked]), count * multiple, rehearsed);
    const [ours] = results;
    const cells = results.map((result) => {
      const { name, goals, covered, draws, gzipped } = result;
      const same = agreement(ours.covered, covered, square);
      const time = (key, digits) =>
        result[key].toFixed(digits) + (result === ours ? '' : ` (${(result[key] / ours[key]).toFixed(1)}x)`);
      if (!(same >= SAME_SCENE) && !goals.otherScene) faults.push(`${name} did not draw the same ${title}.`);
      for (const key of count === 20_000 ? ['main', 'whole'] : [])
        faults.push(
          ...missed(`${title}: the ${key} time of ${name} over ours`, result[key] / ours[key], { least: goals[key] }),
        );
      return [
        name,
        time('main', 2),
        time('emptied', 2),
        time('whole', 0),
        draws,
        Math.round(gzipped / 1024),
        goals.otherScene ? '' : `${(same * 100).toFixed(1)}%`,
      ];
    });
    printTable(
      `${(count * multiple).toLocaleString('en')} ${title}. In brackets: times Windhover's.`,
      [
        'Contender',
        'Main thread, ms',
        'Draws emptied, ms',
        'Whole frame, ms',
        'Draw calls',
        'Bundle, KB gzip',
        'Same pixels',
      ],
      cells,
    );
  }
  return faults;
}
