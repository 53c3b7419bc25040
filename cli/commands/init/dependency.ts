import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, join, posix, resolve, win32 } from 'node:path';
import { CommandFailure } from '../../base/failure.js';
import { manifest, origin } from '../../base/installation.js';
import { tarball } from './tarball.js';

/** How a new project depends on this package. */
export interface Dependency {
  /** For its package.json. */
  readonly specifier: string;
  /** A tarball that the project must hold, by its path there. */
  readonly vendored?: readonly [path: string, content: Buffer];
}

/** npm 10 reads these in a `file:` path as a URL's syntax and npm 11 as plain characters, so no spelling suits both. */
const URL_SYNTAX = /[#%?]/;

/** The dependency of a project in a folder, which need not exist yet. A tarball is copied, since CI has no other way to it. */
export function dependencyFor(folder: string): Dependency {
  const from = origin();
  if ('specifier' in from) return from;
  const found = statSync(from.path, { throwIfNoEntry: false });
  if (!found)
    throw new CommandFailure(
      `Windhover was installed from ${from.path}, which is gone. Install it again, then run init.`,
    );
  const link = found.isFile() ? undefined : linkPath(realPath(folder), realPath(from.path), process.platform);
  if (link !== undefined) return { specifier: `file:${link}` };
  const keepsName = found.isFile() && !URL_SYNTAX.test(basename(from.path));
  const path = `vendor/${keepsName ? basename(from.path) : `windhover-${manifest.version}.tgz`}`;
  return { specifier: `file:${path}`, vendored: [path, found.isFile() ? readFileSync(from.path) : pack(from.path)] };
}

/** The path by which npm can link a project to a folder, if there is one. Neither path may hold a symlink, as npm's do not. */
export function linkPath(project: string, target: string, platform: NodeJS.Platform): string | undefined {
  const { relative, isAbsolute, sep } = platform === 'win32' ? win32 : posix;
  const between = relative(project, target);
  // It is absolute from one drive or network share to another, where a junction may not reach.
  if (isAbsolute(between) || URL_SYNTAX.test(between)) return undefined;
  // npm 10 would resolve a relative path against the project's as against a URL.
  const path = URL_SYNTAX.test(project) && !URL_SYNTAX.test(target) ? target : between;
  return path.replaceAll(sep, '/');
}

/** What the tools of a project in this folder cannot do because of its path, as lines for the user. */
export function pathWarnings(folder: string, specifier = ''): string[] {
  const path = realPath(folder);
  const [character] = /[#?]/.exec(path) ?? URL_SYNTAX.exec(path) ?? [];
  if (!character) return [];
  const problems = [
    ...(/^file:(?!\/|\w:)/.test(specifier) ? ['npm before version 11 cannot install Windhover'] : []),
    ...(character === '%' ? [] : ['Vitest cannot find the tests']),
  ];
  return problems.map(
    (problem) => `warning: ${problem} in ${path}, because of its "${character}". Choose a folder with none.`,
  );
}

/** A path with its symlinks followed, as far as it exists. */
function realPath(path: string): string {
  const full = resolve(path);
  if (existsSync(full)) return realpathSync(full);
  return dirname(full) === full ? full : join(realPath(dirname(full)), basename(full));
}

/** A built clone, as npm would pack it. `npm pack` itself would build it again, under whatever is running from it. */
function pack(clone: string): Buffer {
  const built = (readdirSync(join(clone, 'dist'), { recursive: true }) as string[]).map((name) => join('dist', name));
  const names = ['package.json', 'README.md', 'LICENSE', ...built.sort()].filter((name) =>
    statSync(join(clone, name), { throwIfNoEntry: false })?.isFile(),
  );
  return tarball(
    new Map(names.map((name) => [`package/${name.replaceAll('\\', '/')}`, readFileSync(join(clone, name))])),
  );
}
