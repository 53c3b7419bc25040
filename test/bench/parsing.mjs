// Times reading a large OBJ file beside three.js's OBJLoader. Each reading has a process of its own, for its peak memory.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { median } from './median.mjs';

const SELF = fileURLToPath(import.meta.url);

/** Each gives a function from a path to the number of triangles there. */
const READERS = {
  async windhover() {
    const { loadModel } = await import('../../dist/index.js');
    return async (path) => (await loadModel(path)).triangles;
  },
  async three() {
    const { OBJLoader } = await import('three/addons/loaders/OBJLoader.js');
    return (path) =>
      new OBJLoader().parse(readFileSync(path, 'utf8')).children[0].geometry.attributes.position.count / 3;
  },
};

/** Hills on a grid, with a position, a normal and texture coordinates for each corner. */
function hills(columns, rows) {
  const lines = [];
  const add = (keyword, ...numbers) => lines.push(`${keyword} ${numbers.map((number) => number.toFixed(6)).join(' ')}`);
  for (let y = 0; y <= rows; y++) {
    for (let x = 0; x <= columns; x++) {
      add('v', x / 10, Math.sin(x / 9) * Math.cos(y / 7), y / 10);
      add('vt', x / columns, y / rows);
      add('vn', Math.sin(x / 9), Math.cos(x / 9), 0);
    }
  }
  const face = (...corners) => lines.push(`f ${corners.map((i) => `${i}/${i}/${i}`).join(' ')}`);
  for (let cell = 0; cell < columns * rows; cell++) {
    const first = cell + Math.floor(cell / columns) + 1;
    face(first, first + columns + 1, first + 1);
    face(first + 1, first + columns + 1, first + columns + 2);
  }
  return lines.join('\n');
}

/** Prints the table, and returns the targets that were missed. */
export function benchParsing() {
  const folder = mkdtempSync(join(tmpdir(), 'windhover-bench-'));
  const rows = [
    { name: 'Windhover, 1,000,000 triangles', reader: 'windhover', triangles: 1e6 },
    { name: "three.js's OBJLoader, the same", reader: 'three', triangles: 1e6 },
    { name: 'Windhover, 100,000 triangles', reader: 'windhover', triangles: 1e5 },
  ];
  try {
    for (const triangles of [1e6, 1e5]) writeFileSync(join(folder, `${triangles}.obj`), hills(500, triangles / 1000));
    const read = ({ reader, triangles }) =>
      JSON.parse(execFileSync(process.execPath, [SELF, reader, join(folder, `${triangles}.obj`)]));
    const rounds = [0, 1, 2].map(() => rows.map(read));
    const middle = (key) => rows.map((_, i) => median(rounds.map((round) => round[i][key])));
    const [times, peaks, counts] = ['milliseconds', 'megabytes', 'triangles'].map(middle);
    console.log('\nReading an OBJ file, in Node. In brackets: times the first row.\n');
    console.log('| Reader | Time, ms | Peak memory, MB |\n| --- | --- | --- |');
    const cell = (all, i) => `${all[i].toFixed(0)} (${(all[i] / all[0]).toFixed(2)}x)`;
    for (const [i, { name }] of rows.entries()) console.log(`| ${name} | ${cell(times, i)} | ${cell(peaks, i)} |`);
    return [
      rows.some(({ triangles }, i) => counts[i] !== triangles) && 'The readers did not find the same triangles.',
      times[1] < 2 * times[0] && 'Missed: OBJLoader should take twice our time.',
      peaks[1] <= peaks[0] && 'Missed: OBJLoader should take more memory than we do.',
      times[0] > 12 * times[2] && 'Missed: ten times the triangles should take at most 12 times as long.',
    ].filter(Boolean);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

if (process.argv[1] === SELF) {
  const read = await READERS[process.argv[2]]();
  const began = performance.now();
  const triangles = await read(process.argv[3]);
  const megabytes = process.resourceUsage().maxRSS / 1024;
  console.log(JSON.stringify({ milliseconds: performance.now() - began, megabytes, triangles }));
}
