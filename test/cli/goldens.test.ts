import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test, vi } from 'vitest';
import { FLAT, folderWith, readPng, sceneText } from '../support/command.js';
import { openText } from '../support/kit.js';
import { openPage } from '../support/page.js';

/** A full-size scene whose entity 2 is a dim speck, and the environment of a developer's machine. */
async function setUp() {
  const folder = folderWith();
  const report = join(folder, 'report');
  for (const [name, value] of Object.entries({ CI: '', WINDHOVER_UPDATE: '', WINDHOVER_REPORT: report }))
    vi.stubEnv(name, value);
  const notices = vi.spyOn(console, 'error').mockImplementation(() => {});
  onTestFinished(() => {
    vi.unstubAllEnvs();
    notices.mockRestore();
  });
  const scene = await openText(sceneText(`${FLAT} square(300, 200, 2, '#282828');`, "background: '#202020',"));
  return { scene, report, notices, golden: join(folder, 'goldens/<b>&.png') };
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
  expect(await page.textContent('h2')).toMatch(/<b>&.png$/);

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
