// Runs the races of workloads.mjs: contenders take turns, and are checked to have done the same work.
import { sameHits, samePixels } from './agreement.mjs';
import { median } from './median.mjs';
import { judge, nameIn, printTable, thousands } from './report.mjs';
import { RACES } from './workloads.mjs';

/** The count that the targets are set for. */
export const COUNT = 20_000;

/** Contenders drew the same scene if this share of the pixels that either covered was covered by both. */
const SAME_SCENE = 0.95;

/** How many turns of each kind a contender takes, and how long one is. */
const FULL = { warmUp: 6, timed: 12, emptied: 6, milliseconds: 500, rehearse: true };
const QUICK = { warmUp: 3, timed: 4, emptied: 2, milliseconds: 400, rehearse: false };

const MEASURES = {
  rays: 'Rays alone',
  main: 'Main thread',
  mean: 'Main thread, mean',
  emptied: 'Draws emptied',
  whole: 'Whole frame',
  draws: 'Draw calls',
};

/** Times the contenders in turns, and returns the medians of each one's frames after the warm-up. */
async function takeTurns(bench, rows, count, turns, rehearsed) {
  const entries = [];
  for (const row of rows)
    entries.push({ row, samples: [], emptied: [], ...(await bench.open(row.file, count, row.mode, row.checkout)) });
  for (let round = -turns.warmUp; round < turns.timed; round++) {
    for (const { page, sample, samples } of entries) {
      if (rehearsed && turns.rehearse && round === -2) await page.evaluate(() => window.rehearse());
      const taken = await sample(turns.milliseconds);
      if (round >= 0) samples.push(...taken);
    }
  }
  // Caches go cold while the rasteriser takes half a second over a frame. With draws emptied, frames follow as closely as on a GPU.
  for (const { page } of entries) await page.evaluate(() => window.emptyDraws());
  for (let round = 0; round < turns.emptied; round++)
    for (const { sample, emptied } of entries) emptied.push(...(await sample(turns.milliseconds)));
  return Promise.all(
    entries.map(async ({ row, page, samples, emptied, gzipped }) => {
      const work = await page.evaluate(() => ({ covered: window.covered, hits: window.hits }));
      await page.close();
      const middle = (key, of = samples) => median(of.map((sample) => sample[key]));
      const times = {
        rays: middle('rays'),
        main: middle('main'),
        mean: samples.reduce((sum, { main }) => sum + main, 0) / samples.length,
        emptied: middle('main', emptied),
        whole: middle('whole'),
      };
      return { ...row, ...work, ...times, gzipped, draws: middle('draws') };
    }),
  );
}

/** The rows that are `wanted`, with the race's first and those that their goals compare them with; then ours again, in `against`. */
function pickRows({ title, rows, goals }, { wanted, against }) {
  const named = Object.keys(rows).filter((key) => wanted(`${title} ${rows[key].name}`));
  if (named.length === 0) return [];
  const isNeeded = (key) => named.includes(key) || goals.some(({ row, over }) => over === key && named.includes(row));
  const picked = Object.entries(rows).flatMap(([key, row], i) => (i === 0 || isNeeded(key) ? { key, ...row } : []));
  const ours = against ? picked.filter(({ file }) => file.startsWith('windhover')) : [];
  return [
    ...picked,
    ...ours.map(({ key, ...row }) => ({ ...row, name: nameIn(row.name, against), checkout: against })),
  ];
}

function printResults(title, results, means) {
  const [first] = results;
  const percent = (share) => (share === undefined ? '' : `${(share * 100).toFixed(1)}%`);
  const time = (key, digits) => [
    `${MEASURES[key]}, ms`,
    (result) => result[key].toFixed(digits) + (result === first ? '' : ` (${(result[key] / first[key]).toFixed(1)}x)`),
  ];
  const columns = [
    ['Contender', ({ name }) => name],
    first.hits && time('rays', 2),
    time('main', 2),
    means && time('mean', 2),
    time('emptied', 2),
    time('whole', 0),
    [MEASURES.draws, ({ draws }) => draws],
    ['Bundle, KB gzip', ({ gzipped }) => Math.round(gzipped / 1024)],
    ['Same pixels', ({ pixelShare }) => percent(pixelShare)],
    first.hits && ['Same hits', ({ hitShare }) => percent(hitShare)],
  ].filter(Boolean);
  printTable(
    `${title}. In brackets: times the first row.`,
    columns.map(([heading]) => heading),
    results.map((result) => columns.map(([, cell]) => cell(result))),
  );
}

/** The goals whose rows were run, each with its figure. */
function figuresOf(goals, results) {
  return goals.flatMap((goal) => {
    const [row, over] = [goal.row, goal.over].map((wanted) => results.find(({ key }) => key && key === wanted));
    if (!row || (goal.over && !over)) return [];
    const label = `${MEASURES[goal.measure]}: ${row.name}${over ? ` / ${over.name}` : ''}`;
    return { ...goal, label, figure: row[goal.measure] / (over ? over[goal.measure] : 1) };
  });
}

/** Runs the rows that are wanted, and returns what went wrong. */
export async function benchRaces(bench, options) {
  const faults = [];
  for (const race of RACES) {
    const { title, goals, multiple = 1, rehearsed = false, square = 1 } = race;
    const rows = pickRows(race, options);
    if (rows.length === 0) continue;
    const count = Math.ceil(options.count * multiple);
    const timed = await takeTurns(bench, rows, count, options.quick ? QUICK : FULL, rehearsed);
    const results = timed.map((result) => ({
      ...result,
      pixelShare: result.otherScene ? undefined : samePixels(timed[0].covered, result.covered, square),
      hitShare: result.hits && sameHits(timed[0].hits, result.hits),
    }));
    printResults(`${thousands(count)} ${title}`, results, race.means);
    for (const { name, otherScene, pixelShare, hits, hitShare } of results) {
      if (!otherScene && !(pixelShare >= SAME_SCENE)) faults.push(`${name} did not draw the same ${title}.`);
      if (hits && hitShare !== 1) faults.push(`${name} did not hit the same ${title}.`);
    }
    if (options.count === COUNT) faults.push(...judge(title, figuresOf(goals, results)));
  }
  return faults;
}
