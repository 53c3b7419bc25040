import { readFile, realpath, stat } from 'node:fs/promises';
import { homedir } from 'node:os';
import { basename, dirname, extname, isAbsolute, relative, resolve, sep } from 'node:path';
import { modelExtensions, TILE_MAP_EXTENSIONS, unsupportedByExtension, unsupportedMessage } from '../../harness.js';
import { CommandFailure, EXIT } from './failure.js';

/** The FILE of a command. */
export interface Target {
  readonly kind: 'scene' | 'model' | 'map';
  readonly path: string;
  readonly name: string;
  /** Where its relative URLs point, and all that a server may give out. */
  readonly folder: string;
}

const SCENE_EXTENSIONS = ['.ts', '.mts', '.tsx', '.js', '.mjs', '.jsx'];

/** The extensions of the model formats, each with its dot. */
export const MODEL_EXTENSIONS: readonly string[] = modelExtensions().map((extension) => `.${extension}`);

/** The same for tile maps. */
export const MAP_EXTENSIONS: readonly string[] = [...TILE_MAP_EXTENSIONS, 'json'].map((extension) => `.${extension}`);

/** Checks that a file exists and is a scene module, a model or a tile map. `root` is the folder to serve for the last two. */
export async function resolveTarget(file: string, root?: string): Promise<Target> {
  const found = await stat(file).catch(() => null);
  if (!found) throw new CommandFailure(`${file} does not exist.`, EXIT.usage);
  if (!found.isFile())
    throw new CommandFailure(`${file} is a folder. Name the scene module, the model or the map in it.`, EXIT.usage);
  const extension = extname(file).toLowerCase();
  const unsupported = unsupportedByExtension(extension.slice(1));
  if (unsupported) throw new CommandFailure(unsupportedMessage(file, unsupported), EXIT.usage);
  if (![...SCENE_EXTENSIONS, ...MODEL_EXTENSIONS, ...MAP_EXTENSIONS].includes(extension)) {
    throw new CommandFailure(
      `${file} is neither a scene module (.ts, .js) nor a model (${MODEL_EXTENSIONS.join(', ')}), nor a tile map (${MAP_EXTENSIONS.join(', ')}).`,
      EXIT.usage,
    );
  }
  if (extension === '.tsx' && /^\W*<(\?xml|tileset)\b/.test(await readFile(file, 'utf8')))
    throw new CommandFailure(`${file} is a Tiled tileset. Name a map that uses it.`, EXIT.usage);
  const path = await realpath(resolve(file));
  const kind = SCENE_EXTENSIONS.includes(extension) ? 'scene' : MAP_EXTENSIONS.includes(extension) ? 'map' : 'model';
  const target = { kind, path, name: basename(path) } as const;
  if (root === undefined) return { ...target, folder: kind === 'map' ? await rootOfMap(path) : dirname(path) };
  if (kind === 'scene')
    throw new CommandFailure(
      "--root is for a model or a tile map. A scene's files are those in its own folder.",
      EXIT.usage,
    );
  const folder = await realpath(resolve(root)).catch(() => null);
  if (!folder) throw new CommandFailure(`The --root folder ${root} does not exist.`, EXIT.usage);
  if (folder === path || !isServed(folder, path))
    throw new CommandFailure(
      `${file} must be inside the --root folder ${root}, and in no hidden folder there.`,
      EXIT.usage,
    );
  return { ...target, folder };
}

/** Whether a path is inside the root, with no hidden name and no ".." on the way. */
export function isServed(root: string, path: string): boolean {
  const inside = relative(root, path);
  return !isAbsolute(inside) && !inside.split(sep).some((name) => name.startsWith('.'));
}

/**
 * Tilesets are usually beside the maps' folder. So the root is the working folder or the one above the map's, whichever is
 * wider, but never the home folder or one above it.
 */
async function rootOfMap(path: string): Promise<string> {
  const home = await realpath(homedir()).catch(homedir);
  const suits = (folder: string): boolean =>
    isServed(folder, path) && folder !== dirname(folder) && relative(folder, home).startsWith('..');
  const wider = [await realpath('.'), dirname(dirname(path))].filter(suits);
  return wider.sort((a, b) => a.length - b.length)[0] ?? dirname(path);
}
