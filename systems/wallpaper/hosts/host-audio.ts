import { defineResource, type Resource } from '../../../engine/world/world.js';

/** Whether a world listens to the system's sound. A host is asked for it only then. */
export const HostAudio: Resource<{ wanted: boolean }> = /* @__PURE__ */ defineResource('HostAudio', () => ({
  wanted: false,
}));

const BANDS = 64;

/** Lively's bins are this many hertz apart, from 0. */
const BIN = 20;

/** Bass, mid and treble: how many of our bands each has, and the frequencies that they span. Lively sends nothing higher. */
const REGISTERS = [
  [8, 40, 250],
  [24, 250, 2000],
  [32, 2000, 2550],
] as const;

/** Seconds in which the loudest recent level counts for half as much. */
const HALF_LIFE = 3;

/** A magnitude near that of a tone at -60 dB. What is this quiet is not raised to full scale. */
const NOISE = 0.01;

/** Any value as a level from 0 to 1. */
export function toUnit(value: unknown): number {
  return Math.min(1, Math.max(0, Number(value) || 0));
}

/** Wallpaper Engine sends 64 bands of the left channel, and then 64 of the right. */
export function fromStereo(levels: ArrayLike<unknown>): number[] {
  return Array.from({ length: BANDS }, (_, i) => (toUnit(levels[i]) + toUnit(levels[BANDS + i])) / 2);
}

/** Turns Lively's FFT magnitudes, which are linear in frequency and follow the volume, into bands from 0 to 1. */
export class LivelyBands {
  /** The automatic gain's reference: the loudest recent band. */
  private peak = 0;
  private receivedAt = 0;

  /** `now` is in seconds. */
  convert(bins: ArrayLike<unknown>, now: number): number[] {
    const bands = REGISTERS.flatMap(([count, low, high]) => {
      const edge = (band: number): number => (low * (high / low) ** (band / count)) / BIN;
      return Array.from({ length: count }, (_, band) => loudest(bins, edge(band), edge(band + 1)));
    });
    this.peak = Math.max(this.peak * 0.5 ** ((now - this.receivedAt) / HALF_LIFE), ...bands);
    this.receivedAt = now;
    return bands.map((level) => level / (this.peak + NOISE));
  }
}

/** The greatest of the bins that overlap a range. Each reaches half a bin to either side of its frequency. */
function loudest(bins: ArrayLike<unknown>, from: number, to: number): number {
  let level = 0;
  for (let i = Math.floor(from + 0.501); i < to + 0.499; i++) {
    const magnitude = Number(bins[i]);
    if (magnitude > level && magnitude < Infinity) level = magnitude;
  }
  return level;
}
