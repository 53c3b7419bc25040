import { Decompress as Inflater } from 'fflate';
import { Decompress as ZstdDecoder } from 'fzstd';
import type { Sliced } from '../../../../../engine/base/tasks.js';
import { zstdBlockChecker } from './zstd-block.js';

/** Gives `write` the output piece by piece; it throws to stop at the expected `size`. Damaged data throws any error. */
type Decompressor = (bytes: Uint8Array, size: number, write: (piece: Uint8Array) => void) => Sliced<void>;

/** Bytes of input in a piece. Deflate can make a thousand times as many of them. */
const PIECE = 2 ** 12;
/** More input than this with no output is no deflate stream: its longest stored block is half as long. */
const MAX_IDLE = 2 ** 17;
const ZSTD_MAGIC = [0x28, 0xb5, 0x2f, 0xfd];

/** The decompressor for a layer's `compression`, if there is one. */
export function decompressorOf(compression: string): Decompressor | undefined {
  if (compression === '') return copy;
  if (compression === 'zstd') return unzstd;
  // Like Tiled, this tells the two apart by their headers.
  return compression === 'gzip' || compression === 'zlib' ? inflate : undefined;
}

function* copy(bytes: Uint8Array, _: number, write: (piece: Uint8Array) => void): Sliced<void> {
  for (let at = 0; at < bytes.length; at += PIECE * 16) {
    write(bytes.subarray(at, at + PIECE * 16));
    yield;
  }
}

function* inflate(bytes: Uint8Array, _: number, write: (piece: Uint8Array) => void): Sliced<void> {
  let idle = 0;
  const output: Uint8Array[] = [];
  const inflater = new Inflater((piece) => piece.length > 0 && output.push(piece));
  for (let at = 0; at < bytes.length; at += PIECE) {
    inflater.push(bytes.subarray(at, at + PIECE), at + PIECE >= bytes.length);
    idle = output.length > 0 ? 0 : idle + PIECE;
    if (idle > MAX_IDLE) throw new Error('it goes on past its end');
    for (const piece of output.splice(0)) yield* copy(piece, 0, write);
    yield;
  }
}

/** One frame of RFC 8878. fzstd allocates whatever window a frame asks for, so it gets a header with one that suffices. */
function* unzstd(bytes: Uint8Array, size: number, write: (piece: Uint8Array) => void): Sliced<void> {
  if (ZSTD_MAGIC.some((byte, i) => bytes[i] !== byte)) throw new Error('it has no zstd header');
  const [flags, descriptor] = bytes.subarray(4);
  if (flags & 3) throw new Error('it needs a dictionary');
  const singleSegment = (flags >> 5) & 1;
  const window = singleSegment ? size : Math.min(size, 2 ** (10 + (descriptor >> 3)) * (1 + (descriptor & 7) / 8));
  const decoder = new ZstdDecoder((piece) => write(piece));
  decoder.push(Uint8Array.of(...ZSTD_MAGIC, 0, Math.max(0, Math.ceil(Math.log2(window)) - 10) << 3));
  const check = zstdBlockChecker();
  let at = 6 - singleSegment + (flags >> 6 ? 1 << (flags >> 6) : singleSegment);
  for (let blocks = 0, last = false; !last; blocks++) {
    // The decoder moves its whole window after each block.
    if (blocks > 64 + size / 512) throw new Error('it has too many blocks');
    const header = bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16);
    const type = (header >> 1) & 3;
    const end = at + 3 + (type === 1 ? 1 : header >> 3);
    if (end > bytes.length) throw new Error('it is cut short');
    if (type === 2) check(bytes.subarray(at + 3, end));
    last = (header & 1) === 1;
    decoder.push(bytes.subarray(at, end), last);
    at = end;
    yield;
  }
}
