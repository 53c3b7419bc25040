import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { extname, join, relative, resolve, sep } from 'node:path';
import { transformSync } from 'esbuild';
import { CommandFailure } from '../failure.js';
import { isServed } from '../server.js';

/** Files by their paths from the scene's folder, with forward slashes. */
export type Files = ReadonlyMap<string, Buffer>;

/** A URL that the scene's code holds as text. */
export interface Mention {
  readonly url: string;
  /** The function that it is given to, if that is plain to see. */
  readonly loader: string | undefined;
  readonly file: string;
}

/** As base64 it must fit in one string, with room to spare. */
const MOST_BYTES = 256 * 2 ** 20;

/** What to do about an asset that is not embedded. */
export const MEND =
  'An export holds only the assets/ folder beside the scene, and what the scene imports. It uses no network.';

/** A string that is given whole to a loader, or that names a file in assets/. */
const MENTION =
  /(?:\b(load(?:Texture|Model|Sound|Hdr|SpriteSheet))\(|\bload(?:Font|CubeTexture)\(\[?|(?<![.\w])fetch\()(?:new URL\()?"([^"\\]+)"[,)\]]|"((?:\.\/)?assets\/[^"\\]*[^"\\/]\.\w+)"/g;

/** All in a folder's assets/ that its server would give out. */
export function assetsIn(folder: string): Files {
  const files = new Map<string, Buffer>();
  let bytes = 0;
  const visit = (path: string, above: readonly string[]): void => {
    if (!existsSync(path) || !isServed(folder, path)) return;
    const real = realpathSync(path);
    if (!isServed(folder, real) || above.includes(real)) return;
    const found = statSync(real);
    if (found.isDirectory()) for (const name of readdirSync(path).sort()) visit(join(path, name), [...above, real]);
    if (!found.isFile()) return;
    bytes += found.size;
    if (bytes > MOST_BYTES)
      throw new CommandFailure(`assets/ holds more than ${MOST_BYTES / 2 ** 20} MB, which is too much for one page.`);
    files.set(relative(folder, path).split(sep).join('/'), readFileSync(real));
  };
  for (const name of readdirSync(folder)) if (name.toLowerCase() === 'assets') visit(join(folder, name), []);
  return files;
}

/** The key that an exported page finds a file by. */
export function keyOf(path: string): string {
  return path.normalize().toLowerCase();
}

/** Whether a URL in a scene leads to something that its export has. */
export function isEmbedded(url: string, files: Files): boolean {
  if (/^(data|blob):/.test(url)) return true;
  if (/^([a-z][a-z\d+.-]*:|\/\/)/i.test(url)) return false;
  const path = new URL(url, 'file:///').pathname
    .slice(1)
    .replace(/(%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
  return !url.startsWith('..') && [...files.keys()].some((name) => keyOf(name) === keyOf(path));
}

/** The URLs in some source files. A run would miss those that only a later level asks for. */
export function mentionsIn(sources: readonly string[]): Mention[] {
  return sources.flatMap((file) => {
    const ending = extname(file).replace(/^\.[cm]?/, '');
    if (!['ts', 'tsx', 'js', 'jsx'].includes(ending)) return [];
    // This takes out comments and types, and gives every plain string double quotes.
    const options = { loader: ending as 'ts', charset: 'utf8', legalComments: 'none', minifyWhitespace: true } as const;
    const { code } = transformSync(readFileSync(resolve(file), 'utf8'), options);
    return [...code.replace(/`([^`$"\n]*)`/g, '"$1"').matchAll(MENTION)]
      .filter(({ index }) => !/(from|import\(?)$/.test(code.slice(Math.max(0, index - 7), index)))
      .map(([, loader, given, named]) => ({ url: given ?? named, loader, file }));
  });
}
