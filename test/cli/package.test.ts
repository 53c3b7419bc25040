import { cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { publint } from 'publint';
import { expect, onTestFinished, test } from 'vitest';
import { serve } from '../../dist/cli/server/server.js';
import { folderWith, ROOT, readPng, remove, run } from '../support/command.js';
import { openPage } from '../support/page.js';
import { skipping } from '../support/platform.js';

async function must(program, args, cwd) {
  const { code, stdout, stderr } = await run(program, args, cwd, { CI: 'true' });
  expect(code, `${program} ${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
  return stdout;
}

async function tarball() {
  // A copy, because packing builds, and other tests are reading dist/.
  const folder = folderWith();
  for (const name of ['dist', 'README.md', 'LICENSE'])
    cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  cpSync(join(ROOT, 'package.json'), join(folder, 'package.json'));
  await must('npm', ['pkg', 'delete', 'scripts.prepare'], folder);
  return join(folder, (await must('npm', ['pack'], folder)).trim());
}

async function gitUrl() {
  const folder = folderWith();
  const files = (await must('git', ['ls-files', '-z', '--cached', '--others', '--exclude-standard'], ROOT)).split('\0');
  for (const name of files) if (name && existsSync(join(ROOT, name))) cpSync(join(ROOT, name), join(folder, name));
  for (const args of [
    ['init'],
    ['add', '.'],
    ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', 'commit', '--no-gpg-sign', '-m', 'Test'],
  ])
    await must('git', args, folder);
  return `git+${pathToFileURL(folder)}`;
}

const USER_FILES = {
  'package.json': '{ "private": true, "type": "module" }',
  'triangle.obj': 'v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3',
  'swarm.ts': `import { box, Camera, createTexture, defineScene, Material, Mesh, Transform } from 'windhover';
    export default defineScene({ setup(world) {
      const textures = Array.from({ length: 64 }, (_, i) => createTexture({ width: 1, height: 1, data: [255, i, 0, 255] }));
      world.spawn(Transform({ position: [99.5, 49.5, 9] }), Camera({ projection: 'orthographic', height: 100 }));
      for (let i = 0; i < 20000; i++) {
        world.spawn(Transform({ position: [i % 200, Math.floor(i / 200), 0] }), Mesh({ geometry: box() }), Material({ shading: 'unlit', texture: textures[i % 64] }));
      }
    } });`,
  'logic.js': `for (const name of ['document', 'navigator', 'HTMLCanvasElement', 'localStorage']) {
      Object.defineProperty(globalThis, name, { configurable: true, get() { throw new Error('touched ' + name); } });
    }
    const { createEngine } = await import('windhover');
    const engine = createEngine();
    const world = await engine.load({ setup() {} });
    engine.advance(2);
    console.log(world.time.elapsed);`,
  'types.ts': `import { createEngine, defineComponent, defineScene, field, Light, Static, Transform, worldPosition } from 'windhover';
    declare module 'windhover' { interface WorldEvents { score: { points: number } } }
    const Ship = defineComponent('Ship', { fuel: 1, heading: [0, 1], armed: false, name: '', mood: field.enum(['calm', 'cross']), cargo: field.object<Date>() });
    const world = await createEngine().load(defineScene<{ level: number }>({ setup() {} }), { data: { level: 1 } });
    const anyLength: number[] = [1, 2];
    const e = world.spawn(Ship({ fuel: 2, armed: true, name: 'Kite', heading: anyLength }), Static, Static());
    const values: { fuel: number; heading: [number, number]; armed: boolean; mood: 'calm' | 'cross'; cargo: Date | null } = world.get(e, Ship);
    const arrays: { fuel: Float64Array; heading: Float32Array; armed: Uint8Array } = world.store(Ship);
    world.on('score', ({ points }) => points + world.data.level + values.fuel + arrays.fuel[e]);
    defineScene({
      settings: { speed: { type: 'number', default: 1 }, shoal: { type: 'choice', default: 'few', options: ['few', { value: 'many', label: 'Many' }] } },
      setup(own) {
        const chosen: { speed: number; shoal: 'few' | 'many' } = own.settings;
        own.addSystem('step', ({ settings }) => settings.speed * chosen.speed * worldPosition(own, 1)[0]);
        // @ts-expect-error
        own.settings.sped;
      },
    });
    // @ts-expect-error
    Ship({ feul: 2 });
    // @ts-expect-error
    world.set(e, Ship, { mood: 'glad' });
    // @ts-expect-error
    world.set(e, Ship, { feul: 1 });
    Transform({ position: [1, 2], rotation: 45, scale: 2 });
    // @ts-expect-error
    Transform({ position: [1] });
    // @ts-expect-error
    Transform({ position: [1, 2, 3, 4] });
    // @ts-expect-error
    Light({ type: 'sun' });
    // @ts-expect-error
    world.store(Ship).mood[e] = 'calm';
    // @ts-expect-error
    world.emit('score', { points: 'many' });`,
};

const VITE_FILES = {
  'index.html': '<canvas style="width: 60px; height: 60px"></canvas><script type="module" src="main.ts"></script>',
  'main.ts': `import { box, Camera, createEngine, defineComponent, Material, Mesh, Transform } from 'windhover';
    export const Ball = defineComponent('Ball', { velocity: [0, 0] });
    const engine = createEngine({ canvas: document.querySelector('canvas')!, render: 'on-demand' });
    engine.load({ setup(world) {
      world.spawn(Transform({ position: [0, 0, 2] }), Camera());
      world.spawn(Mesh({ geometry: box() }), Material({ shading: 'unlit', color: 'red' }), Ball);
    } }).then(() => engine.start());`,
  'tsconfig.app.json': JSON.stringify({
    files: ['main.ts'],
    compilerOptions: {
      ...{
        module: 'esnext',
        moduleResolution: 'bundler',
        target: 'es2022',
        types: [],
        noEmit: true,
        declaration: true,
      },
      ...{
        strict: true,
        noUncheckedIndexedAccess: true,
        exactOptionalPropertyTypes: true,
        verbatimModuleSyntax: true,
        skipLibCheck: false,
      },
    },
  }),
};

const NPM_FLAGS = ['--prefer-offline', '--no-audit', '--no-fund'];

async function installed(source) {
  const project = folderWith(USER_FILES);
  await must('npm', ['install', ...NPM_FLAGS, source], project);
  expect(await must(process.execPath, ['logic.js'], project)).toBe('2\n');
  const strict = ['--noEmit', '--strict', '--exactOptionalPropertyTypes', '--module', 'nodenext', '--target', 'es2022'];
  await must(
    process.execPath,
    [join(ROOT, 'node_modules/typescript/bin/tsc'), ...strict, 'types.ts', 'swarm.ts'],
    project,
  );

  const render = async (...args) =>
    JSON.parse(await must('npx', ['--no', 'windhover', 'render', ...args, '--out', 'a.png', '--json'], project));
  expect((await render('triangle.obj')).model.triangles).toBe(1);
  expect((await render('swarm.ts', '--size', '200x100')).stats).toMatchObject({ visible: 20_000, drawCalls: 1 });
  expect(readPng(join(project, 'a.png')).at(37, 99)).toEqual([255, 37, 0, 255]);
  await must('npx', ['--no', 'windhover', 'init', 'my game'], project);
  const game = join(project, 'my game');
  return {
    project,
    game,
    dependency: JSON.parse(readFileSync(join(game, 'package.json'), 'utf8')).dependencies.windhover,
  };
}

const inGit = (await run('git', ['ls-files', '--error-unmatch', 'package.json'], ROOT)).code === 0;

test('installed from a git URL, it imports, type-checks and renders, and init names that URL', {
  skip: skipping('installing from a git URL', inGit, 'it needs git, and a clone'),
  timeout: 400_000,
}, async () => {
  const url = await gitUrl();
  expect((await installed(url)).dependency).toBe(url);
});

test('installed from a tarball, it does the same, and the project from init passes its test alone', {
  timeout: 400_000,
}, async () => {
  const source = await tarball();
  expect(
    (await publint({ pack: { tarball: new Uint8Array(readFileSync(source)).buffer }, strict: true })).messages,
  ).toEqual([]);
  const { project, game, dependency } = await installed(source);
  expect(dependency).toMatch(/^file:vendor\/windhover-.*tgz$/);
  for (const path of [source, join(project, 'node_modules')]) remove(path);
  await must('npm', ['install', ...NPM_FLAGS], game);
  expect(await must('npm', ['test'], game)).toMatch(/Tests.*2 passed/);
  await must('npx', ['--no', 'tsc'], game);

  // The same project has Vite, through vitest.
  for (const [name, text] of Object.entries(VITE_FILES)) writeFileSync(join(game, name), text);
  await must('npx', ['--no', '--', 'tsc', '--project', 'tsconfig.app.json'], game);
  await must('npx', ['--no', 'vite', 'build'], game);
  const server = await serve({ folder: join(game, 'dist') });
  onTestFinished(() => server.close());
  await (await openPage(server.url, { width: 64, height: 64 })).shows([255, 0, 0, 255]);
});
