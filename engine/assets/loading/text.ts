/** Decodes a text file: UTF-16 with or without a BOM, UTF-8, or else Windows-1252. */
export function decodeText(bytes: Uint8Array): string {
  const [first, second] = bytes;
  // Text formats open with ASCII, so in UTF-16 one of the first two bytes is zero.
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0 && bytes[3] === 0))
    return new TextDecoder('utf-16le').decode(bytes);
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0 && bytes[2] === 0))
    return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    const hasBom = first === 0xef && second === 0xbb;
    return new TextDecoder('windows-1252').decode(bytes.subarray(hasBom ? 3 : 0));
  }
}
