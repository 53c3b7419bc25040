import { posix } from 'node:path';
import { gzipSync } from 'node:zlib';

const BLOCK = 512;

/** Files as a gzipped ustar archive. Their paths have forward slashes, and at most 100 bytes after the last and 155 before. */
export function tarball(files: ReadonlyMap<string, Uint8Array>): Buffer {
  const blocks = [...files].flatMap(([path, content]) => [
    header(path, content.length),
    content,
    Buffer.alloc((BLOCK - (content.length % BLOCK)) % BLOCK),
  ]);
  return gzipSync(Buffer.concat([...blocks, Buffer.alloc(2 * BLOCK)]));
}

function header(path: string, size: number): Buffer {
  const octal = (value: number, digits: number): string => value.toString(8).padStart(digits, '0');
  const { dir, base } = posix.parse(path);
  const fields = {
    name: [0, base],
    mode: [100, octal(0o644, 7)],
    owner: [108, octal(0, 7)],
    group: [116, octal(0, 7)],
    size: [124, octal(size, 11)],
    modified: [136, octal(0, 11)],
    // It counts as spaces in its own sum.
    checksum: [148, ' '.repeat(8)],
    type: [156, '0'],
    magic: [257, 'ustar'],
    version: [263, '00'],
    prefix: [345, dir],
  } as const;
  const block = Buffer.alloc(BLOCK);
  for (const [offset, text] of Object.values(fields)) block.write(text, offset);
  const sum = block.reduce((total, byte) => total + byte, 0);
  block.write(`${octal(sum, 6)}\0`, fields.checksum[0]);
  return block;
}
