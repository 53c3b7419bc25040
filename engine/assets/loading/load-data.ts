import { WindhoverError } from '../../base/errors.js';
import { assertNotHtml, type LoadedFile } from './files.js';
import { parseJson } from './json.js';
import { type AssetOptions, type AssetSource, loadAsset } from './load-asset.js';
import { decodeText } from './text.js';

/**
 * Loads a JSON file. Each call returns a value of its own, which is safe to edit. `T` is the caller's word for its shape, and
 * is not checked.
 */
export async function loadJson<T = unknown>(from: AssetSource, options: AssetOptions = {}): Promise<T> {
  const read = await loadAsset('loadJson', from, options, [], (file) => {
    assertNotHtml(file, 'JSON');
    const { bytes, name } = file;
    // Parsed here so that a broken file is not cached. The first caller takes this value, and the others parse their own.
    const unclaimed = [parseJson(bytes, name)];
    return (): unknown => (unclaimed.length > 0 ? unclaimed.pop() : parseJson(bytes, name));
  });
  const value = read();
  if (typeof value === 'object' && value !== null) readers.set(value, read);
  return value as T;
}

/** The cache is weak, so each value keeps its file there for as long as it is itself referenced. */
const readers = /* @__PURE__ */ new WeakMap<object, () => unknown>();

/** Loads a text file saved as UTF-8, UTF-16 or Windows-1252. It has no byte order mark, and its lines end in `\n`. */
export async function loadText(from: AssetSource, options: AssetOptions = {}): Promise<string> {
  const { text } = await loadAsset('loadText', from, options, [], (file) => {
    if (expectsOtherThanHtml(file)) assertNotHtml(file, 'the text file asked for');
    const decoded = decodeText(file.bytes);
    if (decoded.includes('\0'))
      throw new WindhoverError('asset-format', `${file.name} is not text: it holds zero bytes, as binary files do.`);
    return { text: decoded.replace(/\r\n?/g, '\n') };
  });
  return text;
}

/** A web page is text too, so it is a mistake only where a server sent one for a name with another extension. */
function expectsOtherThanHtml({ name, type }: LoadedFile): boolean {
  return type.startsWith('text/html') && /\.(?!x?html?$)\w+$/i.test(name.replace(/[?#].*/s, ''));
}
