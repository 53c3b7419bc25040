import bidiFactory from 'bidi-js';

/**
 * What is drawn as one bitmap: a character with its accents, an emoji, or a whole word of a script whose letters join.
 */
export interface Cluster {
  readonly text: string;
  /** Its bidirectional embedding level: odd runs right to left. */
  readonly level: number;
  readonly isSpace: boolean;
  /** Whether a line may end before it. */
  readonly breakBefore: boolean;
}

/** Scripts whose characters keep their shape whatever their neighbours. */
const SEPARATE =
  /^[\p{sc=Latin}\p{sc=Greek}\p{sc=Cyrillic}\p{sc=Han}\p{sc=Hiragana}\p{sc=Katakana}\p{sc=Hangul}\p{sc=Hebrew}\p{sc=Armenian}\p{sc=Georgian}\p{sc=Common}]/u;
const TATWEEL = '\u0640';

/** Scripts that put no spaces between words: lines may end between any two characters, or else where a dictionary says. */
const IDEOGRAPHIC = /^[\p{scx=Han}\p{scx=Hiragana}\p{scx=Katakana}\p{Extended_Pictographic}\uff00-\uffef]/u;
const UNSPACED = /^[\p{sc=Thai}\p{sc=Lao}\p{sc=Khmer}\p{sc=Myanmar}]/u;
const NEVER_STARTS = /^[\p{Pe}\p{Pf}\p{Po}ーっゃゅょッャュョ々]/u;
const NEVER_ENDS = /^[\p{Ps}\p{Pi}]/u;
const SPACE = /^[ \t\u2000-\u2006\u2008-\u200b\u3000]/;
const PRINTABLE_ASCII = /^[ -~]*$/;
const MAY_RUN_RIGHT_TO_LEFT = /[\u0590-\u08ff\u200f\u202b\u202e\u2067\ufb1d-\ufdff\ufe70-\ufefc]/;

let segmenters: { graphemes: Intl.Segmenter; words: Intl.Segmenter } | undefined;
let bidi: ReturnType<typeof bidiFactory> | undefined;

/** Splits one paragraph into clusters, in reading order. */
export function toClusters(paragraph: string): Cluster[] {
  if (PRINTABLE_ASCII.test(paragraph)) return asciiClusters(paragraph);
  segmenters ??= { graphemes: new Intl.Segmenter('en'), words: new Intl.Segmenter('en', { granularity: 'word' }) };
  const levels = embeddingLevels(paragraph);
  const clusters: { -readonly [K in keyof Cluster]: Cluster[K] }[] = [];
  let wordStarts: Set<number> | undefined;
  let previous = '';
  for (const { segment, index } of segmenters.graphemes.segment(paragraph)) {
    const last = clusters.at(-1);
    const level = levels?.[index] ?? 0;
    const isSpace = SPACE.test(segment);
    if (UNSPACED.test(segment))
      wordStarts ??= new Set(Array.from(segmenters.words.segment(paragraph), (word) => word.index));
    const startsWord = UNSPACED.test(segment) && wordStarts?.has(index) === true;
    if (last?.level === level && joins(previous) && joins(segment) && !startsWord) last.text += segment;
    else {
      const ideographic =
        (IDEOGRAPHIC.test(segment) || IDEOGRAPHIC.test(previous)) &&
        !NEVER_STARTS.test(segment) &&
        !NEVER_ENDS.test(previous);
      const afterDash = /^[-‐–—]/.test(previous) && /^\p{L}/u.test(segment);
      const text = level % 2 === 1 ? (bidi?.getMirroredCharacter(segment) ?? segment) : segment;
      clusters.push({
        text,
        level,
        isSpace,
        breakBefore: !isSpace && (last?.isSpace === true || ideographic || afterDash || startsWord),
      });
    }
    previous = segment;
  }
  return clusters;
}

/** Breaks a word of a joined script into the longest pieces that fit. A single grapheme stays whole. */
export function splitCluster(cluster: Cluster, fits: (text: string) => boolean): Cluster[] {
  if (!segmenters || fits(cluster.text)) return [cluster];
  const pieces: string[] = [];
  for (const { segment } of segmenters.graphemes.segment(cluster.text)) {
    if (pieces.length > 0 && fits(pieces[pieces.length - 1] + segment)) pieces[pieces.length - 1] += segment;
    else pieces.push(segment);
  }
  return pieces.map((text, i) => ({ ...cluster, text, breakBefore: i > 0 || cluster.breakBefore }));
}

/** Puts one line's clusters in their order from left to right: rule L2 of the Unicode bidirectional algorithm. */
export function toVisualOrder(line: readonly Cluster[]): Cluster[] {
  const ordered = [...line];
  for (let level = line.reduce((max, cluster) => Math.max(max, cluster.level), 0); level > 0; level--) {
    for (let start = 0, end = 0; start < ordered.length; start = ++end) {
      while (end < ordered.length && ordered[end].level >= level) end++;
      ordered.splice(start, end - start, ...ordered.slice(start, end).reverse());
    }
  }
  return ordered;
}

/** In ASCII each character is a cluster, and the segmenter would be most of the cost of laying it out. */
function asciiClusters(paragraph: string): Cluster[] {
  const clusters: Cluster[] = [];
  let previous = '';
  for (const text of paragraph) {
    const isSpace = text === ' ';
    const breakBefore = !isSpace && (previous === ' ' || (previous === '-' && /\p{L}/u.test(text)));
    clusters.push({ text, level: 0, isSpace, breakBefore });
    previous = text;
  }
  return clusters;
}

function joins(grapheme: string): boolean {
  return grapheme === TATWEEL || (/^[\p{L}\p{M}]/u.test(grapheme) && !SEPARATE.test(grapheme));
}

function embeddingLevels(paragraph: string): Uint8Array | undefined {
  if (!MAY_RUN_RIGHT_TO_LEFT.test(paragraph)) return undefined;
  bidi ??= bidiFactory();
  // The library reads code units, and would take each half of an emoji for a left-to-right letter.
  return bidi.getEmbeddingLevels(paragraph.replace(/[\u{1f000}-\u{1faff}]/gu, '**')).levels;
}
