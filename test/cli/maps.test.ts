import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { resolveTarget } from '../../cli/base/target.js';
import { BIN, folderWith, readPng, solidPng, startServer, windhover } from '../support/command.js';
import { eventually, openPage } from '../support/page.js';
import { objectLayer, tiledMap } from '../support/tiled.js';

const [RED, CLEAR] = [
  [255, 0, 0, 255],
  [0, 0, 0, 0],
];

/** A row of cells, with a tile in the first and the last, and a tile object in the second. */
function project(width, image = '..\\tilesets\\red.png') {
  const data = Array.from({ length: width }, (_, x) => Number(x === 0 || x === width - 1));
  const layers = [{ name: 'ground', data }, objectLayer('things', [{ gid: 1, x: 16, y: 16 }])];
  return folderWith({
    'game/maps/level #1.tmj': JSON.stringify(
      tiledMap(width, 1, layers, { backgroundcolor: '#0000ff', tileset: { image } }),
    ),
    'game/tilesets/red.png': solidPng(RED, 16),
    'outside.png': solidPng(RED, 16),
  });
}

test('a map is drawn whole at one pixel a texel, in parts if it is wide, with tilesets from beside its folder', async () => {
  const folder = join(project(300), 'game/maps');
  const { stdout, stderr } = await windhover(['render', 'level #1.tmj', '--out', 'a.png'], folder);
  expect([stdout, stderr]).toEqual([
    'Wrote a.png (4800x16).\n',
    expect.stringMatching(/^warning: .* Add --set objects=show/),
  ]);
  const { at } = readPng(join(folder, 'a.png'));
  expect([0, 15, 16, 4783, 4784, 4799].map((x) => at(x, 15))).toEqual([RED, RED, CLEAR, CLEAR, RED, RED]);
  const video = await windhover(['render', 'level #1.tmj', '--out', 'a.gif'], folder);
  expect(video).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/4800x16 pixels, which is too large for a video/),
  });
});

test('with a size it is fitted, and settings show its objects and its background', async () => {
  const folder = project(4);
  const flags = ['--size', '128x64', '--set', 'objects=show', '--set', 'background=true'];
  expect(await windhover(['render', 'game/maps/level #1.tmj', '--out', 'a.png', ...flags], folder)).toMatchObject({
    code: 0,
    stderr: '',
  });
  const { at } = readPng(join(folder, 'a.png'));
  expect([at(0, 16), at(63, 47), at(64, 32), at(0, 15)]).toEqual([RED, RED, [0, 0, 255, 255], [0, 0, 255, 255]]);
});

test('no file outside the root is read, and --root widens or narrows it', async () => {
  const folder = project(1, '../../outside.png');
  const maps = join(folder, 'game/maps');
  const { stderr } = await windhover(['render', 'level #1.tmj', '--out', 'a.png'], maps);
  expect([stderr, readPng(join(maps, 'a.png')).at(0, 0)]).toEqual([
    expect.stringMatching(/outside\.png.*outside the folder that is served.*--root/s),
    CLEAR,
  ]);
  const file = join(maps, 'level #1.tmj');
  expect([(await resolveTarget(file, folder)).folder, (await resolveTarget(file, maps)).folder]).toEqual([
    folder,
    maps,
  ]);
  await expect(resolveTarget(file, join(folder, 'game/tilesets'))).rejects.toThrow(/must be inside the --root folder/);
  await expect(resolveTarget(file, join(folder, 'none'))).rejects.toThrow(/does not exist/);
});

test('dev shows a map with its objects, and serves its root alone', async () => {
  const folder = project(4);
  symlinkSync(folder, join(folder, 'game/up'), 'junction');
  const { url } = await startServer([BIN, 'dev', 'level #1.tmj', '--port', '0'], join(folder, 'game/maps'));
  const { page } = await openPage(url);
  await eventually(async () => expect(readPng(await page.screenshot()).at(190, 195)).toEqual(RED));
  const statuses = ['tilesets/red.png', '..%2Foutside.png', 'up/outside.png'].map(
    async (path) => (await fetch(url + path)).status,
  );
  expect(await Promise.all(statuses)).toEqual([200, 404, 404]);
});
