import { assertNotHtml } from '../../engine/assets/loading/files.js';
import { type AssetSource, loadAsset, sourceAmong } from '../../engine/assets/loading/load-asset.js';
import type { ModelSource } from '../../engine/assets/model.js';
import type { ModelOptions } from './formats/format.js';
import { extensionOf, formatOf, modelExtensions } from './formats/table.js';
import { unsupportedByExtension } from './formats/unsupported.js';

/**
 * Loads a glTF, GLB, OBJ or STL model, from a URL, a Blob, or files that were dropped or picked. A missing texture or MTL file is
 * not a failure: it is listed in the result's `warnings`.
 */
export async function loadModel(from: AssetSource | Iterable<File>, options: ModelOptions = {}): Promise<ModelSource> {
  const source = sourceAmong(narrowToUnsupported(from), 'model', modelExtensions());
  return loadAsset('loadModel', source, options, ['draco', 'allowOrigins'], async (file) => {
    assertNotHtml(file, 'a model');
    return formatOf(file).read(file, options);
  });
}

/** If the only model among some dropped files is in an unsupported format, returns that file, so that the error names the format. */
function narrowToUnsupported(from: AssetSource | Iterable<File>): AssetSource | Iterable<File> {
  if (typeof from !== 'object' || !from || !(Symbol.iterator in from)) return from;
  const files = [...from];
  const extensions = files.map((file) => extensionOf(String(file?.name)));
  if (modelExtensions().some((extension) => extensions.includes(extension))) return files;
  return files[extensions.findIndex(unsupportedByExtension)] ?? files;
}
