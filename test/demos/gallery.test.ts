import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ROOT, readPng, startServer } from '../support/command.js';
import { puppet } from '../support/gltf.js';
import { DEMOS } from '../support/kit.js';
import { eventually, openPage } from '../support/page.js';

async function openGallery(path = '') {
  const { url } = await startServer(['scripts/start.mjs'], ROOT);
  const opened = await openPage(url + path, { width: 480, height: 640 });
  const stat = async (name) => Number((await opened.page.textContent(`[data-stat=${name}]`)).replaceAll(',', ''));
  return { ...opened, stat };
}

test('every demo has a card with a thumbnail, and a page that runs it beside its source', async () => {
  const { page, errors, stat } = await openGallery();
  const cards = await page.$$eval('.card', (all) =>
    all.map((card) => [card.getAttribute('href'), card.querySelector('img').naturalWidth]),
  );
  expect(cards.sort()).toEqual(DEMOS.map((name) => [`${name}/`, 800]));
  const index = page.url();
  await page.setViewportSize({ width: 240, height: 400 });
  // Each page draws its first frame at once. The software rasteriser would take seconds over any more.
  await page.addInitScript('requestAnimationFrame = () => 0');
  for (const name of DEMOS) {
    await page.goto(`${index}${name}/?fish=3`);
    await eventually(async () => expect(await stat('drawCalls')).toBeGreaterThan(0));
    expect(await page.textContent('.source pre')).toBe(readFileSync(join(ROOT, 'demos', name, 'scene.ts'), 'utf8'));
    if (name === 'swarm') expect([(await stat('visible')) > 20_000, await stat('drawCalls')]).toEqual([true, 1]);
    if (name === 'koi') expect(await page.inputValue('.windhover-settings [name=fish]')).toBe('3');
    expect([await page.textContent('.notice'), errors]).toEqual(['', []]);
  }
});

test('the viewer shows each kind of file that is dropped, and keeps one when the next is broken', async () => {
  const { page, stat } = await openGallery('viewer/');
  await eventually(async () => expect(await stat('triangles')).toBeGreaterThan(100));
  const drop = (files) =>
    page.evaluate((given) => {
      const dataTransfer = new DataTransfer();
      for (const [name, content] of Object.entries(given))
        dataTransfer.items.add(new File([Array.isArray(content) ? new Uint8Array(content) : content], name));
      document.querySelector('canvas').dispatchEvent(new DragEvent('drop', { dataTransfer, bubbles: true }));
    }, files);
  await drop({
    'a.mtl': 'newmtl m\nmap_Kd <b>.png',
    'a.obj': 'mtllib a.mtl\nusemtl m\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3',
  });
  await eventually(async () => expect(await stat('triangles')).toBe(1));
  expect(await page.textContent('[role=status]')).toContain('Cannot load <b>.png');
  await drop({ 'b.obj': 'v 0 0 0\nf 1 2 3' });
  await eventually(async () => expect(await page.textContent('[role=status]')).toContain('b.obj:2'));
  expect(await stat('triangles')).toBe(1);

  const says = (text) => eventually(async () => expect(await page.textContent('[role=status]')).toContain(text));
  const shows = (color, y) =>
    eventually(async () => {
      const picture = readPng(await page.locator('canvas').screenshot());
      expect(picture.at(picture.width >> 1, Math.floor(picture.height * y))).toEqual(color);
    });
  await drop({ 'c.glb': [...(await puppet().bytes())] });
  await says('Playing lean');
  await page.keyboard.press('Space');
  await says('Playing swell');
  await drop({
    'd.json': JSON.stringify({ frames: { a: { frame: { x: 0, y: 0, w: 4, h: 4 } } }, meta: { image: 'd.svg' } }),
    'd.svg':
      '<svg xmlns="http://www.w3.org/2000/svg" width="4" height="4"><rect width="4" height="4" fill="red"/></svg>',
  });
  await shows([255, 0, 0, 255], 0.5);
  await drop({
    'e.hdr': [...Buffer.from('#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y 1 +X 2\n'), 0, 200, 0, 129, 0, 200, 0, 129],
  });
  await eventually(async () => expect(await stat('drawCalls')).toBe(2));
  await says('Frames: 1');
});

test("the filters demo's shader can be edited, and says where it is wrong", async () => {
  const { page } = await openGallery('filters/');
  await page.fill('#editor textarea', 'void mainImage(out vec4 color, vec2 at) {\n<b>\n}');
  await eventually(async () => expect(await page.textContent('#editor pre')).toMatch(/line 2.*<b>/s));
});

test('the benchmark page runs each workload, and fills its table', async () => {
  const { page, errors } = await openGallery('benchmark/');
  // Its spans then pass in a few frames.
  await page.evaluate('{ const now = performance.now.bind(performance); performance.now = () => 20 * now(); }');
  await page.selectOption('select', '2000');
  await page.click('button');
  await page.waitForSelector('button:enabled');
  const rows = await page.$$eval('tbody tr', (all) => all.map((row) => [...row.cells].map((cell) => cell.textContent)));
  expect([rows.map(([, count, time, , draws]) => [count, time > 0, draws]), errors]).toEqual([
    new Array(4).fill(['2,000', true, '1']),
    [],
  ]);
});

test("the README's example is the hello demo", () => {
  expect(readFileSync(join(ROOT, 'README.md'), 'utf8')).toContain(
    readFileSync(join(ROOT, 'demos/hello/scene.ts'), 'utf8'),
  );
});
