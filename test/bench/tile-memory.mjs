// What a tile costs in memory: the difference between the large map of the tile race and the small one.
import { judge, printTable } from './report.mjs';

const SIDES = [50, 1000];
const TILES = 3 * (SIDES[1] ** 2 - SIDES[0] ** 2);

/** The heap with its typed arrays, after half a second of scrolling, and our own count of the GPU's bytes. */
async function measure(bench, file, mode) {
  const { page, sample, heap, setUp } = await bench.open(file, 0, mode);
  await sample(500);
  const bytes = (await heap()) + (await page.evaluate(() => window.stats?.().gpuBytes ?? 0));
  await page.close();
  return { bytes, setUp };
}

/** Prints the table, and returns the target if it was missed. */
export async function benchTileMemory(bench) {
  const rows = [];
  for (const [name, file] of [
    ['Windhover', 'windhover-tiles'],
    ['Phaser', 'phaser-tiles'],
  ]) {
    const small = await measure(bench, file, { side: SIDES[0] });
    const large = await measure(bench, file, { side: SIDES[1] });
    rows.push({ name, perTile: (large.bytes - small.bytes) / TILES, setUp: large.setUp });
  }
  printTable(
    'A tile map of 1,000 by 1,000 cells and three layers. Set-up includes making its file.',
    ['Engine', 'Bytes a tile', 'Set-up, ms'],
    rows.map(({ name, perTile, setUp }) => [name, perTile.toFixed(1), setUp.toFixed(0)]),
  );
  return judge('tile map memory', [{ label: 'Bytes a tile', figure: rows[0].perTile, most: 8 }]);
}
