import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import { checkGolden } from '../../cli/golden/golden.js';
import { Picture } from '../../cli/golden/picture.js';
import { FLAT, folderWith, readPng, sceneText, solidPng } from '../support/command.js';
import { openText } from '../support/kit.js';
import { openPage } from '../support/page.js';
import { legalName } from '../support/platform.js';

/** A report must escape it. */
const NAME = legalName('<b>&amp;.png');

/** The environment of a developer's machine. */
function atHome() {
  const folder = folderWith();
  const report = join(folder, 'report');
  for (const [name, value] of Object.entries({ CI: '', MODE: 'test', WINDHOVER_UPDATE: '', WINDHOVER_REPORT: report }))
    vi.stubEnv(name, value);
  const notices = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => {
    vi.unstubAllEnvs();
    notices.mockRestore();
  });
  return { report, notices, golden: join(folder, 'goldens', NAME) };
}

/** That, and a full-size scene whose entity 2 is a dim speck. */
async function setUp() {
  const home = atHome();
  const scene = await openText(sceneText(`${FLAT} square(300, 200, 2, '#282828');`, "background: '#202020',"));
  return { scene, ...home };
}

test('one missing speck fails, with three pictures and a report that needs no other file', async () => {
  const { scene, report, golden } = await setUp();
  await scene.expectGolden(golden);
  const before = readFileSync(golden);
  await scene.run((world) => world.despawn(2));
  await expect(scene.expectGolden(golden)).rejects.toThrow(
    /4 pixels differ, by up to 8 of 255, between \(300, 200\) and \(301, 201\)/,
  );
  const picture = (role) =>
    readPng(
      join(
        report,
        readdirSync(report).find((name) => name.endsWith(`.${role}.png`)),
      ),
    );
  expect(['expected', 'actual', 'difference'].map((role) => picture(role).at(300, 200))).toEqual([
    [40, 40, 40, 255],
    [32, 32, 32, 255],
    [255, 0, 0, 255],
  ]);
  expect(readFileSync(golden)).toEqual(before);

  const alone = folderWith({ 'index.html': readFileSync(join(report, 'index.html')) });
  const { page } = await openPage(pathToFileURL(join(alone, 'index.html')).href);
  expect(await page.$$eval('img', (all) => all.map((image) => image.naturalWidth))).toEqual([640, 640, 640]);
  expect(await page.textContent('h2')).toContain(NAME);

  await scene.expectGolden(golden, { pixels: 4 });
  expect(readdirSync(report)).toEqual([]);
});

test('a slight shift of every colour passes, and another size does not', async () => {
  const { scene, golden } = await setUp();
  await scene.expectGolden(golden);
  await scene.run((world) => void Object.assign(world, { background: '#242424' }));
  await scene.expectGolden(golden);
  await expect(scene.expectGolden(golden, { color: 3 })).rejects.toThrow(/230,396 pixels differ/);
  await scene.resize(640, 361);
  await expect(scene.expectGolden(golden, { pixels: 1e6 })).rejects.toThrow(/it is 640x361, and the golden is 640x360/);
});

test('CI never writes a golden unless told to, and no golden is written in silence', async () => {
  const { scene, notices, golden } = await setUp();
  vi.stubEnv('CI', 'true');
  await expect(scene.expectGolden(golden)).rejects.toThrow(/is missing, and CI never writes one/);
  expect(existsSync(golden)).toBe(false);
  vi.stubEnv('WINDHOVER_UPDATE', '1');
  await scene.expectGolden(golden);
  await scene.expectGolden(golden);
  await scene.run((world) => world.despawn(2));
  await scene.expectGolden(golden);
  expect([readPng(golden).at(300, 200), notices.mock.calls.flat()]).toEqual([
    [32, 32, 32, 255],
    [expect.stringMatching(/^Wrote a new golden/), expect.stringMatching(/^Updated the golden/)],
  ]);
  vi.stubEnv('WINDHOVER_UPDATE', '0');
  writeFileSync(golden, 'version https://git-lfs.github.com/spec/v1');
  await expect(scene.expectGolden(golden)).rejects.toThrow(/git lfs pull/);
});

const [RED, GREEN, BLUE] = [
  [255, 0, 0, 255],
  [0, 255, 0, 255],
  [0, 0, 255, 255],
];
const check = (color, golden, options) => checkGolden(new Picture(solidPng(color)), golden, {}, options);

test("a mismatch names Vitest's flag, in the report too, and the flag accepts it", () => {
  const { golden, report } = atHome();
  check(RED, golden);
  expect(() => check(BLUE, golden)).toThrow(/npx vitest run --mode update-goldens.*WINDHOVER_UPDATE=1/);
  expect(readFileSync(join(report, 'index.html'), 'utf8')).toContain('--mode update-goldens');
  vi.stubEnv('MODE', 'update-goldens');
  expect([check(BLUE, golden), readPng(golden).at(0, 0)]).toEqual(['written', BLUE]);
});

test("another platform's golden is skipped with a notice and never written, and one's own must match", () => {
  const { golden, report, notices } = atHome();
  const [linux, windows] = ['linux-x64', 'win32-x64'].map((platform) => ({ madeOn: 'linux-x64', platform }));
  const own = golden.replace(/png$/, 'win32-x64.png');
  check(RED, golden, linux);
  notices.mockClear();
  for (const ci of ['true', '']) {
    vi.stubEnv('CI', ci);
    expect([check(RED, golden, windows), check(BLUE, golden, windows)]).toEqual(['matched', 'skipped']);
  }
  expect([existsSync(own), existsSync(report), notices.mock.calls.length]).toEqual([false, false, 2]);
  expect(notices.mock.calls[0][0]).toContain(
    `Skipped the golden ${golden}, which is from linux-x64: on win32-x64, 4 pixels`,
  );
  for (const strict of [linux, { platform: 'win32-x64' }])
    expect(() => check(BLUE, golden, strict)).toThrow(/does not match/);

  vi.stubEnv('WINDHOVER_UPDATE', '1');
  check(BLUE, golden, windows);
  vi.stubEnv('WINDHOVER_UPDATE', '0 ');
  expect([readPng(golden).at(0, 0), readPng(own).at(0, 0), check(BLUE, golden, windows)]).toEqual([
    RED,
    BLUE,
    'matched',
  ]);
  for (const color of [RED, GREEN]) expect(() => check(color, golden, windows)).toThrow(`does not match ${own}`);
});

test('the kit holds a golden of this platform to the limit, skips that of another, and refuses an unknown one', async () => {
  const { scene, golden, notices } = await setUp();
  const here = `${process.platform}-${process.arch}`;
  const elsewhere = here === 'linux-x64' ? 'darwin-arm64' : 'linux-x64';
  await scene.expectGolden(golden, { platform: here });
  await scene.run((world) => world.despawn(2));
  await expect(scene.expectGolden(golden, { platform: here })).rejects.toThrow(/4 pixels differ/);
  await scene.expectGolden(golden, { platform: elsewhere });
  expect(notices.mock.lastCall[0]).toMatch(/^Skipped the golden/);
  await expect(scene.expectGolden(golden, { platform: 'linux' })).rejects.toThrow(/one of linux-x64/);
});
