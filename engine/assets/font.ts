import { checkKeys } from '../base/checks.js';
import { invalid, WindhoverError } from '../base/errors.js';
import type { BitmapFont } from './bmfont/bitmap-font.js';
import type { LoadedFile } from './loading/files.js';
import { ASSET_KEYS, type AssetOptions, type AssetSource, loadAsset } from './loading/load-asset.js';

/** A loaded typeface, for Text. */
export class Font {
  /** The CSS `font-family` that selects it, in a 2D canvas or the page too. A BMFont has none, and gives 'sans-serif'. */
  readonly family: string;
  /** For a BMFont, the `size` of a Text that shows each texel as one unit. For any other font, Text's default of 16. */
  readonly size: number;
  /** @internal */
  readonly bitmap: BitmapFont | undefined;

  /** @internal */
  constructor(family: string, bitmap?: BitmapFont) {
    this.family = family;
    this.size = bitmap?.size ?? 16;
    this.bitmap = bitmap;
  }
}

/** Whether a value is a font. */
export function isFont(value: unknown): value is Font {
  return value instanceof Font;
}

/**
 * Loads a WOFF2, WOFF, TTF or OTF file. Given several, each supplies the characters that those before it lack. Where there
 * is no page to draw text in, nothing is fetched.
 */
export async function loadFont(urls: AssetSource | readonly AssetSource[], options: AssetOptions = {}): Promise<Font> {
  checkKeys('loadFont', options, ASSET_KEYS);
  const list = [urls].flat();
  if (list.length === 0) throw invalid("A font's address", 'a URL or a list of them', urls);
  // By its name, since in Node nothing is fetched.
  if (list.some((url) => /\.fnt([?#]|$)/i.test(String(url))))
    throw new WindhoverError('invalid-value', 'loadFont does not read a BMFont. Use loadBitmapFont.');
  const faces =
    typeof document === 'undefined'
      ? []
      : await Promise.all(list.map((url) => loadAsset('loadFont', url, options, [], addFace)));
  return new Font([...faces.map(({ family }) => family), 'sans-serif'].join(', '));
}

async function addFace({ name, bytes }: LoadedFile): Promise<Font> {
  // Named by its content (FNV-1a), so that loading it again in each level adds nothing to the page.
  const family = `windhover-${bytes.length}-${bytes.reduce((hash, byte) => Math.imul(hash ^ byte, 0x01000193), 0x811c9dc5) >>> 0}`;
  const face = await new FontFace(family, bytes, { weight: '1 1000' }).load().catch((cause: unknown) => {
    throw new WindhoverError(
      'asset-decode',
      `Cannot decode ${name}: it is damaged, or not a WOFF2, WOFF, TTF or OTF font.`,
      { cause },
    );
  });
  if (![...document.fonts].some((other) => other.family === face.family)) document.fonts.add(face);
  return new Font(family);
}
