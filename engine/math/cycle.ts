/** What playback does when it reaches the end. */
export const PLAY_MODES = ['loop', 'once', 'ping-pong'] as const;

/** One of {@link PLAY_MODES}. */
export type PlayMode = (typeof PLAY_MODES)[number];

/** The relative rounding error in sums of step lengths, which must not cost an extra step. */
export const ROUNDING = 1e-9;

/** The playback position, from 0 to `length`, after a total of `travelled`. */
export function cycle(travelled: number, length: number, mode: PlayMode): number {
  if (length === 0) return 0;
  if (mode === 'once') return Math.min(length, Math.max(0, travelled));
  const period = mode === 'loop' ? length : 2 * length;
  const within = Math.max(0, travelled - Math.floor(travelled / period + ROUNDING) * period);
  return within > length ? period - within : within;
}

/** How many times something that loops has wrapped, as `cycle` counts them. */
export function loopCount(travelled: number, length: number): number {
  return length === 0 ? 0 : Math.floor(travelled / length + ROUNDING);
}

/** Moves along something that plays once, stopping exactly at either end. */
export function advanceOnce(from: number, by: number, length: number): number {
  const to = from + by;
  if (by > 0 && to >= length * (1 - ROUNDING)) return length;
  return by < 0 && to <= length * ROUNDING ? 0 : to;
}

/** The last index whose value is at most `value`, in an ascending list; never the very last, and at least 0. */
export function intervalOf(ascending: ArrayLike<number>, value: number): number {
  let low = 0;
  for (let high = ascending.length - 1; high - low > 1; ) {
    const middle = (low + high) >> 1;
    if (ascending[middle] <= value) low = middle;
    else high = middle;
  }
  return low;
}
