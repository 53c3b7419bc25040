const [EXTENSION, IMAGE] = [0x21, 0x2c];

/** Where in a GIF's screen its first frame lies, in texels from the top left. Undefined for any other file. */
export function firstGifFrame(bytes: Uint8Array): { x: number; y: number; width: number; height: number } | undefined {
  if (String.fromCharCode(...bytes.subarray(0, 4)) !== 'GIF8') return undefined;
  const paletteBytes = bytes[10] & 0x80 ? 6 << (bytes[10] & 7) : 0;
  let at = 13 + paletteBytes;
  // An extension is a label, and blocks that each start with their length, up to an empty one.
  for (; bytes[at] === EXTENSION; at++) for (at += 2; bytes[at] > 0; ) at += bytes[at] + 1;
  if (bytes[at] !== IMAGE) return undefined;
  const [x, y, width, height] = [1, 3, 5, 7].map((field) => bytes[at + field] + 256 * bytes[at + field + 1]);
  return { x, y, width, height };
}
