import { readBitmapFont } from './bmfont/read.js';
import { Font } from './font.js';
import { type AssetOptions, type AssetSource, loadAsset, sourceAmong } from './loading/load-asset.js';

/** Loads an AngelCode BMFont, in its text, XML, JSON or binary form, with its pages. It has exact metrics in Node too. */
export async function loadBitmapFont(from: AssetSource | Iterable<File>, options: AssetOptions = {}): Promise<Font> {
  const source = sourceAmong(from, 'BMFont', ['fnt', 'xml', 'json']);
  return loadAsset(
    'loadBitmapFont',
    source,
    options,
    [],
    async (file) => new Font('sans-serif', await readBitmapFont(file)),
  );
}
