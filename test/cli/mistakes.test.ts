import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { build, transform } from 'esbuild';
import { expect, onTestFinished, test, vi } from 'vitest';
import { readSources } from '../../cli/lint/read-sources.js';
import { watchForMistakes } from '../../cli/page/mistakes/watch.js';
import * as watched from '../../cli/page/windhover.js';
import { hashWorld } from '../../harness.js';
import * as plain from '../../index.js';
import { BIN, folderWith, ROOT, startServer, windhover } from '../support/command.js';
import { open, openText } from '../support/kit.js';
import { eventually, openPage } from '../support/page.js';
import { LOOKALIKES, program, RELATIVES, TWELVE } from './mistake-cases.js';

/** Runs a scene's text here, which is far quicker than starting a thread: as the command does, or as it ships. */
async function play(text, seconds, watching = true) {
  const folder = folderWith({ 'main.ts': text });
  const library = watching ? watched : plain;
  const module = { exports: { default: undefined } };
  const { code } = await transform(text, { loader: 'ts', format: 'cjs' });
  new Function('module', 'require', code)(module, () => library);
  const engine = library.createEngine();
  onTestFinished(() => engine.dispose());
  const warnings = [];
  engine.on('warning', (warning) => warnings.push(warning));
  if (watching) watchForMistakes(engine, await readSources([join(folder, 'main.ts')], folder));
  const world = await engine.load(module.exports.default);
  for (let frame = 0; frame < seconds * 30; frame++) engine.advance(1 / 30);
  return { engine, world, warnings };
}

test.each(Object.entries({ ...TWELVE, ...RELATIVES }))(
  '%s gets one warning, and runs as it would without',
  async (_, [body, warning, plugins]) => {
    const text = program(body, plugins);
    const [checked, shipped] = [await play(text, 2.5), await play(text, 2.5, false)];
    expect([checked.warnings, shipped.warnings]).toEqual([[expect.stringMatching(warning)], []]);
    expect([hashWorld(checked.world), checked.world.random()]).toEqual([
      hashWorld(shipped.world),
      shipped.world.random(),
    ]);
  },
);

test.each(Object.entries(LOOKALIKES))('%s: no warning', async (_, body) => {
  expect((await play(program(body), 2.5)).warnings).toEqual([]);
});

test('a mistake is told of once, however often its level is loaded, and while time is stopped', async () => {
  const text = program('world.time.scale = 0; world.spawn(Velocity());');
  const { engine, warnings } = await play(text, 0.1);
  await engine.load({ plugins: [plain.animation()], setup: (world) => world.spawn(plain.Velocity()) });
  engine.advance(0.1);
  expect(warnings).toEqual([expect.stringMatching(/Velocity but no Transform/)]);
});

test('with 100,000 entities, an inspection reads a few dozen, and the frames between read none', async () => {
  const text = program(`world.spawn(Transform({ position: [0, 0, 10] }), Camera());
    for (let i = 0; i < 1e5; i++) world.spawn(Transform(), Sprite());`).replace(
    'plugins:',
    'capacity: 2 ** 17, plugins:',
  );
  const { engine, world, warnings } = await play(text, 0);
  const has = vi.spyOn(world, 'has');
  engine.advance(1 / 60);
  expect(has.mock.calls.length).toSatisfy((count) => count > 0 && count < 1000);
  has.mockClear();
  for (let frame = 0; frame < 3; frame++) engine.advance(0.5);
  expect([has.mock.calls.length, warnings]).toEqual([0, []]);
});

/** All twelve, but for the second camera: a view has only one fault at a time. */
const TOGETHER = Object.values(TWELVE).toSpliced(1, 1);
const ALL = program(
  TOGETHER.map(([body], i) => `{ ${i === 0 ? body : body.replace(/const eye = .*?\}\)\);/, '')} }`).join('\n'),
);
const lineless = (pattern) => new RegExp(pattern.source.replace('^main.ts:6', 'main.ts:\\d+'));
const expectAll = (lines) =>
  expect([
    lines.length,
    ...TOGETHER.map(([, pattern]) => lines.filter((line) => lineless(pattern).test(line)).length),
  ]).toEqual([TOGETHER.length, ...TOGETHER.map(() => 1)]);

test.each([true, false])('the kit lists them, and fails nothing, with browser: %s', async (browser) => {
  const scene = await openText(ALL, { browser });
  await scene.advance(0);
  expectAll(await scene.warnings());
  await scene.advance(1.5);
  expectAll(await scene.warnings());
});

test('render prints them, and succeeds', async () => {
  const { code, stderr } = await windhover(['render', 'main.ts', '--out', 'a.png'], folderWith({ 'main.ts': ALL }));
  expect(code).toBe(0);
  expectAll(stderr.split('\n').filter((line) => line.startsWith('warning: ')));
});

test('dev shows them', async () => {
  const { url } = await startServer([BIN, 'dev', 'main.ts', '--port', '0'], folderWith({ 'main.ts': ALL }));
  const { page } = await openPage(url);
  await eventually(async () => expectAll((await page.textContent('#warnings')).trim().split('\n')));
});

// test/demos/scripted.test.ts plays every demo, and holds its warnings to none.
test("the tutorial's game and the template get no warning", async () => {
  const blocks = [...readFileSync(join(ROOT, 'docs/tutorial.md'), 'utf8').matchAll(/```ts\n(.*?)```/gs)];
  const tutorial = blocks.slice(0, -1).map(([, code]) => code);
  for (const scene of [await openText(tutorial.join('\n')), await open(join(ROOT, 'cli/template/scene.ts'))]) {
    await scene.press('Space');
    await scene.advance(20);
    expect(await scene.warnings()).toEqual([]);
  }
});

test('neither a bundle nor an export holds the checks', async () => {
  const { metafile } = await build({
    entryPoints: [join(ROOT, 'dist/index.js')],
    bundle: true,
    format: 'esm',
    write: false,
    metafile: true,
  });
  expect(Object.keys(metafile.inputs).filter((file) => /dist\/(cli|harness)/.test(file))).toEqual([]);
  const folder = folderWith({ 'main.ts': ALL });
  const { code, stderr } = await windhover(['export', 'main.ts', '--out', 'game.html'], folder);
  const phrases = ['returns a copy', 'never played', 'looks like milliseconds', 'Nothing sends', 'has a Collider'];
  const found = (text) => phrases.filter((phrase) => text.includes(phrase));
  expect([code, found(stderr), found(readFileSync(join(folder, 'game.html'), 'utf8'))]).toEqual([0, phrases, []]);
});
