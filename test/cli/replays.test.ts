import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { firstDifference } from 'windhover/testing';
import { BIN, folderWith, ROOT, spawnWindhover, startServer, windhover } from '../support/command.js';
import { demo, open, textOf } from '../support/kit.js';
import { eventually, openPage } from '../support/page.js';

const FIXTURE = join(ROOT, 'test/fixtures/replay-1');

/** Plays a scene in `windhover dev` at an uneven frame rate, and returns the file that its button saves. */
async function record(file, query, play) {
  const { url } = await startServer([BIN, 'dev', file, '--port', '0'], ROOT);
  const { page, errors } = await openPage(url + query, { width: 320, height: 200 });
  await eventually(async () => expect(await page.textContent('#stats')).toContain('entities'));
  await page.evaluate(() => {
    setInterval(() => {
      for (const end = Date.now() + 90 * Math.random() ** 3; Date.now() < end; );
    }, 40);
  });
  await play(page);
  const [download] = await Promise.all([page.waitForEvent('download'), page.click('#save')]);
  const saved = join(folderWith(), download.suggestedFilename());
  await download.saveAs(saved);
  await page.close();
  expect(errors).toEqual([]);
  return saved;
}

test('a game played in real time replays to the same hash in a browser, and the same score in Node', async () => {
  const replay = await record(demo('breakout'), '?seed=4', async (page) => {
    await page.keyboard.press('ArrowLeft', { delay: 200 });
    for (let i = 0; i < 6; i++) {
      // One click for each ball: on a slow machine, a fourth could start a new game and wipe the score.
      if (i % 2 === 0) await page.mouse.click(100 + 20 * i, 150);
      await page.mouse.move(250 - 30 * i, 120, { steps: 4 });
      await page.keyboard.press(i % 2 ? 'KeyA' : 'KeyD', { delay: 500 });
      if (i === 2) await page.setViewportSize({ width: 300, height: 240 });
    }
  });
  const [inBrowser, inNode] = await Promise.all(
    [true, false].map((browser) => open(demo('breakout'), { replay, browser, trace: true })),
  );
  await Promise.all([inBrowser.finish(), inNode.finish()]);
  const { hashes, steps, events } = inBrowser.replay;
  expect(events.map(({ type }) => type)).toEqual(expect.arrayContaining(['key', 'pointer', 'resize', 'loaded']));
  expect([firstDifference(await inBrowser.hashes(), hashes), await inBrowser.hash()]).toEqual([
    undefined,
    hashes[steps],
  ]);
  expect(await textOf(inBrowser)).toMatch(/Score [1-9]/);
  expect(await textOf(inNode)).toBe(await textOf(inBrowser));
});

test('so does a scene that sleeps, loads as it runs and changes level', async () => {
  const file = join(FIXTURE, 'scene.ts');
  const replay = await record(file, '?render=on-demand&stride=3', async (page) => {
    for (const key of ['KeyD', 'KeyL', 'Escape', 'Escape', 'KeyN', 'KeyD']) {
      await page.keyboard.press(key, { delay: 100 });
      await page.waitForTimeout(600);
    }
  });
  const scene = await open(file, { replay });
  await scene.finish();
  const { hashes, steps, events, settings } = scene.replay;
  expect(events.map(({ type }) => type)).toEqual(expect.arrayContaining(['sleep', 'loaded', 'level']));
  expect([settings, await scene.hash()]).toEqual([{ stride: '3' }, hashes[steps]]);
});

test('the same scene, seed and replay give the same bytes in 10 runs, half of them with both cores busy', async () => {
  const events = [
    { time: 0.1, type: 'click', x: 100, y: 100 },
    { time: 0.3, type: 'drag', from: [100, 100], to: [200, 100] },
  ];
  const folder = folderWith({ 'a.json': JSON.stringify({ version: 1, size: [240, 136], events }) });
  const render = async (i) => {
    await (i < 5 ? windhover : spawnWindhover)(
      ['render', demo('breakout'), '--input', 'a.json', '--seed', '3', '--time', '0.81', '--out', `${i}.png`],
      folder,
    );
    return readFileSync(join(folder, `${i}.png`), 'base64');
  };
  const pictures = [];
  for (let i = 0; i < 5; i++) pictures.push(await render(i));
  // Five browsers at once keep both cores busy.
  pictures.push(...(await Promise.all([5, 6, 7, 8, 9].map(render))));
  expect([pictures.length, new Set(pictures).size]).toEqual([10, 1]);
});

// Users keep such files, so these stay as they are in every later release.
test.each([
  [
    'recorded',
    '0 level, best 0, luck 245; 86 mouse at 40,100; 87 mouse at 40,100; 95 walked to 21; 128 loaded as 2; ' +
      '0 level, best 0, luck 245; 40 walked to 15; 72 size 700x200',
  ],
  [
    'written',
    '0 level, best 40, luck 529; 46 walked to 30; 61 mouse at 10,20; 62 mouse at 10,20; 91 touch at 30,40; 97 touch at 30,40; ' +
      '121 pen at 0,0; 136 pen at 50,60; 150 size 200x320; 150 stride 5; 161 wheel -120; 173 walked to 40',
  ],
])('a version 1 replay that was %s still plays', async (name, expected) => {
  const scene = await open(join(FIXTURE, 'scene.ts'), { replay: join(FIXTURE, `${name}.replay.json`), browser: false });
  await scene.finish();
  expect(await scene.run((_, { journal }) => journal.join('; '))).toBe(expected);
});
