import { intervalOf, ROUNDING } from './cycle.js';
import { largestDelta } from './discontinuity.js';

/** Where a time falls among the times of some keys. Curves with the same times can share one. */
export class Playhead {
  /** The keys on either side, the seconds between them, and the fraction of those that has passed. */
  key = 0;
  next = 0;
  span = 0;
  share = 0;
  readonly times: readonly number[];

  constructor(times: readonly number[]) {
    this.times = times;
  }

  /** Searches only once the time has left the last interval. */
  seek(time: number): void {
    const { times } = this;
    if (!(time >= times[this.key] && time < times[this.next])) {
      this.key = intervalOf(times, time);
      this.next = Math.min(this.key + 1, times.length - 1);
      this.span = times[this.next] - times[this.key];
    }
    this.share = this.span > 0 ? Math.min(1, Math.max(0, (time - times[this.key]) / this.span)) : 0;
  }
}

/** Each key's in and out tangents, in units per second. */
export type Tangents = readonly (readonly [readonly number[], readonly number[]])[];

/** How a curve gets from one key to the next. */
export type Interpolation = 'step' | 'linear' | 'cubic';

/** Numbers per slerp arc: its angle, the sine of that, and -1 if the next key is negated for the shortest path. */
const ARC = 3;

/** Rotations whose cosine is this near to 1 get an angle of 0 and blend linearly, as in gl-matrix's slerp. */
const PARALLEL = 1e-6;

/** Keys at most this many seconds apart count as a step, which is how formats with no step interpolation write one. */
const INSTANT = 1.001e-3;

/** The ends of a loop meet if their gap is less than this fraction of the curve's range, since exporters round them. */
const SEAM = 1e-3;

/** The values of some keys in one flat array, and the curve through them. */
export class Curve {
  /** How far it jumps, as `largestDelta` measures, in going from its last key to its first. */
  readonly seam: number;
  /** For each key, how far it jumps on the way from the key before; null if it never does. */
  readonly jumps: Float64Array | null;
  private readonly size: number;
  private readonly values: Float64Array;
  private readonly interpolation: Interpolation;
  private readonly tangents: Tangents | undefined;
  /** For linear rotations, the part of a slerp that depends on the keys alone. */
  private readonly arcs: Float64Array | null;

  constructor(
    times: readonly number[],
    keys: readonly number[][],
    interpolation: Interpolation,
    rotation: boolean,
    tangents?: Tangents,
  ) {
    this.size = keys[0].length;
    this.values = new Float64Array(keys.length * this.size);
    for (let i = 0; i < keys.length; i++) this.values.set(keys[i], i * this.size);
    this.interpolation = interpolation;
    this.tangents = tangents;
    this.arcs = rotation && interpolation === 'linear' ? arcsOf(keys) : null;
    const gaps = keys.map((key) => largestDelta(key, keys[0], rotation));
    const seam = gaps[keys.length - 1];
    this.seam = gaps.every((gap) => Math.abs(seam) >= Math.abs(gap) * SEAM) ? seam : 0;
    const jumps = Float64Array.from(keys, (key, i) =>
      i > 0 && (interpolation === 'step' || times[i] - times[i - 1] <= INSTANT)
        ? largestDelta(keys[i - 1], key, rotation)
        : 0,
    );
    this.jumps = jumps.some(Boolean) ? jumps : null;
  }

  /** What it was made from. */
  definition(): { keys: number[][]; tangents: Tangents | undefined; interpolation: Interpolation } {
    const { size, values, tangents, interpolation } = this;
    const keys = Array.from({ length: values.length / size }, (_, i) => [...values.subarray(i * size, (i + 1) * size)]);
    return { keys, tangents, interpolation };
  }

  /** Writes the value at a playhead. A cubic rotation comes out near unit length, and must be normalised. */
  sample(playhead: Playhead, out: Float64Array): void {
    if (this.arcs && playhead.share !== 0 && playhead.share !== 1) this.slerp(playhead, this.arcs, out);
    else if (this.interpolation === 'cubic') this.hermite(playhead, out);
    else this.lerp(playhead, out);
  }

  /**
   * How far it jumps between two times, neither wrapping nor turning back; NaN if it does so more than once, and 0 if not at all.
   * `times` are those of its keys.
   */
  jumpBetween(times: readonly number[], from: number, to: number): number {
    const { jumps } = this;
    if (!jumps || from === to) return 0;
    const low = Math.min(from, to);
    const high = Math.max(from, to);
    let jump = 0;
    for (let key = intervalOf(times, low) + 1; key < times.length; key++) {
      // A step comes as early as `lerp` takes it.
      const at = times[key] - (times[key] - times[key - 1]) * ROUNDING;
      const begins = this.interpolation === 'step' ? at : times[key - 1];
      if (begins > high) break;
      if (at > low && jumps[key] !== 0) jump = jump === 0 ? Math.sign(to - from) * jumps[key] : Number.NaN;
    }
    return jump;
  }

  private lerp({ key, next, share }: Playhead, out: Float64Array): void {
    const { values, size } = this;
    const t = this.interpolation === 'step' ? Math.floor(share + ROUNDING) : share;
    for (let i = 0; i < size; i++) {
      const from = values[key * size + i];
      const to = values[next * size + i];
      out[i] = t === 1 ? to : from + (to - from) * t;
    }
  }

  private slerp({ key, next, share }: Playhead, arcs: Float64Array, out: Float64Array): void {
    const { values } = this;
    const angle = arcs[key * ARC];
    const sine = arcs[key * ARC + 1];
    const from = angle === 0 ? 1 - share : Math.sin((1 - share) * angle) / sine;
    const to = (angle === 0 ? share : Math.sin(share * angle) / sine) * arcs[key * ARC + 2];
    for (let i = 0; i < 4; i++) out[i] = from * values[key * 4 + i] + to * values[next * 4 + i];
  }

  /** Each key's slope is given, or else taken from its two neighbours. */
  private hermite({ key, next, span, share: t, times }: Playhead, out: Float64Array): void {
    const { values, size, tangents } = this;
    const rise = t * t * (3 - 2 * t);
    for (let i = 0; i < size; i++) {
      const from = values[key * size + i];
      const to = values[next * size + i];
      let outTangent = 0;
      let inTangent = 0;
      if (tangents) {
        outTangent = span * tangents[key][1][i];
        inTangent = span * tangents[next][next === key ? 1 : 0][i];
      } else {
        if (key > 0) outTangent = (span * (to - values[(key - 1) * size + i])) / (times[next] - times[key - 1]);
        if (next < times.length - 1)
          inTangent = (span * (values[(next + 1) * size + i] - from)) / (times[next + 1] - times[key]);
      }
      out[i] = from + (to - from) * rise + t * (1 - t) * ((1 - t) * outTangent - t * inTangent);
    }
  }
}

function arcsOf(keys: readonly number[][]): Float64Array {
  const arcs = new Float64Array(keys.length * ARC);
  for (let i = 0; i < keys.length - 1; i++) {
    const a = keys[i];
    const b = keys[i + 1];
    const cosine = a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
    const angle = 1 - Math.abs(cosine) > PARALLEL ? Math.acos(Math.abs(cosine)) : 0;
    arcs[i * ARC] = angle;
    arcs[i * ARC + 1] = Math.sin(angle);
    arcs[i * ARC + 2] = cosine < 0 ? -1 : 1;
  }
  return arcs;
}
