import { existsSync, lstatSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { CommandFailure, EXIT } from '../../base/failure.js';
import { manifest, PACKAGE_ROOT } from '../../base/installation.js';
import { UPDATE_MODE } from '../../golden/accept.js';
import { writing } from '../../output/staging.js';
import { dependencyFor, pathWarnings } from './dependency.js';

const TEMPLATE = join(PACKAGE_ROOT, 'dist/cli/template');

/** Files that a folder may well have already, and that the rest can do without. */
const OPTIONAL = ['package.json', '.gitignore', 'README.md', 'tsconfig.json', 'vitest.config.ts', 'windhover-env.d.ts'];

const SCRIPTS = {
  start: 'windhover dev scene.ts',
  test: 'vitest run',
  'update-goldens': `vitest run --mode ${UPDATE_MODE}`,
};
const TOOLS = ['@types/node', 'typescript', 'vitest'];

/** Writes a new project into a folder, overwriting nothing, and returns what to tell the user. */
export function init(folder: string): string {
  if (statSync(folder, { throwIfNoEntry: false })?.isDirectory() === false)
    throw new CommandFailure(`${folder} is a file. Name a folder for the project.`, EXIT.usage);
  const files = templateFiles();
  const { specifier: windhover, vendored } = dependsOnWindhover(folder) ? {} : dependencyFor(folder);
  if (vendored) files.set(...vendored);
  files.set('package.json', manifestFor(folder, windhover));
  const taken = [...files.keys()].filter((name) =>
    writing(folder, () => lstatSync(join(folder, name), { throwIfNoEntry: false })),
  );
  const clashes = taken.filter((name) => !OPTIONAL.includes(name));
  if (clashes.length > 0)
    throw new CommandFailure(`${folder} already has ${clashes.join(', ')}. Nothing was written.`, EXIT.usage);
  for (const name of taken) files.delete(name);
  writeAll(folder, files);
  const packages = [
    ...(windhover ? [`"windhover@${windhover}"`] : []),
    ...toolVersions().map((tool) => `"${tool.join('@')}"`),
  ];
  const install = taken.includes('package.json')
    ? [`npm install --save-dev ${packages.join(' ')}`, 'npx vitest run', `npx ${SCRIPTS.start}`]
    : ['npm install', 'npm test', 'npm start'];
  return [
    `Wrote ${[...files.keys()].join(', ')}.`,
    ...(taken.length > 0 ? [`Kept your own ${taken.join(', ')}.`] : []),
    ...pathWarnings(folder, windhover),
    `\nNext${resolve(folder) === resolve() ? '' : `, in ${folder}`}:`,
    ...install.map((command) => `  ${command}`),
  ].join('\n');
}

function toolVersions(): [string, string][] {
  return TOOLS.map((name) => [name, manifest.devDependencies?.[name] ?? 'latest']);
}

function templateFiles(): Map<string, string | Buffer> {
  const files = new Map<string, string | Buffer>();
  for (const name of (readdirSync(TEMPLATE, { recursive: true }) as string[]).sort()) {
    const path = join(TEMPLATE, name);
    // npm leaves some hidden files out of a package, so the template spells their dot as an underscore.
    if (statSync(path).isFile() && basename(name) !== '.DS_Store')
      files.set(name.replaceAll('\\', '/').replace(/^_/, '.'), readFileSync(path));
  }
  return files;
}

function dependsOnWindhover(folder: string): boolean {
  const path = join(folder, 'package.json');
  return existsSync(path) && /"windhover"\s*:/.test(writing(path, () => readFileSync(path, 'utf8')));
}

function manifestFor(folder: string, windhover: string | undefined): string {
  const name =
    basename(resolve(folder))
      .toLowerCase()
      .replace(/[^a-z\d]+/g, '-')
      .replace(/^-|-$/g, '') || 'scene';
  const devDependencies = Object.fromEntries(toolVersions());
  const project = {
    name,
    private: true,
    type: 'module',
    scripts: SCRIPTS,
    dependencies: { windhover },
    devDependencies,
  };
  return `${JSON.stringify(project, null, 2)}\n`;
}

/** A failure rolls back what was written. */
function writeAll(folder: string, files: ReadonlyMap<string, string | Buffer>): void {
  const made: string[] = [];
  try {
    for (const [name, content] of files) {
      const path = join(folder, name);
      writing(path, () => {
        made.push(...[mkdirSync(dirname(path), { recursive: true }) ?? []].flat());
        writeFileSync(path, content, { flag: 'wx' });
        made.push(path);
      });
    }
  } catch (error) {
    for (const path of made) rmSync(path, { recursive: true, force: true });
    throw error;
  }
}
