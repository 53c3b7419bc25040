// npm run test:browsers -- [word...] opens the demos and the exports in other browsers, and compares their pictures with Chromium's.
// A word is a browser, or part of a page's name.
import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import sharp from 'sharp';
import { BROWSERS, chromium } from './browsers.mjs';
import { DESKTOP_PACKAGES, lacking, openDesktop, until } from './desktop.mjs';
import { listPages, SIZE } from './pages.mjs';

/**
 * Rasterisers place samples, round and shape text in their own ways, so pictures are averaged over square blocks. At most `share`
 * of the blocks may then differ by more than `color`, out of 255, in any channel.
 */
const TOLERANCE = { block: 4, color: 16, share: 0.02 };

const REPORT = join('windhover-report', 'browsers');

const words = process.argv.slice(2);
const named = Object.keys(BROWSERS).filter((name) => words.includes(name));
const browsers = named.length > 0 ? named : Object.keys(BROWSERS);
const missing = lacking([...DESKTOP_PACKAGES, ...browsers.flatMap((name) => BROWSERS[name].packages)]);
if (missing.length > 0) {
  console.error(`This runs on Debian, and lacks some packages:\n  apt-get install ${missing.join(' ')}`);
  process.exit(2);
}

const folder = mkdtempSync(join(tmpdir(), 'windhover-browsers-'));
const endings = [() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 })];
const onEnd = (ending) => endings.push(ending);
async function end(code) {
  while (endings.length > 0) await endings.pop()();
  process.exit(code);
}
for (const signal of ['SIGINT', 'SIGTERM']) process.once(signal, () => end(1));

/** Opens a page, and returns its picture after one second of its own time. It throws unless frames are drawn, and go on, with no error. */
async function visit(browser, page, saveAs) {
  const url = await page.open();
  const state = async () => {
    const now = JSON.parse((await browser.evaluate('JSON.stringify(window.probe && window.probe.state())')) ?? 'null');
    if (now?.address !== url) return null;
    if (now.problems.length > 0) throw new Error(now.problems[0]);
    return now;
  };
  await browser.goto(url);
  await until('It did not run for a second', async () => (await state())?.held);
  const { stats } = await state();
  if (!(stats?.frames > 1 && stats.drawCalls > 0)) throw new Error(`It drew nothing: ${JSON.stringify(stats)}`);
  // The last frame has still to reach the screen.
  await sleep(500);
  const picture = await sharp(await browser.screenshot())
    .extract({ left: 0, top: 0, ...SIZE })
    .removeAlpha()
    .toBuffer();
  await sharp(picture).toFile(join(REPORT, saveAs));
  await browser.evaluate('window.probe.release()');
  await until('Its frames did not go on', async () => (await state()).stats?.frames > stats.frames + 1);
  return sharp(picture).raw().toBuffer();
}

/** The share of the blocks that differ. */
function difference(a, b) {
  const { block, color } = TOLERANCE;
  const across = SIZE.width / block;
  const sums = new Int32Array(a.length / block ** 2);
  for (let i = 0; i < a.length; i++) {
    const [x, y] = [Math.floor(i / 3) % SIZE.width, Math.floor(i / 3 / SIZE.width)];
    sums[(Math.floor(y / block) * across + Math.floor(x / block)) * 3 + (i % 3)] += a[i] - b[i];
  }
  let differing = 0;
  for (let i = 0; i < sums.length; i += 3)
    if (sums.subarray(i, i + 3).some((sum) => Math.abs(sum) > color * block ** 2)) differing++;
  return differing / (sums.length / 3);
}

async function run() {
  const phrases = words.filter((word) => !named.includes(word));
  const pages = listPages(folder, onEnd).filter(
    ({ name }) => phrases.length === 0 || phrases.some((phrase) => name.includes(phrase)),
  );
  if (pages.length === 0) throw new Error(`No browser or page is called ${phrases.join(' or ')}.`);
  mkdirSync(REPORT, { recursive: true });
  const references = new Map();
  const reference = await chromium();
  onEnd(reference.close);
  for (const page of pages) {
    const picture = await visit(reference, page, `${page.name}.chromium.png`).catch((error) => {
      throw new Error(`${page.name} fails in Chromium itself: ${error.message}`);
    });
    // Else a browser that drew only the background would pass.
    if (difference(picture, Buffer.alloc(picture.length, picture.subarray(0, 3))) <= TOLERANCE.share)
      throw new Error(`${page.name} shows too little to compare.`);
    references.set(page, picture);
    await reference.goto('about:blank');
  }

  const desktop = await openDesktop(folder, onEnd);
  const counts = { passed: 0, failed: 0 };
  for (const name of browsers) {
    const browser = await BROWSERS[name].open(desktop);
    console.log(`\n${name}: ${await browser.evaluate('navigator.userAgent')}`);
    for (const page of pages.filter(({ isExport }) => isExport || !BROWSERS[name].exportsOnly)) {
      const { passed, note } = await visit(browser, page, `${page.name}.${name}.png`).then(
        (picture) => {
          const share = difference(picture, references.get(page));
          return { passed: share <= TOLERANCE.share, note: `${(100 * share).toFixed(2)}% of its blocks differ` };
        },
        (error) => ({ passed: false, note: error.message }),
      );
      counts[passed ? 'passed' : 'failed']++;
      console.log(`  ${passed ? 'ok  ' : 'FAIL'} ${page.name.padEnd(30)} ${note}`);
    }
    await browser.close();
  }
  console.log(`\nThe pictures are in ${REPORT}.\n${counts.passed} passed, ${counts.failed} failed`);
  return counts.failed === 0 && counts.passed > 0;
}

const passed = await run().catch((error) => console.error(error.message));
await end(passed ? 0 : 1);
