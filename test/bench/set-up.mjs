// The time and memory that it takes to set the spinning cubes up. Every turn has a fresh page, so no code is warm.
import { median } from './median.mjs';
import { COUNT } from './races.mjs';
import { judge, nameIn, printTable, thousands } from './report.mjs';

const MEASURES = { setUp: 'Set-up, ms', shown: 'With the first frame, ms', megabytes: 'Memory, MB' };

/** Both spans start before the context is made. The second takes in whatever an engine puts off until it draws. */
async function measure(bench, { file, mode, checkout }, count) {
  const { page, sample, heap, setUp } = await bench.open(file, count, mode, checkout);
  const [first] = await sample(0);
  const megabytes = (await heap()) / 2 ** 20;
  await page.close();
  return { setUp, shown: setUp + first.whole, megabytes };
}

/** Prints the table, and returns the targets that were missed. */
export async function benchSetUp(bench, { count, quick, against }) {
  const rows = [
    { name: 'Windhover', file: 'windhover', mode: 'set' },
    { name: 'three.js', file: 'three', mode: 'plain' },
  ];
  if (against) rows.push({ ...rows[0], name: nameIn('Windhover', against), checkout: against });
  const turns = rows.map(() => []);
  for (let round = 0; round < (quick ? 3 : 7); round++)
    for (const [i, row] of rows.entries()) turns[i].push(await measure(bench, row, count));
  const middle = (i, key) => median(turns[i].map((turn) => turn[key]));
  printTable(
    `Setting up ${thousands(count)} cubes. Memory is the heap and its typed arrays, after two frames.`,
    ['Engine', ...Object.values(MEASURES)],
    rows.map(({ name }, i) => [name, ...Object.keys(MEASURES).map((key) => middle(i, key).toFixed(1))]),
  );
  const goals = Object.entries(MEASURES).map(([key, heading]) => ({
    label: `${heading}: three.js / Windhover`,
    figure: middle(1, key) / middle(0, key),
    least: 1,
  }));
  return count === COUNT ? judge('setting up', goals) : [];
}
