import { existsSync, readdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import { extname, join, relative, resolve, sep } from 'node:path';
import { transformSync } from 'esbuild';
import { CommandFailure } from '../../base/failure.js';
import { isServed } from '../../base/target.js';
import { keyOf } from '../../page/export/markup.js';

/** Files by their paths from the scene's folder, with forward slashes. */
export type Files = ReadonlyMap<string, Buffer>;

/** A URL that appears as a string literal in the scene's code. */
export interface Mention {
  readonly url: string;
  /** The function that it is given to, if that is plain to see. */
  readonly loader: string | undefined;
  readonly file: string;
  /** False if it only looks like a file's name, and may be any text. */
  readonly certain: boolean;
}

/** As base64 it must fit in one string, with room to spare. */
const MAX_BYTES = 256 * 2 ** 20;

/** The advice for an asset that is not embedded. */
export const EMBED_HINT =
  'An export holds only the assets/ folder beside the scene, and what the scene imports. It uses no network.';

/** A string; and the loader that it is given to whole, if it is. */
const STRING =
  /(\b(load(?:Texture|Model|Sound|Hdr|SpriteSheet|TileMap|BitmapFont|Json|Text))\(|\bload(?:Font|CubeTexture)\(\[?|(?<![.\w])fetch\()?(?:new URL\()?"([^"\\\n]*)"([,)\]])?/g;

/** All the files in a folder's assets/ that its server would serve. */
export function assetsIn(folder: string): Files {
  const files = new Map<string, Buffer>();
  const names = new Map<string, string>();
  let bytes = 0;
  const visit = (path: string, ancestors: readonly string[]): void => {
    if (!existsSync(path) || !isServed(folder, path)) return;
    const real = realpathSync(path);
    if (!isServed(folder, real) || ancestors.includes(real)) return;
    const found = statSync(real);
    if (found.isDirectory()) for (const name of readdirSync(path).sort()) visit(join(path, name), [...ancestors, real]);
    if (!found.isFile()) return;
    bytes += found.size;
    if (bytes > MAX_BYTES)
      throw new CommandFailure(`assets/ holds more than ${MAX_BYTES / 2 ** 20} MB, which is too much for one page.`);
    const name = relative(folder, path).split(sep).join('/');
    const duplicate = names.get(keyOf(name));
    if (duplicate)
      throw new CommandFailure(
        `${duplicate} and ${name} differ only in their letters' case, which an export ignores. Rename one.`,
      );
    names.set(keyOf(name), name);
    files.set(name, readFileSync(real));
  };
  for (const name of readdirSync(folder)) if (name.toLowerCase() === 'assets') visit(join(folder, name), []);
  return files;
}

/** Whether a URL in a scene leads to something that its export has. */
export function isEmbedded(url: string, files: Files): boolean {
  if (/^(data|blob):/.test(url)) return true;
  if (/^([a-z][a-z\d+.-]*:|\/\/)/i.test(url)) return false;
  return !url.startsWith('..') && fileAt(url, files) !== undefined;
}

/** The file that a relative URL names. */
export function fileAt(url: string, files: Files): Buffer | undefined {
  return [...files].find(([name]) => keyOf(name) === keyOf(pathOf(url)))?.[1];
}

/** Whether a relative URL names a file in a folder. */
export function isFileIn(folder: string, url: string): boolean {
  const path = join(folder, pathOf(url));
  return existsSync(path) && statSync(path).isFile();
}

function pathOf(url: string): string {
  const { pathname } = new URL(`./${url}`, 'file:///');
  return pathname
    .replace(/^\/+/, '')
    .replace(/(%[\da-f]{2})+/gi, (run) => Buffer.from(run.replaceAll('%', ''), 'hex').toString());
}

/** The URLs in some source files. A run would miss those that only a later level asks for. */
export function mentionsIn(sources: readonly string[], folder: string): Mention[] {
  return sources.flatMap((file) => {
    const extension = extname(file).replace(/^\.[cm]?/, '');
    if (!['ts', 'tsx', 'js', 'jsx'].includes(extension)) return [];
    // This takes out comments and types, and gives every plain string double quotes.
    const options = {
      loader: extension as 'ts',
      charset: 'utf8',
      legalComments: 'none',
      minifyWhitespace: true,
    } as const;
    const { code } = transformSync(readFileSync(resolve(file), 'utf8'), options);
    const text = code.replace(/`([^`$"\n]*)`/g, '"$1"').replace(/\b(from|import\(?)"[^"]*"/g, '');
    return [...text.matchAll(STRING)].flatMap(([, call, loader, url, end]) => {
      // A function of the user's own may have a loader's name, and take something shorter.
      const isAddress = /^https?:|\.\w+([?#]|$)/.test(url);
      const certain = Boolean(call && end);
      return isAddress && (certain || /^(\.\/)?assets\//.test(url) || isFileIn(folder, url))
        ? { url, loader, file, certain }
        : [];
    });
  });
}
