/** What the system is playing, smoothed. Each level is from 0 to 1, and falls to 0 in silence. */
export interface AudioLevels {
  /** 64 bands, from bass to treble. The array stays the same. */
  readonly spectrum: Float32Array;
  /** The means of its first 8 bands, of the next 24, and of the last 32. */
  readonly bass: number;
  readonly mid: number;
  readonly treble: number;
}

const BANDS = 64;

/** The time constants of the attack and the release, in seconds. */
const ATTACK = 0.03;
const RELEASE = 0.18;

/** Seconds until a spectrum expires: a host may send nothing at all in silence. */
const MAX_AGE = 0.25;

/** Too low to see. */
const SILENT = 1e-3;

/** Smooths the spectra that a host sends. */
export class Analyser implements AudioLevels {
  readonly spectrum = new Float32Array(BANDS);
  bass = 0;
  mid = 0;
  treble = 0;
  private readonly received = new Float32Array(BANDS);
  private age = Infinity;

  /** Takes levels in any number of bands. Each of ours is the highest that it overlaps. */
  receive(levels: ArrayLike<number>): void {
    const width = levels.length / BANDS;
    this.received.fill(0);
    for (let band = 0; band < BANDS; band++)
      for (let i = Math.floor(band * width); i < (band + 1) * width; i++)
        this.received[band] = Math.min(1, Math.max(this.received[band], levels[i]));
    this.age = 0;
  }

  /** Advances the smoothing, and returns whether any level is above 0. */
  advance(seconds: number): boolean {
    const { spectrum, received } = this;
    const [rise, fall] = [Math.exp(-seconds / ATTACK), Math.exp(-seconds / RELEASE)];
    if (this.age >= MAX_AGE) received.fill(0);
    this.age += seconds;
    for (let band = 0; band < BANDS; band++) {
      const level =
        received[band] + (spectrum[band] - received[band]) * (received[band] > spectrum[band] ? rise : fall);
      spectrum[band] = level < SILENT ? 0 : level;
    }
    this.bass = this.mean(0, 8);
    this.mid = this.mean(8, 32);
    this.treble = this.mean(32, BANDS);
    return this.bass + this.mid + this.treble > 0;
  }

  private mean(start: number, end: number): number {
    let sum = 0;
    for (let band = start; band < end; band++) sum += this.spectrum[band];
    return sum / (end - start);
  }
}
