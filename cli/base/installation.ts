import { existsSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { unescape as percentDecode } from 'node:querystring';
import { fileURLToPath } from 'node:url';

interface Manifest {
  readonly version: string;
  readonly dependencies?: Readonly<Record<string, string>>;
  readonly devDependencies?: Readonly<Record<string, string>>;
}

/** The folder of this package. */
export const PACKAGE_ROOT: string = resolve(fileURLToPath(import.meta.url), '../../../..');

/** Its package.json. */
export const manifest: Manifest = readManifest(PACKAGE_ROOT);

/** Where this copy of the package came from: a folder or a tarball on this machine, or what npm fetches. */
export function origin(): { readonly path: string } | { readonly specifier: string } {
  if (basename(dirname(PACKAGE_ROOT)) !== 'node_modules') return { path: PACKAGE_ROOT };
  // The project that installed it, or the folder that npx made for it. Some package managers keep it further down.
  const [project] = PACKAGE_ROOT.split(/[\\/]node_modules[\\/]/);
  const { dependencies, devDependencies } = existsSync(join(project, 'package.json'))
    ? readManifest(project)
    : ({} as Manifest);
  const specifier = dependencies?.windhover ?? devDependencies?.windhover ?? `^${manifest.version}`;
  if (specifier.startsWith('file://')) return { path: fileURLToPath(specifier) };
  if (!/^(file:|(\.{0,2}|~|[a-z]:)[\\/])/i.test(specifier)) return { specifier };
  const written = specifier.replace(/^file:/, '').replace(/^~(?=[\\/])/, () => homedir());
  // Before version 11, npm reads the path as a URL's.
  const paths = [written, percentDecode(written)].map((path) => resolve(project, path));
  return { path: paths.find((path) => existsSync(path)) ?? paths[0] };
}

function readManifest(folder: string): Manifest {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8').replace(/^\uFEFF/, '')) as Manifest;
}
