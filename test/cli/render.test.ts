import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import {
  FLAT,
  folderWith,
  readPng,
  sceneText as scene,
  solidPng,
  spawnWindhover,
  windhover,
} from '../support/command.js';

test('renders a scene at a size, time and seed, with its assets, and prints one JSON object', async () => {
  const folder = folderWith({
    'my scene/assets/a b.png': solidPng([0, 0, 255, 255]),
    'my scene/main.ts': scene(
      `
      console.log('noise');
      world.spawn(W.Transform({ position: [0, 0, 9] }), W.Camera({ projection: 'orthographic', height: 20 }));
      const e = world.spawn(W.Transform(), W.Sprite({ texture: await W.loadTexture('assets/a b.png') }));
      world.warn(String(world.random()));
      world.addSystem('step', ({ time }) => world.set(e, W.Transform, { position: [5 * time.elapsed, 0, 0] }));`,
      "background: 'transparent',",
    ),
  });
  const render = (seed) =>
    spawnWindhover(
      ['render', 'my scene/main.ts', '--out', 'out/a.png', '--size', '40x20', '--time', '2', '--seed', seed, '--json'],
      folder,
    );
  const { code, stdout, stderr } = await render('5');
  const report = JSON.parse(stdout);
  expect([code, stderr]).toEqual([0, expect.stringContaining('noise')]);
  expect(report).toEqual({
    stats: expect.objectContaining({ frames: 1, entities: 2, drawCalls: 1 }),
    warnings: [expect.any(String)],
  });
  const png = readPng(join(folder, 'out/a.png'));
  expect([png.width, png.height, png.at(30, 10), png.at(20, 10)]).toEqual([40, 20, [0, 0, 255, 255], [0, 0, 0, 0]]);
  expect(JSON.parse((await render('6')).stdout).warnings).not.toEqual(report.warnings);
});

test.each(['200x100', '60x200'])('frames and lights a far-off model at %s, and reports its measures', async (size) => {
  const folder = folderWith({
    'a #1 100%.OBJ':
      'mtllib paint.mtl\nv 9000 0 0\nv 9004 0 0\nv 9004 2 0\nv 9000 2 0\nvt 0 0\nusemtl red\nf 1/1 2/1 3/1 4/1\nusemtl gone\nl 1 2',
    'paint.mtl': 'newmtl red\nmap_Kd maps\\red #2.png',
    'maps/red #2.png': solidPng([255, 0, 0, 255]),
  });
  const { stdout } = await windhover(['render', 'a #1 100%.OBJ', '--out', 'a.png', '--size', size, '--json'], folder);
  expect(JSON.parse(stdout)).toMatchObject({
    model: { triangles: 2, bounds: { min: [9000, 0, 0], max: [9004, 2, 0] } },
    warnings: [expect.stringMatching(/^a #1 100%.OBJ: .*"gone"/)],
  });
  const { width, height, at } = readPng(join(folder, 'a.png'));
  const [red, green] = at(width / 2, height / 2);
  expect([red > 150, green]).toEqual([true, 0]);
  for (const [x, y] of [
    [0, height / 2],
    [width - 1, height / 2],
    [width / 2, 0],
    [width / 2, height - 1],
  ])
    expect(at(x, y)).toEqual(at(0, 0));
});

test.each([
  ['a syntax error', 'main.ts', 'export default {{', /main.ts:1:/],
  ['no scene', 'main.ts', 'export const x = 1;', /no scene as its default export/],
  ['a throw at import', 'main.ts', '\nthrow new Error("early");', /early\n\s+at main.ts:2/],
  ['a 404', 'main.ts', scene('await W.loadTexture("gone.png");'), /gone.png: the server answered 404/],
  [
    'a bad field',
    'main.ts',
    scene('world.spawn(W.Transform({ postion: [0, 0, 0] }));'),
    /"postion".*\n\s+at main.ts:3/,
  ],
  [
    'a system that throws',
    'main.ts',
    scene('world.addSystem("frame", function wobble() {\nnull.x;\n});'),
    /system "wobble" threw.*\n\s+at main.ts:4/,
  ],
  [
    'a later level that fails',
    'main.ts',
    scene('world.addSystem("step", () => world.load({ setup: () => W.loadTexture("gone.png") }));'),
    /gone.png/,
  ],
  ['a broken model', 'a.obj', 'v 0 0 0\nf 1 2 3', /a.obj:2: a face uses vertex 3/],
])('%s exits with 1, names the cause and leaves the old picture', async (_, name, content, message) => {
  const folder = folderWith({ [name]: content, 'a.png': 'old' });
  expect(await windhover(['render', name, '--out', 'a.png', '--time', '1', '--json'], folder)).toEqual({
    code: 1,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
  expect([readFileSync(join(folder, 'a.png'), 'utf8'), readdirSync(folder).length]).toEqual(['old', 2]);
});

test('a scene that hangs ends in a time-out that says so', async () => {
  const folder = folderWith({ 'main.ts': scene('for (;;);') });
  expect(await spawnWindhover(['render', 'main.ts', '--out', 'a.png', '--timeout', '2'], folder)).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/timed out.* within 2 seconds.*--timeout.\n +at main.ts:3/),
  });
});

test.each([
  [[], /Usage/],
  [['paint'], /unknown command/],
  [['render', 'main.ts'], /--out/],
  [['render', 'gone.ts', '--out', 'a.png'], /gone.ts does not exist/],
  [['render', '.', '--out', 'a.png'], /is a folder/],
  [['render', 'notes.txt', '--out', 'a.png'], /neither a scene module/],
  [['render', 'main.ts', '--out', 'a.jpg'], /\.png, \.webm or \.gif/],
  [['render', 'main.ts', '--out', 'a.png', '--duration', '1'], /frames\/%04d.png/],
  [['render', 'main.ts', '--out', 'a.gif', '--fps', '60'], /50 fps at most/],
  [['render', 'main.ts', '--out', 'a.webm', '--fps', '0'], /--fps/],
  [['render', 'main.ts', '--out', 'a.webm', '--expect', 'a.png'], /one picture/],
  [['render', 'main.ts', '--out', 'a.png', '--set', 'speed'], /NAME=VALUE/],
  [['render', 'main.ts', '--out', 'a.png', '--input', 'gone.json'], /^error: gone.json does not exist.\n$/],
  [['render', 'main.ts', '--out', 'a.png', '--input', 'notes.txt'], /^error: notes.txt:2 is not valid JSON.*\n$/],
  [['render', 'main.ts', '--out', 'a.png', '--input', 'new.json'], /^error: new.json is a version 2 replay.*\n$/],
  [['render', 'main.ts', '--out', '%4d.png'], /%04d/],
  [['render', 'main.ts', '--out', '%d.png', '--time', '0.01', '--duration', '0.01'], /no frame falls between/],
  [['render', 'main.ts', '--out', 'a.png', '--update'], /--update needs --expect/],
  [['init', 'main.ts'], /is a file/],
  [['render', 'main.ts', '--out', 'a.png', '--size', '0x5'], /WIDTHxHEIGHT/],
  [['render', 'main.ts', '--out', 'a.png', '--time', 'soon'], /seconds/],
  [['dev', 'main.ts', '--port', '1e9'], /port/],
])('%j is wrong usage', async (args, message) => {
  const folder = folderWith({ 'main.ts': scene(''), 'notes.txt': '{\n,', 'new.json': '{ "version": 2 }' });
  expect(await windhover(args, folder)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
});

const CLICKER = scene(
  `${FLAT} world.addSystem('step', ({ input: { pointer } }) => pointer.pressed && square(pointer.x, pointer.y, 4, world.settings.tint));`,
  "background: 'navy', settings: { tint: { type: 'color', default: 'white' } },",
);

test('plays a replay to its end, and fits its canvas to another size so that clicks still land', async () => {
  const replay = {
    version: 1,
    size: [40, 20],
    settings: { tint: 'red' },
    events: [{ time: 9, type: 'click', x: 30, y: 10 }],
  };
  const folder = folderWith({
    'main.ts': CLICKER,
    'a.json': Buffer.from(`\uFEFF${JSON.stringify(replay, null, 1).replaceAll('\n', '\r\n')}`, 'utf16le'),
  });
  await windhover(['render', 'main.ts', '--input', 'a.json', '--out', 'a.png'], folder);
  const own = readPng(join(folder, 'a.png'));
  expect([own.width, own.height, own.at(31, 11)]).toEqual([40, 20, [255, 0, 0, 255]]);
  const flags = ['--size', '80x80', '--set', 'tint=lime', '--set', 'tnit=1'];
  const { stderr } = await windhover(['render', 'main.ts', '--input', 'a.json', '--out', 'a.png', ...flags], folder);
  const { at } = readPng(join(folder, 'a.png'));
  expect([at(67, 47), at(68, 47), at(40, 19)]).toEqual([
    [0, 255, 0, 255],
    [0, 0, 128, 255],
    [0, 0, 0, 0],
  ]);
  expect(stderr).toContain('warning: main.ts has no setting "tnit". It has: tint.');
});

test('--expect passes on a match; a mismatch exits with 1, leaves a report and keeps the earlier output', async () => {
  const folder = folderWith({
    'main.ts': scene(
      `${FLAT} square(1, 1, world.settings.side, 'white');`,
      "settings: { side: { type: 'number', default: 2 } },",
    ),
    'a.png': 'old',
  });
  const render = (...flags) => windhover(['render', 'main.ts', '--size', '9x9', ...flags], folder, { CI: 'true' });
  await render('--out', 'golden.png');
  expect(await render('--expect', 'golden.png')).toMatchObject({
    code: 0,
    stdout: 'The picture matches golden.png.\n',
  });
  expect(await render('--expect', 'golden.png', '--set', 'side=3', '--out', 'a.png')).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/5 pixels differ.*\nSee windhover-report.index.html.*--update/),
  });
  expect([readFileSync(join(folder, 'a.png'), 'utf8'), readdirSync(join(folder, 'windhover-report')).length]).toEqual([
    'old',
    5,
  ]);
  expect((await render('--expect', 'golden.png', '--set', 'side=3', '--tolerance', '5')).code).toBe(0);
  expect((await render('--expect', 'golden.png', '--set', 'side=3', '--update')).code).toBe(0);
  expect(readPng(join(folder, 'golden.png')).at(3, 3)).toEqual([255, 255, 255, 255]);
});

test('a browser that is not there is named', async () => {
  const result = await spawnWindhover(['render', 'main.ts', '--out', 'a.png'], folderWith({ 'main.ts': scene('') }), {
    WINDHOVER_BROWSER: 'no-such-browser',
  });
  expect(result).toMatchObject({
    code: 1,
    stderr: expect.stringContaining('WINDHOVER_BROWSER is set to no-such-browser'),
  });
});
