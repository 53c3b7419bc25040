type Bytes = Uint8Array<ArrayBuffer>;

/** An image file stripped of the metadata that decoders treat differently. */
export interface StrippedImage {
  readonly bytes: Bytes;
  /** The EXIF orientation that it had, from 1 (upright) to 8. */
  readonly orientation: number;
}

/** A part of a file to leave out, and where in that its EXIF data starts, if it has any. */
type Cut = readonly [start: number, end: number, exif?: number | undefined];

/** Colour spaces, EXIF, and APNG's animation, without which its default image is left. */
const PNG_METADATA = /gAMA|cHRM|iCCP|sRGB|cICP|sBIT|eXIf|acTL|fcTL|fdAT/;

const [APP1, APP2, START_OF_SCAN] = [0xe1, 0xe2, 0xda];
const ORIENTATION_TAG = 0x112;

const viewOf = (bytes: Bytes): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
const tagAt = (bytes: Bytes, at: number): string => String.fromCharCode(...bytes.subarray(at, at + 4));

/** Takes the colour profile and EXIF out of a PNG, JPEG or WebP file. Any other file, and any damage, is left to the decoder. */
export function stripMetadata(file: Bytes): StrippedImage {
  const isWebp = tagAt(file, 0) === 'RIFF' && tagAt(file, 8) === 'WEBP';
  const isJpeg = file[0] === 0xff && file[1] === 0xd8;
  const cuts = isWebp ? webpCuts(file) : isJpeg ? jpegCuts(file) : tagAt(file, 0) === '\x89PNG' ? pngCuts(file) : [];
  if (cuts.length === 0) return { bytes: file, orientation: 1 };
  const bytes = new Uint8Array(cuts.reduce((length, [start, end]) => length - (end - start), file.length));
  let [from, to] = [0, 0];
  for (const [start, end] of [...cuts, [file.length, file.length] as const]) {
    bytes.set(file.subarray(from, start), to);
    to += start - from;
    from = end;
  }
  if (isWebp) {
    viewOf(bytes).setUint32(4, viewOf(file).getUint32(4, true) - (file.length - bytes.length), true);
    // The header's flags for a profile and for EXIF.
    if (tagAt(bytes, 12) === 'VP8X') bytes[20] &= ~0x28;
  }
  const [, end, exif] = cuts.find((cut) => cut[2]) ?? [];
  return { bytes, orientation: exif ? orientationOf(file.subarray(exif, end)) : 1 };
}

function pngCuts(file: Bytes): Cut[] {
  const [view, cuts] = [viewOf(file), [] as Cut[]];
  for (let at = 8, end = 0; at + 12 <= file.length; at = end) {
    const tag = tagAt(file, at + 4);
    end = at + 12 + view.getUint32(at);
    if (end <= file.length && PNG_METADATA.test(tag)) cuts.push([at, end, tag === 'eXIf' ? at + 8 : undefined]);
  }
  return cuts;
}

function jpegCuts(file: Bytes): Cut[] {
  const [view, cuts] = [viewOf(file), [] as Cut[]];
  for (let at = 2, end = 0; at + 4 <= file.length; at = end) {
    const marker = file[at + 1];
    // Decoders pass over padding and stray bytes between segments.
    end = at + 1;
    if (file[at] !== 0xff || marker === 0xff || marker === 0) continue;
    end = at + 2 + view.getUint16(at + 2);
    if (marker === START_OF_SCAN || end > file.length) break;
    if (marker === APP1 || marker === APP2) cuts.push([at, end, tagAt(file, at + 4) === 'Exif' ? at + 4 : undefined]);
  }
  return cuts;
}

function webpCuts(file: Bytes): Cut[] {
  const [view, cuts] = [viewOf(file), [] as Cut[]];
  for (let at = 12, end = 0; at + 8 <= file.length; at = end) {
    const [tag, length] = [tagAt(file, at), view.getUint32(at + 4, true)];
    end = at + 8 + length + (length % 2);
    if (end <= file.length && /ICCP|EXIF/.test(tag)) cuts.push([at, end, tag === 'EXIF' ? at + 8 : undefined]);
  }
  return cuts;
}

/** EXIF is a TIFF directory, in either byte order, which may follow a label. */
function orientationOf(exif: Bytes): number {
  const tiff = tagAt(exif, 0) === 'Exif' ? exif.subarray(6) : exif;
  const [view, little] = [viewOf(tiff), tiff[0] === 0x49];
  const directory = tiff.length >= 8 ? view.getUint32(4, little) : tiff.length;
  const entries = directory + 2 <= tiff.length ? view.getUint16(directory, little) : 0;
  for (let i = 0, at = directory + 2; i < entries && at + 12 <= tiff.length; i++, at += 12) {
    const value = view.getUint16(at + 8, little);
    if (view.getUint16(at, little) === ORIENTATION_TAG && value >= 1 && value <= 8) return value;
  }
  return 1;
}
