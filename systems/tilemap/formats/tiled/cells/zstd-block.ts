// fzstd trusts what a block says: a few damaged bytes can keep it copying for minutes, or looping for ever. So each
// compressed block's lengths are read here first, as RFC 8878 describes in sections 3.1.1.3 and 4.1.

/** The most that one block decodes to. */
const MAX_BLOCK = 2 ** 17;

/** A finite state entropy table: for each state, its symbol, and the base and width of the next state. */
interface Table {
  readonly log: number;
  readonly states: readonly { readonly symbol: number; readonly base: number; readonly bits: number }[];
}

/** How often each symbol comes, out of 2 to the power `log`. -1 is less than once. */
interface Distribution {
  readonly log: number;
  readonly counts: readonly number[];
}

/** The codes of a sequence (literal length, offset and match length), each with its predefined distribution. */
const codes = (): (Distribution & { maxLog: number })[] => [
  { maxLog: 9, log: 6, counts: [4, 3, ...run(2, 11), 1, 1, 1, ...run(2, 9), 3, 2, ...run(1, 5), ...run(-1, 4)] },
  { maxLog: 8, log: 5, counts: [...run(1, 6), 2, 2, 2, ...run(1, 15), ...run(-1, 5)] },
  { maxLog: 9, log: 6, counts: [1, 4, 3, ...run(2, 6), ...run(1, 37), ...run(-1, 7)] },
];
/** The extra bits of the literal length codes from 16, and of the match length codes from 32. Lower codes have none. */
const LITERAL_BITS = [1, 1, 1, 1, 2, 2, 3, 3, 4, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16];
const MATCH_BITS = [1, 1, 1, 1, 2, 2, 3, 3, 4, 4, 5, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16];

/** Makes a function that is given each compressed block of one frame, and throws if that is not safe to decode. */
export function zstdBlockChecker(): (block: Uint8Array) => void {
  // A block may reuse the tables of the one before.
  const tables: Table[] = [];
  return (block) => {
    let { at, literals } = skipLiterals(block);
    let count = block[at++];
    if (count === 255) count = 0x7f00 + block[at++] + block[at++] * 256;
    else if (count > 127) count = (count - 128) * 256 + block[at++];
    verify(literals <= MAX_BLOCK && at <= block.length);
    if (count === 0) return;
    const modes = block[at++];
    codes().forEach(({ maxLog, ...predefined }, i) => {
      const mode = (modes >> (6 - 2 * i)) & 3;
      if (mode === 0) tables[i] = tableOf(predefined);
      else if (mode === 1) tables[i] = { log: 0, states: [{ symbol: block[at++], base: 0, bits: 0 }] };
      else if (mode === 2) {
        const { end, ...distribution } = readDistribution(block, at, maxLog);
        tables[i] = tableOf(distribution);
        at = end;
      }
      verify(tables[i] !== undefined);
    });
    checkSequences(block.subarray(at), count, tables, literals);
  };
}

function run(value: number, times: number): number[] {
  return Array<number>(times).fill(value);
}

function verify(condition: boolean): void {
  if (!condition) throw new Error('a block is not valid');
}

/** Up to 24 bits, counted from the lowest of the first byte. */
function bitsAt(bytes: Uint8Array, position: number, count: number): number {
  const at = position >> 3;
  const word = bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
  return (word >>> (position & 7)) & ((1 << count) - 1);
}

/** Where a block's literals end, and how many they are. */
function skipLiterals(block: Uint8Array): { at: number; literals: number } {
  const [type, format] = [block[0] & 3, (block[0] >> 2) & 3];
  if (type < 2) {
    const header = [1, 2, 1, 3][format];
    const literals = header === 1 ? block[0] >> 3 : bitsAt(block, 4, header * 8 - 4);
    return { at: header + (type === 0 ? literals : 1), literals };
  }
  const header = Math.max(3, format + 2);
  const width = header * 4 - 2;
  if (type === 2 && block[header] < 128) {
    // Huffman weights are read until their bits run out, and a certain symbol takes none.
    const { log, counts } = readDistribution(block, header + 1, 6);
    verify(!counts.includes(1 << log));
  }
  return { at: header + bitsAt(block, 4 + width, width), literals: bitsAt(block, 4, width) };
}

function readDistribution(bytes: Uint8Array, start: number, maxLog: number): Distribution & { end: number } {
  const log = (bytes[start] & 15) + 5;
  verify(log <= maxLog);
  const counts: number[] = [];
  let position = start * 8 + 4;
  for (let left = 1 << log; left > 0; ) {
    // The values 0 to left + 1 are possible, and the lowest of them are a bit shorter.
    const width = 32 - Math.clz32(left + 1);
    const spare = (1 << width) - (left + 2);
    const low = bitsAt(bytes, position, width - 1);
    const whole = bitsAt(bytes, position, width);
    const count = (low < spare || whole === low ? low : whole - spare) - 1;
    position += low < spare ? width - 1 : width;
    counts.push(count);
    left -= Math.abs(count);
    for (let zeros = count === 0 ? 3 : 0; zeros === 3 && counts.length <= 256; position += 2) {
      zeros = bitsAt(bytes, position, 2);
      counts.push(...run(0, zeros));
    }
    verify(counts.length <= 256);
  }
  return { log, counts, end: (position + 7) >> 3 };
}

function tableOf({ log, counts }: Distribution): Table {
  const size = 1 << log;
  const symbols = new Uint8Array(size);
  let [top, at] = [size, 0];
  for (const [symbol, count] of counts.entries()) if (count < 0) symbols[--top] = symbol;
  for (const [symbol, count] of counts.entries())
    for (let i = 0; i < count; i++) {
      symbols[at] = symbol;
      do at = (at + (size >> 1) + (size >> 3) + 3) & (size - 1);
      while (at >= top);
    }
  const next = counts.map(Math.abs);
  const states = Array.from(symbols, (symbol) => {
    const state = next[symbol]++;
    const bits = log - (31 - Math.clz32(state));
    return { symbol, base: (state << bits) - size, bits };
  });
  return { log, states };
}

/** Checks that the sequences use just their own bits, no more than the literals, and no more than a block's room. */
function checkSequences(stream: Uint8Array, count: number, tables: readonly Table[], literals: number): void {
  // The stream is read backwards, from below its highest 1.
  let position = stream.length * 8 + 23 - Math.clz32(stream[stream.length - 1]);
  const take = (bits: number): number => {
    position -= bits;
    verify(position >= 0);
    return bitsAt(stream, position, bits);
  };
  const length = (code: number, plain: number, extra: readonly number[]): number => {
    if (code < plain) return code;
    verify(code - plain < extra.length);
    let base = plain;
    for (let i = 0; i < code - plain; i++) base += 1 << extra[i];
    return base + take(extra[code - plain]);
  };
  let [literal, offset, match] = tables.map(({ log, states }) => states[take(log)]);
  let [unused, size] = [literals, literals];
  for (let left = count; left > 0; left--) {
    position -= offset.symbol;
    size += 3 + length(match.symbol, 32, MATCH_BITS);
    unused -= length(literal.symbol, 16, LITERAL_BITS);
    verify(offset.symbol < 31 && size <= MAX_BLOCK && unused >= 0);
    if (left === 1) break;
    literal = tables[0].states[literal.base + take(literal.bits)];
    match = tables[2].states[match.base + take(match.bits)];
    offset = tables[1].states[offset.base + take(offset.bits)];
  }
  verify(position === 0);
}
