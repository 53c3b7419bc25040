import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, onTestFinished, test } from 'vitest';
import { folderWith, readPng, sceneText, solidPng, windhover } from '../support/command.js';
import { eventually, openPage } from '../support/page.js';

const [TILE, NOISE] = [solidPng([0, 255, 0, 255]), Buffer.alloc(300_000, 'level data')];
const LEVEL = JSON.stringify({ name: 'A cave that is named once é' });

/** Green; Space makes it red, and X makes it fail. While `window.gate` is pending, so is its set-up. */
const FILES = {
  'assets/a.bin': NOISE,
  'assets/tile.png': TILE,
  'assets/level.json': LEVEL,
  'scene.ts': `import tile from './assets/tile.png';
    import level, { name } from './assets/level.json';
    if (location.search === '?broken') throw new Error('No such level');
    ${sceneText(
      `const image = Object.assign(new Image(), { src: tile });
      await Promise.all([W.loadTexture(tile), image.decode(), globalThis.gate]);
      globalThis.seen = [image.width, level.name, name];
      world.spawn(W.Camera());
      world.storage.set('best', 1);
      world.addSystem('step', function play({ input }) {
        if (input.pressed('Space')) world.background = 'red';
        if (input.pressed('KeyX')) throw new Error('<img src=x> is no floor');
      });`,
      "background: 'lime',",
    )}`,
};

let exporting = null;
const game = () =>
  (exporting ??= (async () => {
    const folder = folderWith(FILES);
    const result = await windhover(['export', 'scene.ts', '--out', 'a.html', '--time', '0.1'], folder);
    expect(result).toMatchObject({ code: 0, stderr: '', stdout: expect.stringContaining('as a game') });
    return readFileSync(join(folder, 'a.html'), 'utf8');
  })());

const asFile = (html) => pathToFileURL(join(folderWith({ 'index.html': html }), 'index.html')).href;

async function serving(answer) {
  const server = createServer((_, response) => answer(response.writeHead(200, { 'content-type': 'text/html' })));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  onTestFinished(() => server.close().closeAllConnections());
  return `http://127.0.0.1:${server.address().port}/`;
}

test('a file that is imported from assets/ is in the page once, and is still a URL that an element can use', async () => {
  const html = await game();
  const count = (text) => html.split(text).length - 1;
  expect([TILE, Buffer.from(LEVEL)].map((bytes) => count(bytes.toString('base64')))).toEqual([1, 1]);
  expect([count('A cave that'), count('data:image/jpeg;base64,/9j/')]).toEqual([0, 1]);
  const { page } = await openPage(asFile(html));
  const { name } = JSON.parse(LEVEL);
  await eventually(async () => expect(await page.evaluate('globalThis.seen')).toEqual([2, name, name]));
});

test('a game has every pixel of a large screen, and stops to show an error, also one in its module', async () => {
  const url = asFile(await game());
  const { page } = await openPage(url, { width: 2560, height: 1000 });
  await page.waitForFunction('windhover.stats.frames > 0');
  expect(await page.evaluate('[document.querySelector("canvas").width]')).toEqual([2560]);
  await page.setViewportSize({ width: 400, height: 300 });
  await page.keyboard.press('x');
  expect(await page.getByRole('alert').textContent()).toMatch(/play.*<img src=x> is no floor/s);
  expect(await page.locator('img').count()).toBe(0);
  await page.goto(`${url}?broken`);
  expect(await page.getByRole('alert').textContent()).toContain('No such level');
  expect(await page.getByRole('progressbar').isVisible()).toBe(false);
});

test('a bar fills while the page downloads, stays while the scene is set up, and then goes', async () => {
  const html = await game();
  let finish = null;
  const url = await serving((response) => {
    const half = html.indexOf('<script>');
    response.write(html.slice(0, half));
    finish = () => response.end(html.slice(half));
  });
  const { page, shows } = await openPage('about:blank');
  await page.addInitScript('window.gate = new Promise((resolve) => (window.open = resolve))');
  await page.goto(url, { waitUntil: 'commit' });
  // The bar is the middle half of the page's width.
  const filled = async () => {
    const picture = readPng(await page.screenshot());
    return Array.from({ length: 200 }, (_, x) => picture.at(100 + x, 259)).filter(([red]) => red > 200).length / 200;
  };
  const shareOfAssets = NOISE.length / (html.length * 0.75);
  await eventually(async () => expect(await filled()).toBeCloseTo(0.8 * shareOfAssets, 0.7));
  finish();
  await eventually(async () => expect(await filled()).toBeGreaterThan(0.8));
  await page.evaluate('open()');
  await shows([0, 255, 0, 255]);
  await page.getByRole('progressbar').waitFor({ state: 'hidden' });
});

test.each([
  ['of another origin', ''],
  ['that is refused storage', 'sandbox="allow-scripts"'],
])('in an iframe %s, a click gives a game the keys, which do not scroll the page round it', async (_, attribute) => {
  const html = await game();
  const inner = await serving((response) => response.end(html));
  const outer = await serving((response) =>
    response.end(
      `<body style="height: 3000px"><iframe ${attribute} src="${inner}?v=123" width="360" height="260"></iframe>`,
    ),
  );
  const { page, shows, errors } = await openPage(outer);
  await shows([0, 255, 0, 255]);
  await page.frames()[1].waitForFunction('windhover.stats.frames > 1');
  await page.mouse.click(200, 150);
  await page.keyboard.press('Space');
  await shows([255, 0, 0, 255]);
  expect([await page.evaluate('scrollY'), errors]).toEqual([0, []]);
});

test('the poster shows where scripts are off, or this one cannot be parsed', async () => {
  const html = await game();
  for (const unrunnable of [html.replace('<script>', '<script type="off">'), html.replace('<script>', '<script>@')]) {
    const { page } = await openPage(asFile(unrunnable));
    const coarse = async () =>
      readPng(await page.screenshot())
        .at(200, 100)
        .map((byte) => byte >> 3);
    await eventually(async () => expect(await coarse()).toEqual([0, 31, 0, 31]));
  }
});

test('where the methods that came after Chromium 87 are missing, it runs, and its own give the same answers', async () => {
  const answers = () => {
    const results = [[3, 1, 2], Int8Array.of(3, 1, 2), []].flatMap((list) => [
      ...[-4, -1, 0.5, 3].map((index) => list.at(index)),
      ...[1, 9].flatMap((least) => [list.findLast((n) => n > least), list.findLastIndex((n) => n > least)]),
      ...[list.toReversed(), list.toSorted(), list.length ? list.with(-1, 7) : [], list].map(String),
    ]);
    const pen = new OffscreenCanvas(40, 40).getContext('2d');
    pen.roundRect(2, 2, 36, 20, [30, 4]);
    const inside = Array.from({ length: 200 }, (_, i) =>
      pen.isPointInPath(2 * (i % 20) + 0.7, 2.5 * Math.floor(i / 20) + 0.7),
    );
    const own = ['a', 'toString'].map((key) => Object.hasOwn({ a: 1 }, key));
    const [controller, heard] = [new AbortController(), []];
    addEventListener('ping', () => heard.push(controller.signal.aborted), { signal: controller.signal });
    for (const _ of [1, 2]) {
      dispatchEvent(new Event('ping'));
      controller.abort('why');
    }
    return [results, inside, own, heard, controller.signal.reason, 'ab'.at(-1), [1, 2, 3].toSpliced(1, 1, 8, 9)];
  };
  const { page, shows, errors } = await openPage('about:blank');
  const expected = await page.evaluate(answers);
  await page.addInitScript(() => {
    const lists = [Array.prototype, Object.getPrototypeOf(Int8Array.prototype), String.prototype];
    const others = [Object, window, AbortSignal.prototype, OffscreenCanvasRenderingContext2D.prototype];
    const names = 'at findLast findLastIndex toReversed toSorted toSpliced with hasOwn roundRect reportError reason';
    for (const owner of [...lists, ...others]) for (const name of names.split(' ')) delete owner[name];
    const { addEventListener: add } = EventTarget.prototype;
    EventTarget.prototype.addEventListener = function (type, listener, options) {
      add.call(this ?? window, type, listener, options?.signal ? { ...options, signal: undefined } : options);
    };
  });
  await page.goto(asFile(await game()));
  await page.waitForFunction('windhover.stats.frames > 1');
  await page.keyboard.press('Space');
  await shows([255, 0, 0, 255]);
  expect([await page.evaluate(answers), errors]).toEqual([expected, []]);
});

test('where the 2D canvas lacks the newer colour syntaxes, they are converted to the colours that a browser gives', async () => {
  const painted = () =>
    ['oklch(0.7 0.1 200)', 'oklab(0.6 0.1 -0.05)', 'hwb(40 10% 20%)', 'color(srgb-linear 0.5 0.2 0.1)'].map((color) => {
      const context = new OffscreenCanvas(2, 1).getContext('2d');
      const gradient = context.createLinearGradient(0, 0, 2, 0);
      gradient.addColorStop(0, color);
      context.fillStyle = gradient;
      context.fillRect(0, 0, 1, 1);
      context.fillStyle = color;
      context.fillStyle = 'oklch(nonsense)';
      context.fillRect(1, 0, 1, 1);
      return { style: context.fillStyle, bytes: [...context.getImageData(0, 0, 2, 1).data] };
    });
  const { page } = await openPage('about:blank');
  const expected = await page.evaluate(painted);
  await page.addInitScript(() => Object.assign(CSS, { supports: () => false }));
  await page.goto(asFile(await game()));
  for (const [i, { style, bytes }] of (await page.evaluate(painted)).entries()) {
    expect(style).toMatch(/^#/);
    for (const [at, byte] of bytes.entries()) expect(Math.abs(byte - expected[i].bytes[at])).toBeLessThanOrEqual(1);
  }
});
