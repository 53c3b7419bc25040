import { createGeometry } from '../../engine/assets/geometry/geometry.js';
import { type LoadedFile, parseInTurns, refuseWebPage } from '../../engine/assets/loading/files.js';
import { type AssetOptions, type AssetSource, loadAsset, sourceAmong } from '../../engine/assets/loading/load-asset.js';
import { decodeText } from '../../engine/assets/loading/text.js';
import { ModelSource, PLAIN_MATERIAL } from '../../engine/assets/model.js';
import { WindhoverError } from '../../engine/base/errors.js';
import { buildGltfModel } from './formats/gltf/model.js';
import { buildObjModel } from './formats/obj/model.js';
import { parseStl, stlForm } from './formats/stl/parse.js';
import { foreignFormatNamed, foreignFormatOf } from './formats/unsupported.js';

const EXTENSIONS = ['gltf', 'glb', 'obj', 'stl'];

/** How to load a model. */
export interface ModelOptions extends AssetOptions {
  /** For glTF with Draco: the module that `createDecoderModule()` of the draco3dgltf package gives. */
  readonly draco?: object;
  /** Other origins, such as 'https://example.com', that a glTF file may fetch its buffers and images from. */
  readonly allowOrigins?: readonly string[];
}

/**
 * Loads a glTF, GLB, OBJ or STL model, from a URL, a Blob, or files that were dropped or picked. A missing texture or MTL file is
 * not a failure: it is listed in the result's `warnings`.
 */
export async function loadModel(from: AssetSource | Iterable<File>, options: ModelOptions = {}): Promise<ModelSource> {
  const source = sourceAmong(foreignAmong(from), 'model', EXTENSIONS);
  return loadAsset('loadModel', source, options, ['draco', 'allowOrigins'], async (file) => {
    refuseWebPage(file, 'a model');
    const format = formatOf(file);
    if (format === 'gltf') return buildGltfModel(file, options);
    return format === 'stl' ? buildStlModel(file) : buildObjModel(file);
  });
}

/** Dropped files among which the only model is in another format are that one, so that its format is named. */
function foreignAmong(from: AssetSource | Iterable<File>): AssetSource | Iterable<File> {
  if (typeof from !== 'object' || !from || !(Symbol.iterator in from)) return from;
  const files = [...from];
  const isOurs = files.some((file) => EXTENSIONS.includes(extensionOf(String(file?.name))));
  return (!isOurs && files.find((file) => foreignFormatNamed(extensionOf(String(file?.name))))) || files;
}

const extensionOf = (name: string): string => /\.(\w+)([?#][^/]*)?$/.exec(name)?.[1].toLowerCase() ?? '';

/** The name counts only when the content says nothing, as in a file that is damaged. */
function formatOf({ name, bytes }: LoadedFile): 'gltf' | 'stl' | 'obj' {
  const start = decodeText(bytes.subarray(0, 4096));
  if (stlForm(bytes)) return 'stl';
  if (/^(glTF|\s*\{)/.test(start)) return 'gltf';
  const isObj = /^\s*v\s/m.test(start);
  const foreign = foreignFormatOf(bytes) ?? (isObj ? undefined : foreignFormatNamed(extensionOf(name)));
  if (foreign) {
    throw new WindhoverError(
      'asset-format',
      `${name} is in the ${foreign} format, which Windhover does not read. Convert it to glTF (.glb): export it again from the program that made it, or use Blender or Assimp.`,
    );
  }
  const ending = isObj ? undefined : /\.(stl|gltf|glb)([?#]|$)/i.exec(name)?.[1].toLowerCase();
  return ending === undefined ? 'obj' : ending === 'stl' ? ending : 'gltf';
}

async function buildStlModel(file: LoadedFile): Promise<ModelSource> {
  const solids = await parseInTurns(file, parseStl(file.bytes, file.name, file.reading.limits));
  const parts = solids.map(({ name, positions, origin }) => ({
    name,
    position: origin,
    geometry: createGeometry({ positions }),
    material: PLAIN_MATERIAL,
  }));
  return new ModelSource(parts, []);
}
