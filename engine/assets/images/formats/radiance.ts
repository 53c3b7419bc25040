import { WindhoverError } from '../../../base/errors.js';
import { LIMITS, type Limits, requireWithin } from '../../loading/limits.js';

/** An HDR image in linear RGB, row by row from the top left. */
export interface HdrImage {
  readonly width: number;
  readonly height: number;
  readonly light: Float32Array;
}

/** The longest run that two bytes can stand for. */
const LONGEST_RUN = 127;

/** Parses a Radiance RGBE file, flat or run-length coded. `name` is for messages. */
export function parseRadiance(bytes: Uint8Array, name: string, limits: Limits = LIMITS): HdrImage {
  const formatError = (problem: string): Error => new WindhoverError('asset-format', `${name} ${problem}`);
  // One character per byte, so that string indices are file offsets.
  const start = new TextDecoder('latin1').decode(bytes.subarray(0, 16_384));
  if (!start.startsWith('#?')) throw formatError('is not a Radiance .hdr file: it does not begin with "#?".');
  const size = /\n\r?\n([-+])Y (\d+) ([-+])X (\d+)\r?\n/.exec(start);
  if (!size) throw formatError('has no size of the form "-Y 512 +X 1024" after its header.');
  const header = start.slice(0, size.index);
  if (/^FORMAT=(?!\s*32-bit_rle_rgbe)/m.test(header)) throw formatError('is not in the format 32-bit_rle_rgbe.');
  const [height, width] = [Number(size[2]), Number(size[4])];
  let at = size.index + size[0].length;
  if (width * height === 0 || bytes.length - at < height * Math.min(4 * width, 4 + 8 * Math.ceil(width / LONGEST_RUN)))
    throw formatError(
      `claims ${width}x${height} pixels, which its ${bytes.length} bytes cannot hold. It may be cut short.`,
    );

  requireWithin(limits, 'texels', width * height, name);

  const light = new Float32Array(width * height * 3);
  const line = new Uint8Array(width * 4);
  for (let row = 0; row < height; row++) {
    at = readLine(bytes, at, line);
    if (!(at <= bytes.length)) throw formatError(`is damaged or cut short in row ${row + 1} of ${height}.`);
    const first = (size[1] === '-' ? row : height - 1 - row) * width;
    for (let x = 0; x < width; x++) {
      // The channels share an exponent. It is clamped, since the largest would overflow a float and no real light needs it.
      const unit = line[x * 4 + 3] === 0 ? 0 : 2 ** (Math.min(line[x * 4 + 3], 250) - 136);
      const to = (first + (size[3] === '+' ? x : width - 1 - x)) * 3;
      for (let i = 0; i < 3; i++) light[to + i] = line[x * 4 + i] * unit;
    }
  }
  return { width, height, light };
}

/** Reads one row, and returns where the next starts; NaN or past the end if it is damaged. */
function readLine(bytes: Uint8Array, from: number, line: Uint8Array): number {
  const width = line.length / 4;
  const isCoded = width >= 8 && bytes[from] === 2 && bytes[from + 1] === 2 && bytes[from + 2] < 128;
  if (!isCoded) {
    line.set(bytes.subarray(from, from + line.length));
    return from + line.length;
  }
  if (bytes[from + 2] * 256 + bytes[from + 3] !== width) return Number.NaN;
  let at = from + 4;
  for (let channel = 0; channel < 4; channel++) {
    for (let x = 0; x < width; ) {
      const isRun = bytes[at] > 128;
      const count = bytes[at++] - (isRun ? 128 : 0);
      if (!(count > 0 && x + count <= width)) return Number.NaN;
      for (let i = 0; i < count; i++) line[x++ * 4 + channel] = bytes[isRun ? at : at + i];
      at += isRun ? 1 : count;
    }
  }
  return at;
}
