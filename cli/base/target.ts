import { realpath, stat } from 'node:fs/promises';
import { basename, dirname, extname, resolve } from 'node:path';
import { CommandFailure, EXIT } from './failure.js';

/** The FILE of a command. */
export interface Target {
  readonly kind: 'scene' | 'model';
  readonly path: string;
  readonly name: string;
  /** Where its relative URLs point, and all that a server may give out. */
  readonly folder: string;
}

const SCENE_ENDINGS = ['.ts', '.mts', '.tsx', '.js', '.mjs', '.jsx'];
const MODEL_ENDINGS = ['.gltf', '.glb', '.obj', '.stl'];
/** Common model formats that are not read. Each is known by its extension. */
const OTHER_MODELS =
  /^\.(fbx|md[235]|md5mesh|mdl|awd|dae|3ds|max|blend|ply|off|usd[acz]?|abc|3mf|amf|wrl|vrml|x3d|x|lwo|lws|ms3d|b3d|iqm|smd|pm[dx]|vox|drc|ste?p|ige?s|ifc|dxf|3dm|skp|c4d|m[ab]|ac)$/;

/** Checks that a file exists and is a scene module or a model. */
export async function resolveTarget(file: string): Promise<Target> {
  const found = await stat(file).catch(() => null);
  if (!found) throw new CommandFailure(`${file} does not exist.`, EXIT.usage);
  if (!found.isFile())
    throw new CommandFailure(`${file} is a folder. Name the scene module or the model in it.`, EXIT.usage);
  const ending = extname(file).toLowerCase();
  if (OTHER_MODELS.test(ending)) {
    throw new CommandFailure(
      `${file} is in the ${ending.slice(1).toUpperCase()} format, which Windhover does not read. Convert it to glTF (.glb): export it again from the program that made it, or use Blender or Assimp.`,
      EXIT.usage,
    );
  }
  if (![...SCENE_ENDINGS, ...MODEL_ENDINGS].includes(ending)) {
    throw new CommandFailure(
      `${file} is neither a scene module (.ts, .js) nor a model (${MODEL_ENDINGS.join(', ')}).`,
      EXIT.usage,
    );
  }
  const path = await realpath(resolve(file));
  return {
    kind: MODEL_ENDINGS.includes(ending) ? 'model' : 'scene',
    path,
    name: basename(path),
    folder: dirname(path),
  };
}
