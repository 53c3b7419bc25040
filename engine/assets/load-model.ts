import { checkKeys } from '../checks.js';
import { invalid, WindhoverError } from '../errors.js';
import { fetchFile, isWebPage, type LoadedFile, openFile, requireNotAborted } from './files.js';
import type { AssetOptions } from './load-texture.js';
import type { ModelSource } from './model.js';
import { buildObjModel } from './obj-model.js';

/**
 * Loads a Wavefront OBJ model with its materials and textures, from a URL or from files that were dropped or picked.
 * A missing side file is not a failure: it is listed in the result's `warnings`.
 */
export async function loadModel(from: string | URL | Iterable<File>, options: AssetOptions = {}): Promise<ModelSource> {
  checkKeys('loadModel', options, ['signal']);
  const file = await (typeof from === 'string' || from instanceof URL
    ? fetchFile(from, options.signal)
    : openModelAmong(from));
  if (isWebPage(file.bytes)) {
    throw new WindhoverError(
      'asset-format',
      `${file.name} is a web page, not a model. The server may have no file at that address.`,
    );
  }
  const model = await buildObjModel(file);
  requireNotAborted(file.name, options.signal);
  return model;
}

function openModelAmong(given: Iterable<File>): Promise<LoadedFile> {
  const files = typeof given?.[Symbol.iterator] === 'function' ? [...given] : [];
  if (files.length === 0 || !files.every((file) => file instanceof File))
    throw invalid('A model', 'a URL or a list of files', given);
  const model = files.find(({ name }) => /\.obj$/i.test(name));
  if (model) return openFile(model, files);
  const names = files
    .slice(0, 5)
    .map(({ name }) => name)
    .join(', ');
  throw new WindhoverError(
    'asset-format',
    `There is no .obj model among the files given (${names}${files.length > 5 ? ', ...' : ''}).`,
  );
}
