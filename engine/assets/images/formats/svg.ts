import { decodeText } from '../../loading/text.js';

/** An SVG file and the size that it is drawn at, in whole pixels. */
export interface SizedSvg {
  readonly width: number;
  readonly height: number;
  /** The file with that size stated, for a rasteriser that will enlarge it by `zoom`. */
  write(zoom: number): Uint8Array<ArrayBuffer>;
}

/** CSS pixels in each unit, with the default font size of 16. */
const UNITS: Readonly<Record<string, number>> = {
  '': 1,
  px: 1,
  in: 96,
  cm: 96 / 2.54,
  mm: 96 / 25.4,
  pt: 96 / 72,
  pc: 16,
  em: 16,
  rem: 16,
  ex: 8,
};

/** What CSS gives an image that has no size of its own. */
const [DEFAULT_WIDTH, DEFAULT_HEIGHT] = [300, 150];

const ATTRIBUTE = /\s([\w:.-]+)\s*=\s*("[^"]*"|'[^']*')/g;

/**
 * Gives an SVG file the size that CSS does, since rasterisers disagree on units, fractions and a size that is left out. Returns
 * undefined for any other file.
 */
export function sizeSvg(bytes: Uint8Array): SizedSvg | undefined {
  if (!/^\s*</.test(decodeText(bytes.subarray(0, 1024)))) return undefined;
  const text = decodeText(bytes);
  const root = rootOf(text);
  if (!root) return undefined;
  const values = new Map([...root[2].matchAll(ATTRIBUTE)].map(([, name, value]) => [name, value.slice(1, -1).trim()]));
  const [givenWidth, givenHeight] = ['width', 'height'].map((side) => {
    const [, number, unit] = /^(\+?[\d.]+(?:e[+-]?\d+)?)([a-z]*)$/.exec(values.get(side)?.toLowerCase() ?? '') ?? [];
    return Number(number) * UNITS[unit];
  });
  const [, , boxWidth, boxHeight] = (values.get('viewBox') ?? '').split(/[\s,]+/).map(Number);
  const ratio = boxWidth > 0 && boxHeight > 0 ? boxWidth / boxHeight : Number.NaN;
  const exactWidth =
    givenWidth || givenHeight * ratio || Math.min(DEFAULT_WIDTH, DEFAULT_HEIGHT * ratio) || DEFAULT_WIDTH;
  const exactHeight = givenHeight || exactWidth / ratio || DEFAULT_HEIGHT;
  const [width, height] = [exactWidth, exactHeight].map((side) => Math.max(1, Math.round(side)));
  const others = root[2].replace(ATTRIBUTE, (all, name) => (name === 'width' || name === 'height' ? '' : all));
  // The text is UTF-8 from here on, whatever its declaration said.
  const before = text.slice(0, root.index).replace(/^\s*<\?xml\s[^>]*>/, '');
  const after = text.slice(root.index + root[0].length);
  const viewBox = values.has('viewBox') ? '' : ` viewBox="0 0 ${width} ${height}"`;
  const write = (zoom: number): Uint8Array<ArrayBuffer> =>
    new TextEncoder().encode(
      `${before}${root[1]} width="${width / zoom}" height="${height / zoom}"${viewBox}${others}${after}`,
    );
  return { width, height, write };
}

/** The first element, if that is an `svg`: its name with the bracket, and its attributes. */
function rootOf(text: string): RegExpExecArray | undefined {
  const markup =
    /<!--[\s\S]*?(?:-->|$)|<!ENTITY(?:[^>"']|"[^"]*"|'[^']*')*|(<[\w:]+)((?:\s+[\w:.-]+\s*=\s*(?:"[^"]*"|'[^']*'))*)/g;
  for (let match = markup.exec(text); match; match = markup.exec(text))
    if (match[1]) return /[<:]svg$/.test(match[1]) ? match : undefined;
  return undefined;
}
