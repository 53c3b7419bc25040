import { realpath, stat } from 'node:fs/promises';
import { basename, dirname, extname, resolve } from 'node:path';
import { modelExtensions, unsupportedByExtension, unsupportedMessage } from '../../harness.js';
import { CommandFailure, EXIT } from './failure.js';

/** The FILE of a command. */
export interface Target {
  readonly kind: 'scene' | 'model';
  readonly path: string;
  readonly name: string;
  /** Where its relative URLs point, and all that a server may give out. */
  readonly folder: string;
}

const SCENE_EXTENSIONS = ['.ts', '.mts', '.tsx', '.js', '.mjs', '.jsx'];

/** The extensions of the model formats, each with its dot. */
export const MODEL_EXTENSIONS: readonly string[] = modelExtensions().map((extension) => `.${extension}`);

/** Checks that a file exists and is a scene module or a model. */
export async function resolveTarget(file: string): Promise<Target> {
  const found = await stat(file).catch(() => null);
  if (!found) throw new CommandFailure(`${file} does not exist.`, EXIT.usage);
  if (!found.isFile())
    throw new CommandFailure(`${file} is a folder. Name the scene module or the model in it.`, EXIT.usage);
  const extension = extname(file).toLowerCase();
  const unsupported = unsupportedByExtension(extension.slice(1));
  if (unsupported) throw new CommandFailure(unsupportedMessage(file, unsupported), EXIT.usage);
  if (![...SCENE_EXTENSIONS, ...MODEL_EXTENSIONS].includes(extension)) {
    throw new CommandFailure(
      `${file} is neither a scene module (.ts, .js) nor a model (${MODEL_EXTENSIONS.join(', ')}).`,
      EXIT.usage,
    );
  }
  const path = await realpath(resolve(file));
  return {
    kind: MODEL_EXTENSIONS.includes(extension) ? 'model' : 'scene',
    path,
    name: basename(path),
    folder: dirname(path),
  };
}
