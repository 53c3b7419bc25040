/** An image as RGBA bytes, from the top left. */
interface Bitmap {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8ClampedArray;
}

const [RLE8, RLE4, BIT_FIELDS, ALPHA_BIT_FIELDS] = [1, 2, 3, 6];
const FILE_HEADER = 14;
/** The size of OS/2's header, whose sides are 16 bits and whose palette has 3 bytes a colour. */
const CORE_HEADER = 12;

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** The size that a BMP file claims, or undefined for any other file. */
export function bmpSize(bytes: Uint8Array): { width: number; height: number } | undefined {
  if (bytes.length < 26 || bytes[0] !== 0x42 || bytes[1] !== 0x4d) return undefined;
  const view = viewOf(bytes);
  return view.getUint32(FILE_HEADER, true) === CORE_HEADER
    ? { width: view.getUint16(18, true), height: view.getUint16(20, true) }
    : { width: view.getInt32(18, true), height: Math.abs(view.getInt32(22, true)) };
}

/** Decodes a BMP file as browsers do: with a palette, run-length coded, or with bit fields. It throws if the file is damaged. */
export function parseBmp(bytes: Uint8Array): Bitmap {
  const view = viewOf(bytes);
  const word = (at: number): number => view.getUint32(at, true);
  const { width = 0, height = 0 } = bmpSize(bytes) ?? {};
  const [start, header] = [word(10), word(FILE_HEADER)];
  const isCore = header === CORE_HEADER;
  const depth = view.getUint16(isCore ? 24 : 28, true);
  const compression = isCore ? 0 : word(30);
  const hasFields = compression === BIT_FIELDS || compression === ALPHA_BIT_FIELDS;
  if (width < 1 || height < 1 || ![1, 2, 4, 8, 16, 24, 32].includes(depth) || (compression > RLE4 && !hasFields))
    throw new Error(`a ${width}x${height} BMP of ${depth} bits with compression ${compression} cannot be read`);
  const data = new Uint8ClampedArray(width * height * 4);
  const isTopDown = !isCore && view.getInt32(22, true) < 0;
  const masks = hasFields ? [54, 58, 62].map(word) : depth === 16 ? [0x7c00, 0x3e0, 0x1f] : [0xff0000, 0xff00, 0xff];
  // Only the later headers have an alpha mask. Without one, a pixel's spare bits mean nothing.
  masks.push((header >= 56 && (hasFields || depth === 32)) || compression === ALPHA_BIT_FIELDS ? word(66) : 0);

  const put = (x: number, y: number, value: number): void => {
    if (x >= width || y >= height) return;
    const to = ((isTopDown ? y : height - 1 - y) * width + x) * 4;
    const entry = FILE_HEADER + header + value * (isCore ? 3 : 4);
    for (let i = 0; i < 4; i++) {
      const mask = masks[i];
      if (depth <= 8) data[to + i] = i === 3 ? 255 : entry < start ? bytes[entry + 2 - i] : 0;
      else data[to + i] = mask ? Math.round((((value & mask) >>> 0) / mask) * 255) : i === 3 ? 255 : 0;
    }
  };
  /** The value of a row's pixel. Those of less than a byte start at its high bits. */
  const read = (row: number, x: number): number => {
    const at = row + Math.floor((x * depth) / 8);
    if (depth <= 8) return (view.getUint8(at) >> (8 - depth - ((x * depth) % 8))) & (2 ** depth - 1);
    return depth === 32 ? word(at) : view.getUint16(at, true) + (depth === 24 ? view.getUint8(at + 2) << 16 : 0);
  };

  if (compression === RLE8 || compression === RLE4) {
    for (let at = start, x = 0, y = 0; y < height; ) {
      const [count, code] = [view.getUint8(at), view.getUint8(at + 1)];
      at += 2;
      // A count repeats one byte's pixels. After a zero: 0 ends a row, 1 ends the image, 2 skips, and more counts plain pixels.
      if (count > 0) for (let i = 0; i < count; i++) put(x++, y, read(at - 1, i % (8 / depth)));
      else if (code === 0) [x, y] = [0, y + 1];
      else if (code === 1) break;
      else if (code === 2) [x, y, at] = [x + view.getUint8(at), y + view.getUint8(at + 1), at + 2];
      else {
        for (let i = 0; i < code; i++) put(x++, y, read(at, i));
        at += 2 * Math.ceil((code * depth) / 16);
      }
    }
    return { width, height, data };
  }
  const stride = 4 * Math.ceil((width * depth) / 32);
  for (let y = 0; y < height; y++) for (let x = 0; x < width; x++) put(x, y, read(start + y * stride, x));
  // Some programs declare alpha and leave it all at zero.
  if (data.every((value, i) => i % 4 < 3 || value === 0)) for (let i = 3; i < data.length; i += 4) data[i] = 255;
  return { width, height, data };
}
