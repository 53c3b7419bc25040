// npm run pictures -- [name...] renders the demos' thumbnails, and the manual's pictures from the examples on its pages.
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { ASSETS, EXAMPLES, SIZE, TIME } from '../test/docs/examples.mjs';

const picked = process.argv.slice(2);
const isPicked = ({ name }) => picked.length === 0 || picked.includes(name);

function render(scene, out, size, time) {
  const flags = ['--out', out, '--size', size.join('x'), '--time', String(time)];
  execFileSync(process.execPath, ['dist/cli/bin.js', 'render', scene, ...flags], { stdio: 'inherit' });
}

for (const { name, time } of JSON.parse(readFileSync('demos/gallery/demos.json', 'utf8')).filter(isPicked)) {
  render(`demos/${name}/scene.ts`, `demos/${name}/thumbnail.png`, [800, 450], time);
}

const folder = mkdtempSync(join(tmpdir(), 'windhover-pictures-'));
try {
  for (const [path, bytes] of Object.entries(ASSETS)) {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), bytes);
  }
  for (const { name, code, picture } of EXAMPLES.filter(isPicked)) {
    const scene = join(folder, `${name}.ts`);
    writeFileSync(scene, code);
    render(scene, picture, SIZE, TIME);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
