import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { unzipSync } from 'fflate';
import sharp from 'sharp';
import { expect, test } from 'vitest';
import { folderWith, ROOT, readPng, sceneText, solidPng, windhover } from '../support/command.js';
import { eventually, openPage } from '../support/page.js';

const NASTY = '</script><!--<script>"&\\ é';

/** A quad with a texture on the left, and the letter I on the right. Its state is left in `seen`. */
const FILES = {
  'assets/Quad Ü.obj': 'mtllib quad.mtl\nusemtl m\nv -9 -9 0\nv 0 -9 0\nv 0 9 0\nv -9 9 0\nvt 0 0\nf 1/1 2/1 3/1 4/1',
  'assets/quad.mtl': 'newmtl m\nKd 1 1 1\nmap_Kd maps\\TILE.png',
  'assets/maps/tile.png': solidPng([0, 255, 0, 255]),
  'assets/font.woff2': readFileSync(
    join(ROOT, 'node_modules/@fontsource/fredoka/files/fredoka-latin-500-normal.woff2'),
  ),
  'assets/.secret': 'not for export',
  'scene.ts': `import * as W from 'windhover';
    export default W.defineScene({
      title: ${JSON.stringify(NASTY)},
      plugins: [W.wallpaper({ audio: true }), W.text()],
      settings: {
        skyTint: { type: 'color', label: ${JSON.stringify(NASTY)}, default: '#0000ff' },
        sky_tint: { type: 'boolean', default: true },
        drift: { type: 'number', label: 'Drift', default: 0.5, min: 0, max: 2, step: 0.05 },
        shoal: { type: 'choice', default: 'few', options: ['few', { value: '3', label: 'Many' }] },
        motto: { type: 'text', default: '' },
        photo: { type: 'image', default: 'assets/maps/tile.png' },
      },
      async setup(world) {
        const [source, font] = await Promise.all([W.loadModel('assets/Quad Ü.obj'), W.loadFont('./assets/font.woff2')]);
        world.spawn(W.Transform({ position: [0, 0, 9] }), W.Camera({ projection: 'orthographic' }));
        world.spawn(W.Light({ type: 'ambient' }));
        world.spawn(W.Model({ source }));
        world.spawn(W.Transform({ position: [4, 0, 1] }), W.Text({ text: 'I', font, size: 6, color: 'red' }));
        globalThis.raw = ['a>'.replace(/(?<!--)>/g, 'X'), String.raw\`<!-- <script>\`];
        const info = world.resource(W.Wallpaper);
        world.addSystem('step', ({ settings, input: { pointer, wheel }, time }) => {
          world.background = settings.skyTint;
          const { audio: { bass, treble }, offset, preview } = info;
          globalThis.seen = { ...settings, bass, treble, offset, preview, at: [pointer.x, pointer.y, pointer.down], time: time.elapsed, wheel };
        });
      },
    });`,
};

const SIZE = { width: 160, height: 90 };

async function exported(host, out, flags = []) {
  const folder = folderWith(FILES);
  const result = await windhover(
    ['export', 'scene.ts', '--host', host, '--out', `out/${out}`, '--time', '0.1', ...flags],
    folder,
  );
  expect(result).toMatchObject({ code: 0, stderr: '' });
  return { folder, out: join(folder, 'out', out) };
}

/** Opens a file with nothing beside it. `before` runs in the page first, as a host's own script does. */
async function visit(html, { before = () => {}, query = '' } = {}) {
  const opened = await openPage('about:blank', SIZE);
  const { page } = opened;
  const [url, requests] = [pathToFileURL(join(folderWith({ 'index.html': html }), 'index.html')).href, []];
  page.on('request', (request) => /^(data|blob):/.test(request.url()) || requests.push(request.url()));
  await page.addInitScript(before);
  await page.goto(url + query);
  const sees = (values) => eventually(async () => expect(await page.evaluate('globalThis.seen')).toMatchObject(values));
  const draws = (sky) =>
    eventually(async () => {
      const picture = readPng(await page.screenshot());
      expect([picture.at(40, 45), picture.at(116, 45), picture.at(150, 5)]).toEqual([
        [0, 255, 0, 255],
        [255, 0, 0, 255],
        sky,
      ]);
      expect([requests, opened.errors]).toEqual([[url + query], []]);
    });
  /** Expects no animation frame and no timer to be asked for. */
  const rests = async () => {
    const asked = await page.evaluate(async () => {
      const [calls, wait] = [[], setTimeout.bind(window)];
      const { frames } = window.windhover.stats;
      const real = { setTimeout, setInterval };
      for (const name in real) window[name] = (...values) => calls.push(name) && real[name].apply(window, values);
      await new Promise((resolve) => wait(resolve, 300));
      Object.assign(window, real);
      return [...calls, window.windhover.stats.frames - frames];
    });
    expect(asked).toEqual([0]);
  };
  const moves = async () => {
    const { time } = await page.evaluate('seen');
    await eventually(async () => expect((await page.evaluate('seen')).time).toBeGreaterThan(time));
  };
  return { page, sees, draws, rests, moves };
}

test('html: one file draws a model, its texture and a font from file://, and answers its address and the global', async () => {
  const { out } = await exported('html', 'a.html', ['--set', 'drift=1.5', '--set', `motto=${NASTY}`]);
  const html = readFileSync(out, 'utf8');
  expect([readdirSync(join(out, '..')), html.includes(btoa('not for export'))]).toEqual([['a.html'], false]);
  const { page, sees, draws, rests, moves } = await visit(html, { query: '?skyTint=ffff00&shoal=3&nonsense=1' });
  await draws([255, 255, 0, 255]);
  await sees({ drift: 1.5, motto: NASTY, shoal: '3', preview: false });
  const facts = await page.evaluate(() => [
    document.title,
    [...document.scripts].map(({ type }) => type),
    [...document.fonts].length,
  ]);
  expect([facts, await page.evaluate('raw')]).toEqual([
    [NASTY, [''], 1],
    ['aX', '<!-- <script>'],
  ]);
  const notices = await page.evaluate('licences.content.textContent');
  for (const notice of [
    /windhover .* MIT/,
    /bitecs .* MPL-2.0. Source: \S+\s+Mozilla Public License/,
    /twgl.js\s+Copyright/,
  ])
    expect(notices).toMatch(notice);

  await page.evaluate(() => {
    const { setSettings, setOffsets, touch, setPreview, setAudio } = window.windhover;
    setSettings({ drift: 99, other: 1 });
    setOffsets(1, 0.5, 0.5);
    setOffsets(0.5, 0.5, -1);
    touch('down', 30, 40);
    setPreview(true);
    setInterval(() => setAudio([1, 0]), 30);
    for (const call of [setSettings, setOffsets, touch, setAudio]) call(null);
  });
  await sees({ drift: 2, offset: [1, 0], at: [30, 40, true], preview: true, bass: expect.closeTo(1), treble: 0 });
  await page.evaluate('windhover.setVisible(false)');
  await rests();
  await page.evaluate('windhover.setVisible(true)');
  await moves();

  // As the background of a page with content of its own.
  await page.evaluate(() => {
    window.windhover.touch('up', 30, 40);
    document.head.append(
      Object.assign(document.createElement('style'), { textContent: 'html, body { overflow: visible; height: auto }' }),
    );
    document.body.insertAdjacentHTML(
      'beforeend',
      '<button style="height: 900px; width: 80px" onclick="window.clicked = true"></button>',
    );
  });
  await page.mouse.click(20, 50);
  await page.mouse.move(120, 60);
  await page.mouse.wheel(0, 200);
  await sees({ at: [120, 60, false] });
  await eventually(async () => expect(await page.evaluate('[window.clicked, scrollY]')).toEqual([true, 200]));

  const bare = await visit(html, {
    before: () => Object.assign(HTMLCanvasElement.prototype, { getContext: () => null }),
  });
  await eventually(async () =>
    expect(
      readPng(await bare.page.screenshot())
        .at(40, 45)
        .map((byte) => byte >> 3),
    ).toEqual([0, 31, 0, 31]),
  );
});

test('wallpaper-engine: the manifest declares each setting, and the page takes the calls that its host makes', async () => {
  const { folder, out } = await exported('wallpaper-engine', 'we');
  const read = () => JSON.parse(readFileSync(join(out, 'project.json'), 'utf8'));
  const { general, ...project } = read();
  expect(project).toEqual({ type: 'web', file: 'index.html', title: NASTY, preview: 'preview.jpg' });
  expect(Object.keys(general.properties).join(' ')).toBe('skytint skytint2 drift shoal motto photo fps quality motion');
  expect(general).toMatchObject({
    supportsaudioprocessing: true,
    properties: {
      skytint: { type: 'color', text: NASTY, value: '0 0 1', index: 0, order: 100 },
      skytint2: { type: 'bool', value: true },
      drift: { type: 'slider', value: 0.5, min: 0, max: 2, step: 0.05, fraction: true, precision: 3 },
      shoal: {
        type: 'combo',
        value: 'few',
        options: [
          { label: 'few', value: 'few' },
          { label: 'Many', value: '3' },
        ],
      },
      motto: { type: 'textinput' },
      photo: { type: 'file', value: '' },
    },
  });
  const { data, info } = await sharp(join(out, 'preview.jpg')).raw().toBuffer({ resolveWithObject: true });
  expect([info.width, [...data.subarray(0, 3)].map((byte) => byte >> 3)]).toEqual([1280, [0, 31, 0]]);

  // The first calls come as soon as the script has run, while the scene is still loading.
  const before = `window.wallpaperRegisterAudioListener = (listener) => (window.listeners ??= []).push(listener);
    addEventListener('DOMContentLoaded', () => {
      const { applyUserProperties, applyGeneralProperties } = wallpaperPropertyListener;
      window.early = globalThis.seen === undefined;
      applyUserProperties({ ...${JSON.stringify(general.properties)}, schemecolor: { value: '0 0 0' }, heading: {}, skytint: { value: '1 0.501960784 0' } });
      applyGeneralProperties({ fps: 15 });
    });`;
  const { page, sees, draws, rests, moves } = await visit(readFileSync(join(out, 'index.html')), { before });
  await draws([255, 128, 0, 255]);
  await sees({ sky_tint: true, drift: 0.5, photo: 'assets/maps/tile.png' });
  expect(await page.evaluate('[early, listeners.length]')).toEqual([true, 1]);
  await page.evaluate(() => {
    wallpaperPropertyListener.applyUserProperties({
      shoal: { value: 3 },
      skytint2: { value: false },
      photo: { value: 'C:\\My #1\\a%.png' },
    });
    // Bass in the left channel alone, and spiking; treble in the right.
    window.playing = setInterval(
      () => listeners[0](Array.from({ length: 128 }, (_, i) => (i < 8 ? 9 : i >= 96 ? 0.5 : 0))),
      30,
    );
  });
  const heard = { bass: expect.closeTo(0.5), treble: expect.closeTo(0.25) };
  await sees({ shoal: '3', sky_tint: false, skyTint: '#ff8000', photo: 'file:///C:/My %231/a%25.png', ...heard });
  await page.evaluate('clearInterval(playing)');
  await sees({ bass: 0 });
  await eventually(async () => expect(await page.evaluate('windhover.stats.fps')).toBeCloseTo(15, -0.5));
  await page.evaluate('wallpaperPropertyListener.setPaused(true)');
  await rests();
  await page.evaluate('wallpaperPropertyListener.setPaused(false)');
  await moves();

  // Exporting again keeps what the host's editor and the user have added; failing to changes nothing.
  writeFileSync(join(out, 'project.json'), JSON.stringify({ ...read(), workshopid: '42', title: 'old' }));
  writeFileSync(join(out, 'notes.txt'), 'mine');
  const again = () =>
    windhover(['export', 'scene.ts', '--host', 'wallpaper-engine', '--out', out, '--time', '0'], folder);
  writeFileSync(join(folder, 'assets/quad.mtl'), 'newmtl m\nmap_Kd gone.png');
  expect([await again(), read().title]).toMatchObject([
    { code: 1, stderr: expect.stringMatching(/gone.png.*only the assets/s) },
    'old',
  ]);
  writeFileSync(join(folder, 'assets/quad.mtl'), 'newmtl m');
  expect([await again(), read()]).toMatchObject([{ code: 0 }, { workshopid: '42', title: 'old' }]);
  expect(readdirSync(out)).toEqual(['index.html', 'notes.txt', 'preview.jpg', 'project.json']);
});

test('lively: the zip has both manifests and previews, and the page takes the calls that its host makes', async () => {
  const zip = unzipSync(
    readFileSync((await exported('lively', 'a.zip', ['--set', 'fps=22.5', '--set', 'photo=assets/maps/TILE.png'])).out),
  );
  const [info, controls] = ['Info', 'Properties'].map((name) =>
    JSON.parse(Buffer.from(zip[`Lively${name}.json`]).toString()),
  );
  expect(info).toMatchObject({
    Title: NASTY,
    Type: 2,
    FileName: 'index.html',
    Arguments: '--pause-event true',
    IsAbsolutePath: false,
  });
  expect(await sharp(zip[info.Thumbnail]).metadata()).toMatchObject({ format: 'jpeg' });
  expect(await sharp(zip[info.Preview]).metadata()).toMatchObject({ format: 'gif', width: 320, pages: 25 });
  expect(controls).toMatchObject({
    skytint: { type: 'color', text: NASTY, value: '#0000FF' },
    skytint2: { type: 'checkbox', value: true },
    drift: { type: 'slider', text: 'Drift (%)', min: 0, max: 200, step: 5, value: 50 },
    shoal: { type: 'dropdown', items: ['few', 'Many'], value: 0 },
    motto: { type: 'textbox' },
    photo: { type: 'folderDropdown', folder: 'images-photo', value: '(default).png' },
    fps: { type: 'slider', value: 2250 },
  });

  const { page, sees, draws, rests, moves } = await visit(zip['index.html']);
  await page.evaluate((all) => {
    for (const [key, { type, value }] of Object.entries(all))
      livelyPropertyListener(key, type === 'folderDropdown' ? null : value);
  }, controls);
  await draws([0, 0, 255, 255]);
  await sees({ drift: 0.5, shoal: 'few', photo: 'assets/maps/TILE.png' });
  expect(await page.evaluate('windhover.stats.fps')).toBeLessThan(30);
  await page.evaluate(() => {
    const changes = { drift: 125, shoal: 1, skytint: '#FF00FF', photo: 'images\\a b.png', motto: '12', old: 1 };
    for (const change of Object.entries(changes)) livelyPropertyListener(...change);
    // Its bins are 20 Hz apart, so these are 40 to 240 Hz.
    setInterval(() => livelyAudioListener(Array.from({ length: 128 }, (_, i) => (i >= 2 && i <= 12 ? 4 : 0))), 20);
  });
  await sees({
    drift: 1.25,
    shoal: '3',
    skyTint: '#ff00ff',
    photo: 'images/a b.png',
    motto: '12',
    bass: expect.closeTo(1),
    treble: 0,
  });
  await page.evaluate(() => livelyWallpaperPlaybackChanged('{"IsPaused":true}', 'stray'));
  await rests();
  await page.evaluate(() => livelyWallpaperPlaybackChanged('{"IsPaused":false}'));
  await moves();
});

test('a game keeps its keys, and a model brings its side files', async () => {
  const game = sceneText(
    `world.spawn(W.Camera()); world.addSystem('step', ({ input }) => input.pointer && input.pressed('Space') && (world.background = 'red'));
    world.on('next', (loadTexture, name = 'scene.ts') => loadTexture('short', name));`,
  );
  const folder = folderWith({ ...FILES, 'game.ts': game });
  const open = async (file, stderr = '') => {
    expect(await windhover(['export', file, '--out', 'a.html', '--time', '0.1'], folder)).toMatchObject({
      code: 0,
      stderr,
    });
    return openPage(pathToFileURL(join(folder, 'a.html')).href, SIZE);
  };
  const { page, shows } = await open(
    'game.ts',
    expect.stringMatching(/^warning: game.ts names scene.ts, which[^\n]*\n$/),
  );
  await eventually(async () =>
    expect(await page.evaluate('document.elementFromPoint(9, 9).style.touchAction')).toBe('none'),
  );
  await page.keyboard.press('Space');
  await shows([255, 0, 0, 255]);
  const model = await open('assets/Quad Ü.obj');
  await eventually(async () => {
    const [red, green] = readPng(await model.page.screenshot()).at(80, 45);
    expect(green - red).toBeGreaterThan(100);
  });
});

test.each([
  [
    'a file outside assets/ that only a later level loads',
    `world.on('next', () => W.loadTexture('art/late.png'));`,
    [],
    1,
    /scene.ts uses art\/late.png/,
  ],
  [
    'a file on the network',
    `world.on('next', () => fetch(\`https://example.com/a.json\`));`,
    [],
    1,
    /uses https:\/\/example.com\/a.json/,
  ],
  ["a later model's side file", `world.on('next', () => W.loadModel('assets/lacking.obj'));`, [], 1, /gone.mtl/],
  [
    'a name that is put together',
    `await W.loadTexture(['art', 'late.png'].join('/'));`,
    [],
    1,
    /Cannot load art\/late.png.*scene.ts:3/s,
  ],
  [
    'a file that the scene can do without',
    `await fetch(['art', 'late.png'].join('/'));`,
    [],
    1,
    /asked for art\/late.png/,
  ],
  ['a file of the user', '', ['--out', 'mine.html'], 2, /mine.html exists, and is not an earlier export/],
  ['a folder of the user', '', ['--host', 'wallpaper-engine', '--out', 'art'], 2, /art exists/],
  ['a place in assets/', '', ['--out', 'assets/a.html'], 2, /is in assets/],
  ['the wrong ending', '', ['--host', 'lively'], 2, /ends in .zip/],
])('export refuses %s, and writes nothing', async (_, body, flags, code, message) => {
  const files = {
    'art/late.png': solidPng([0, 0, 0, 255]),
    'assets/lacking.obj': 'mtllib gone.mtl\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3',
  };
  const folder = folderWith({
    ...files,
    'mine.html': 'mine',
    'scene.ts': sceneText(`world.spawn(W.Camera()); ${body}`),
  });
  const result = await windhover(['export', 'scene.ts', '--out', 'new/a.html', '--time', '0', ...flags], folder);
  expect(result).toMatchObject({ code, stderr: expect.stringMatching(message) });
  expect([existsSync(join(folder, 'new')), readFileSync(join(folder, 'mine.html'), 'utf8')]).toEqual([false, 'mine']);
});
