import type { LoadedFile } from '../../../engine/assets/loading/files.js';
import { WindhoverError } from '../../../engine/base/errors.js';
import type { ModelFormat } from './format.js';
import { gltf } from './gltf/model.js';
import { looksLikeObj, obj } from './obj/model.js';
import { stl } from './stl/model.js';
import { unsupportedByExtension, unsupportedBySignature, unsupportedMessage } from './unsupported.js';

/** The formats that `loadModel` and the command read. Where two signatures match a file, the later format wins. */
const FORMATS: readonly ModelFormat[] = [gltf, obj, stl];

/** The extensions of all those formats. */
export function modelExtensions(): string[] {
  return FORMATS.flatMap(({ extensions }) => extensions);
}

/** The extension of a file name or a URL, in lower case with no dot. */
export function extensionOf(name: string): string {
  return /\.(\w+)([?#][^/]*)?$/.exec(name)?.[1].toLowerCase() ?? '';
}

/** A file's format, from its content. The name counts only when the content says nothing, as in a damaged file. */
export function formatOf({ name, bytes }: LoadedFile): ModelFormat {
  const signed = FORMATS.findLast((format) => format.hasSignature?.(bytes));
  if (signed) return signed;
  // OBJ has no signature, so it is both the last guess from the content and the default.
  const extension = looksLikeObj(bytes) ? 'obj' : extensionOf(name);
  const unsupported = unsupportedBySignature(bytes) ?? unsupportedByExtension(extension);
  if (unsupported) throw new WindhoverError('asset-format', unsupportedMessage(name, unsupported));
  return FORMATS.find(({ extensions }) => extensions.includes(extension)) ?? obj;
}
