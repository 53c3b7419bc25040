import { cpSync, mkdirSync, readdirSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { dirname, join, parse, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { LOADERS } from '../../cli/server/bundle.js';
import { folderWith, ROOT, readPng, run, solidPng, windhover } from '../support/command.js';
import { legalName, skipping } from '../support/platform.js';

const read = (...path) => readFileSync(join(...path), 'utf8');

const dependencyOf = (project) => JSON.parse(read(project, 'package.json')).dependencies.windhover;

function link(target, path) {
  mkdirSync(dirname(path), { recursive: true });
  symlinkSync(target, path, 'junction');
}

/** Has npm install a project's Windhover, and nothing else. It fetches nothing. */
async function installIn(project) {
  writeFileSync(join(project, 'package.json'), JSON.stringify({ dependencies: { windhover: dependencyOf(project) } }));
  const { code, stderr } = await run('npm', ['install', '--offline', '--ignore-scripts', '--no-audit'], project);
  expect(code, stderr).toBe(0);
  return join(project, 'node_modules/windhover');
}

/** A built clone in a new folder, which needs no package installed with it. Returns the folder, and a way to run its init. */
function cloneAt(path) {
  const { name, type, imports } = JSON.parse(read(ROOT, 'package.json'));
  const folder = folderWith({ [`${path}/package.json`]: JSON.stringify({ name, version: '1.2.3', type, imports }) });
  cpSync(join(ROOT, 'dist'), join(folder, path, 'dist'), { recursive: true });
  link(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
  const init = async (project, through = path) => {
    const result = await run(process.execPath, [join(through, 'dist/cli/bin.js'), 'init', project], folder);
    expect(result.code, result.stderr).toBe(0);
    return result.stdout;
  };
  return { folder, init };
}

/** A project from init, with links to this clone's packages in place of an install. */
async function linkedProject() {
  const project = folderWith();
  await windhover(['init', '.'], project);
  link(ROOT, join(project, 'node_modules/windhover'));
  for (const name of ['vitest', '@types']) link(join(ROOT, 'node_modules', name), join(project, 'node_modules', name));
  return project;
}

test('writes a project that depends on this clone', async () => {
  const folder = folderWith();
  const path = legalName('a/My "Game"');
  expect(await windhover(['init', path], folder)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('npm test'),
  });
  const project = join(folder, path);
  const { name, dependencies } = JSON.parse(read(project, 'package.json'));
  expect(name).toBe('my-game');
  const linkable = parse(folder).root.toLowerCase() === parse(ROOT).root.toLowerCase() && !/[#%?]/.test(ROOT);
  if (!skipping('the check of the link to this clone', linkable, 'npm cannot link to it from the temporary folder'))
    expect(resolve(project, dependencies.windhover.replace('file:', ''))).toBe(resolve(ROOT));
  expect([read(project, '.github/workflows/test.yml'), read(project, '.gitignore')]).toEqual([
    expect.stringContaining('vitest run'),
    expect.stringContaining('windhover-report'),
  ]);
});

test("keeps a folder's own package.json, and says what to install", async () => {
  const folder = folderWith({ 'package.json': 'mine' });
  const { stdout } = await windhover(['init', '.'], folder);
  expect([read(folder, 'package.json'), read(folder, 'scene.ts'), stdout]).toEqual([
    'mine',
    expect.stringContaining('defineScene'),
    expect.stringMatching(/Kept your own package.json.*npm install --save-dev "windhover@file:.*vitest/s),
  ]);
});

test.each([
  ['scene.ts', 2, /already has scene.ts. Nothing was written/],
  ['goldens', 1, /Cannot write/],
])('with %s in the way, it writes nothing', async (name, code, message) => {
  const folder = folderWith({ [name]: 'mine' });
  expect(await windhover(['init', '.'], folder)).toMatchObject({ code, stderr: expect.stringMatching(message) });
  expect([readdirSync(folder), read(folder, name)]).toEqual([[name], 'mine']);
});

test('a project installs, whichever of it and the clone is reached by a symlink, or has spaces, # or % in its path', async () => {
  const { folder, init } = cloneAt('my code/windhover');
  const clone = join(folder, 'my code/windhover');
  mkdirSync(join(folder, 'far/down/below'), { recursive: true });
  link(join(folder, 'far/down/below'), join(folder, 'near'));
  link(clone, join(folder, 'far/down/engine'));
  for (const [project, through] of [['near/new/game'], ['game', 'far/down/engine'], ['C# 100%/game']]) {
    const warns = (await init(project, through)).includes('warning: Vitest cannot find the tests');
    expect([realpathSync(await installIn(join(folder, project))), warns]).toEqual([clone, project.includes('#')]);
  }
});

test('a clone that npm cannot link to is packed into the project', async () => {
  const { folder, init } = cloneAt('C# 100%/windhover');
  await init('game');
  expect(dependencyOf(join(folder, 'game'))).toBe('file:vendor/windhover-1.2.3.tgz');
  const installed = await installIn(join(folder, 'game'));
  const listed = (root) => readdirSync(join(root, 'dist'), { recursive: true }).sort();
  const golden = (root) => readFileSync(join(root, 'dist/cli/template/goldens/hop.png'));
  expect([listed(installed), golden(installed)]).toEqual([listed(ROOT), golden(ROOT)]);
});

test('a project type-checks with an import of each kind that the bundler loads, and not of another', async () => {
  const project = await linkedProject();
  const imports = [...Object.keys(LOADERS), '.txt', '.xyz'].map(
    (extension, i) => `import file${i} from './assets/theme${extension}'; file${i} satisfies string;`,
  );
  writeFileSync(join(project, 'imports.ts'), imports.join('\n'));
  const { stdout } = await run(process.execPath, [join(ROOT, 'node_modules/typescript/bin/tsc')], project);
  expect(stdout.trim().split('\n')).toEqual([expect.stringContaining('theme.xyz')]);
});

test("a project's own script accepts a golden", async () => {
  const project = await linkedProject();
  const goldens = join(project, 'goldens');
  writeFileSync(join(goldens, 'hop.png'), solidPng([0, 0, 0, 255]));
  const { code, stderr } = await run('npm', ['run', 'update-goldens'], project, { CI: 'true', WINDHOVER_UPDATE: '' });
  expect(code, stderr).toBe(0);
  expect(readdirSync(goldens).map((name) => readPng(join(goldens, name)).width)).toContain(640);
});
