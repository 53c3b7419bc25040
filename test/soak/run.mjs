// npm run soak -- [--minutes N] [scene.ts...] runs wallpapers as fast as they go, and fails unless their memory stays flat.
import { basename, dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { build } from 'esbuild';
import { launchBrowser } from '../../dist/cli/browser/launch.js';
import { LOADERS } from '../../dist/cli/server/bundle.js';

const path = (relative) => fileURLToPath(new URL(relative, import.meta.url));

/** The first half warms up, and has a context loss in each round. The second has none until its last, since one would hide a leak. */
const LEAST_ROUNDS = 2;

/** Bytes that the heap may gain, since compiled code goes on growing a little. */
const HEAP_SLACK = 400_000;

const { values, positionals } = parseArgs({
  options: { minutes: { type: 'string', default: '5' } },
  allowPositionals: true,
});
const scenes =
  positionals.length > 0
    ? positionals
    : ['aurora', 'koi', 'spectrum'].map((name) => path(`../../demos/${name}/scene.ts`));
const half = (Number(values.minutes) * 60_000) / scenes.length / 2;
if (!(half >= 0)) throw new Error(`--minutes must be a number, but is ${values.minutes}.`);

async function soak(browser, scene) {
  const { outputFiles } = await build({
    stdin: {
      contents: `import { soak } from './page.js'; import scene from ${JSON.stringify(resolve(scene))}; window.round = soak(scene);`,
      resolveDir: path('.'),
    },
    alias: { windhover: path('../../dist/index.js') },
    loader: LOADERS,
    bundle: true,
    write: false,
    logLevel: 'error',
  });
  const page = await browser.newPage();
  await page.addScriptTag({ content: outputFiles[0].text });
  const inspector = await page.context().newCDPSession(page);
  const round = (lose) => page.evaluate(async (options) => (await window.round)(options), { lose });
  const rounds = async (lose, milliseconds) => {
    let last;
    for (let done = 0, end = Date.now() + milliseconds; done < (lose ? 1 : LEAST_ROUNDS) || Date.now() < end; done++)
      last = await round(lose);
    return last;
  };
  const measured = async (state) => {
    for (let i = 0; i < 2; i++) await inspector.send('HeapProfiler.collectGarbage');
    const { usedSize, backingStorageSize = 0 } = await inspector.send('Runtime.getHeapUsage');
    return { ...state, heap: usedSize + backingStorageSize };
  };
  await rounds(true, half);
  const before = await measured(await rounds(false, 0));
  const after = await measured(await rounds(false, half));
  const { seconds, frames, problems } = await round(true);
  await page.close();
  return { before, after, seconds, frames, problems };
}

const megabytes = (bytes) => (bytes / 1e6).toFixed(2);
const browser = await launchBrowser();
const faults = [];
console.log('| Wallpaper | Simulated, minutes | Frames | Heap, MB | GPU, MB |\n| --- | --- | --- | --- | --- |');
try {
  for (const scene of scenes) {
    const name = basename(dirname(resolve(scene)));
    const { before, after, seconds, frames, problems } = await soak(browser, scene);
    const spans = ['heap', 'gpu'].map((key) => `${megabytes(before[key])} to ${megabytes(after[key])}`);
    console.log(`| ${name} | ${(seconds / 60).toFixed(1)} | ${frames} | ${spans.join(' | ')} |`);
    faults.push(...problems.map((problem) => `${name}: ${problem}`));
    if (after.heap > before.heap + HEAP_SLACK) faults.push(`${name}: its heap grew.`);
    // A ring of particles may have settled at another size.
    if (after.gpu > 1.02 * before.gpu) faults.push(`${name}: its GPU memory grew.`);
  }
} finally {
  await browser.close();
}
for (const fault of faults) console.error(fault);
process.exitCode = faults.length > 0 ? 1 : 0;
