import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { PACKAGE_ROOT } from '../../base/installation.js';
import { PACKAGE } from '../../server/bundle.js';

interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly license?: string;
  readonly repository?: string | { readonly url?: string };
}

/** The licence of Windhover, and of each package that these bundled files come from. */
export function noticesFor(inputs: readonly string[]): string {
  const folders = inputs.flatMap(
    (path) => /^.*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(resolve(path))?.[0] ?? [],
  );
  const installed = [...new Set([PACKAGE_ROOT, ...folders.sort()])]
    .filter((folder) => existsSync(join(folder, 'package.json')))
    .map((folder) => {
      const { name, version, license, repository } = JSON.parse(
        readFileSync(join(folder, 'package.json'), 'utf8'),
      ) as Manifest;
      const source = typeof repository === 'object' ? repository.url : repository;
      const texts = readdirSync(folder, { withFileTypes: true })
        .filter((entry) => entry.isFile() && /^(licen[cs]e|copying|notice)/i.test(entry.name))
        .map((entry) => readFileSync(join(folder, entry.name), 'utf8').trim());
      // The MPL asks that whoever gets the code be told where its source is.
      return [
        `${name} ${version}${license ? `, under ${license}` : ''}${source ? `. Source: ${source}` : ''}`,
        ...texts,
      ].join('\n\n');
    });
  return [...installed, ...inputs.flatMap(builtInto)].join('\n\n====\n\n');
}

/** The packages that are built into one of our own files, which begins with their licences. */
function builtInto(path: string): string[] {
  if (!resolve(path).startsWith(PACKAGE + sep)) return [];
  return [...readFileSync(path, 'utf8').matchAll(/\s*\/\*! (.*?)\n\*\//gsy)].map(([, notice]) => notice);
}
