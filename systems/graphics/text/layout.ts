import { type Cluster, splitCluster, toClusters, toVisualOrder } from './clusters.js';

/** A font's metrics, in ems. */
export interface Metrics {
  width(text: string): number;
  /** From the middle of a line down to its baseline. */
  readonly baseline: number;
}

/** What decides a layout. Lengths are in ems. */
export interface LayoutOptions {
  readonly text: string;
  readonly align: 'left' | 'center' | 'right';
  /** 0 for no wrapping. */
  readonly maxWidth: number;
  readonly lineHeight: number;
}

/** A cluster at the left end of its baseline, right and down from the top left of the text. */
export interface PlacedCluster {
  readonly text: string;
  readonly x: number;
  readonly y: number;
  /** The left end of its line. */
  readonly lineX: number;
}

/** Text in lines, measured in ems, so that it serves at any size. */
export interface Layout {
  readonly clusters: readonly PlacedCluster[];
  readonly width: number;
  readonly height: number;
}

const ALIGNMENT = { left: 0, center: 0.5, right: 1 };

/** Breaks text into lines, and places its clusters. */
export function layOut({ text, align, maxWidth, lineHeight }: LayoutOptions, metrics: Metrics): Layout {
  const lines = text
    .replaceAll('\t', '    ')
    .split(/\r\n|[\n\r\u2028\u2029]/)
    .flatMap((paragraph) => wrap(toClusters(paragraph), maxWidth || Infinity, metrics))
    .map((line) => setLine(toVisualOrder(line), metrics));
  const width = lines.reduce((widest, line) => Math.max(widest, line.width), 0);
  const clusters = lines.flatMap((line, row) => {
    const left = (width - line.width) * ALIGNMENT[align];
    return line.clusters.map((cluster) => ({
      text: cluster.text,
      x: left + cluster.x,
      lineX: left,
      y: (row + 0.5) * lineHeight + metrics.baseline,
    }));
  });
  return { clusters, width, height: lines.length * lineHeight };
}

/** How much closer or further a pair sits than their own widths say. */
function kerning(before: Cluster | undefined, cluster: Cluster, metrics: Metrics): number {
  if (!before || before.level !== cluster.level || cluster.level % 2 === 1) return 0;
  return metrics.width(before.text + cluster.text) - metrics.width(before.text) - metrics.width(cluster.text);
}

/** Fills each line greedily. A word that is wider than a whole line is broken where it must be. */
function wrap(paragraph: readonly Cluster[], maxWidth: number, metrics: Metrics): Cluster[][] {
  const limit = maxWidth + 1e-9;
  const fits = (text: string): boolean => metrics.width(text) <= limit;
  const isWhole = maxWidth === Infinity || paragraph.every(({ text }) => fits(text));
  const clusters = isWhole ? paragraph : paragraph.flatMap((cluster) => splitCluster(cluster, fits));
  const lines: Cluster[][] = [];
  let start = 0;
  let width = 0;
  for (let i = 0, lastBreak = 0; i < clusters.length; i++) {
    if (clusters[i].breakBefore) lastBreak = i;
    width += metrics.width(clusters[i].text) + (i > start ? kerning(clusters[i - 1], clusters[i], metrics) : 0);
    if (width <= limit || i === start || clusters[i].isSpace) continue;
    const next = lastBreak > start ? lastBreak : i;
    lines.push(trimEnd(clusters.slice(start, next)));
    start = next;
    width = 0;
    i = next - 1;
  }
  // Spaces at the end of a paragraph take room only if they all fit.
  const last = clusters.slice(start);
  return [...lines, width <= limit ? last : trimEnd(last)];
}

function trimEnd(line: Cluster[]): Cluster[] {
  while (line.at(-1)?.isSpace) line.pop();
  return line;
}

function setLine(
  line: readonly Cluster[],
  metrics: Metrics,
): { clusters: { text: string; x: number }[]; width: number } {
  const clusters: { text: string; x: number }[] = [];
  let x = 0;
  for (const [i, cluster] of line.entries()) {
    x += kerning(line[i - 1], cluster, metrics);
    if (!cluster.isSpace) clusters.push({ text: cluster.text, x });
    x += metrics.width(cluster.text);
  }
  return { clusters, width: x };
}
