import { checkKeys } from '../checks.js';
import { invalid, WindhoverError } from '../errors.js';
import { parseStl, stlForm } from '../formats/stl.js';
import { decodeText } from '../formats/text.js';
import { createGeometry } from '../geometry/geometry.js';
import { fetchFile, type LoadedFile, openFile, refuseWebPage, requireNotAborted } from './files.js';
import type { AssetOptions } from './load-texture.js';
import { ModelSource, PLAIN_MATERIAL } from './model.js';
import { buildObjModel } from './obj-model.js';

/**
 * Loads an STL model, or a Wavefront OBJ with its materials and textures, from a URL or from files that were dropped or picked.
 * A missing side file is not a failure: it is listed in the result's `warnings`.
 */
export async function loadModel(from: string | URL | Iterable<File>, options: AssetOptions = {}): Promise<ModelSource> {
  checkKeys('loadModel', options, ['signal']);
  const file = await (typeof from === 'string' || from instanceof URL
    ? fetchFile(from, options.signal)
    : openModelAmong(from));
  refuseWebPage(file, 'a model');
  const model = isStl(file) ? buildStlModel(file) : await buildObjModel(file);
  requireNotAborted(file.name, options.signal);
  return model;
}

/** The name counts only when the content says nothing, as in a file that is damaged. */
function isStl({ name, bytes }: LoadedFile): boolean {
  return (
    stlForm(bytes) !== undefined ||
    (/\.stl([?#]|$)/i.test(name) && !/^\s*v\s/m.test(decodeText(bytes.subarray(0, 4096))))
  );
}

function buildStlModel({ name, bytes }: LoadedFile): ModelSource {
  const parts = parseStl(bytes, name).map(({ name: solid, positions, origin }) => ({
    name: solid,
    position: origin,
    geometry: createGeometry({ positions }),
    material: PLAIN_MATERIAL,
  }));
  return new ModelSource(parts, []);
}

function openModelAmong(given: Iterable<File>): Promise<LoadedFile> {
  const files = typeof given?.[Symbol.iterator] === 'function' ? [...given] : [];
  if (files.length === 0 || !files.every((file) => file instanceof File))
    throw invalid('A model', 'a URL or a list of files', given);
  const model = files.find(({ name }) => /\.(obj|stl)$/i.test(name));
  if (model) return openFile(model, files);
  const names = files
    .slice(0, 5)
    .map(({ name }) => name)
    .join(', ');
  throw new WindhoverError(
    'asset-format',
    `There is no .obj or .stl model among the files given (${names}${files.length > 5 ? ', ...' : ''}).`,
  );
}
