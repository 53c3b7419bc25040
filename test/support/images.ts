import { deflateSync } from 'node:zlib';
import sharp from 'sharp';

const be32 = (...values) => Buffer.from(new Uint32Array(values).buffer).swap32();
const be16 = (...values) => Buffer.from(new Uint16Array(values).buffer).swap16();
const le32 = (...values) => Buffer.from(new Uint32Array(values).buffer);

function crc(bytes) {
  let sum = ~0;
  for (const byte of bytes) {
    sum ^= byte;
    for (let i = 0; i < 8; i++) sum = (sum >>> 1) ^ (sum & 1 ? 0xedb88320 : 0);
  }
  return ~sum;
}

function chunk(tag, data) {
  const body = Buffer.concat([Buffer.from(tag), Buffer.from(data)]);
  return Buffer.concat([be32(data.length), body, be32(crc(body))]);
}

/** A PNG of one row. */
function png(width, depth, type, row, before = [], after = []) {
  return Buffer.concat([
    Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'),
    chunk('IHDR', [...be32(width, 1), depth, type, 0, 0, 0]),
    ...before,
    chunk('IDAT', deflateSync(Buffer.from([0, ...row]))),
    ...after,
    chunk('IEND', []),
  ]);
}

function bmp({ width = 2, height = 1, depth, coding = 0, header = 40, masks = [], palette = [], pixels }) {
  const info = Buffer.alloc(Math.max(header, 40 + masks.length * 4));
  le32(header, width, height, 1 + (depth << 16), coding, pixels.length, 0, 0, palette.length, 0, ...masks).copy(info);
  const start = 14 + info.length + palette.length * 4;
  return Buffer.concat([
    Buffer.from('BM'),
    le32(start + pixels.length, 0, start),
    info,
    le32(...palette),
    Buffer.from(pixels),
  ]);
}

const svg = (attributes, prologue = '') =>
  Buffer.from(
    `${prologue}<svg xmlns="http://www.w3.org/2000/svg" ${attributes}><rect x="-9" y="-9" width="999" height="999" fill="#8080ff"/></svg>`,
  );

const grey = (value, alpha = 255) => [value, value, value, alpha];
const NORMAL = [128, 128, 255, 255];
const [RUST, SEA] = [
  [200, 100, 50, 255],
  [10, 120, 230, 255],
];
const faded = (color, alpha) => color.with(3, alpha);

/** The greys of a photo's quarters: top left, top right, bottom left and bottom right. */
const [A, B, C, D] = [20, 90, 160, 230];
/** The same quarters as each EXIF orientation shows them. */
const SHOWN = [
  [A, B, C, D],
  [B, A, D, C],
  [D, C, B, A],
  [C, D, A, B],
  [A, C, B, D],
  [C, A, D, B],
  [D, B, C, A],
  [B, D, A, C],
];

const raw = (width, height, at) =>
  sharp(Buffer.from(Array.from({ length: width * height }, (_, i) => at(i % width, Math.floor(i / width))).flat()), {
    raw: { width, height, channels: 4 },
  });
const photo = () => raw(32, 16, (x, y) => grey(SHOWN[0][(x >> 4) + 2 * (y >> 3)])).removeAlpha();
const ramp = () => raw(32, 16, (x, y) => [60 + x * 4, 200 - y * 6, 90 + x + y, 255]).removeAlpha();
const pair = () => raw(2, 1, (x) => (x ? faded(SEA, 3) : faded(RUST, 0)));

const frames = async () =>
  sharp(
    await Promise.all(
      [RUST, SEA].map((color) =>
        raw(1, 1, () => color)
          .png()
          .toBuffer(),
      ),
    ),
    { join: { animated: true } },
  );

/** Puts a profile into a file without converting its texels. */
async function profiled(format, options) {
  const tagged = await raw(16, 16, () => RUST)
    .removeAlpha()
    .withIccProfile('p3')
    .png()
    .toBuffer();
  const stored = [...(await sharp(tagged, { ignoreIcc: true }).raw().toBuffer()).subarray(0, 3), 255];
  return {
    bytes: await sharp(tagged).keepIccProfile().toFormat(format, options).toBuffer(),
    size: [16, 16],
    corners: [stored],
  };
}

/**
 * Small image files, each with what it must load as: its `size`, and all of its `texels` or those of its `corners`, within `error`.
 * `stored` is what it must load as in glTF, where that differs, and `spread` is how far two decoders may differ.
 */
export async function imageCases() {
  const row = (bytes, ...texels) => ({ bytes, size: [texels.length, 1], texels });
  const normal = (...chunks) => row(png(1, 8, 2, [128, 128, 255], chunks), NORMAL);
  const colors = chunk('PLTE', [200, 100, 50, 10, 120, 230]);
  const frame = (sequence) => chunk('fcTL', [...be32(sequence, 1, 1, 0, 0), ...be16(1, 10), 0, 0]);
  const laterFrame = (sequence) => [
    frame(sequence),
    chunk('fdAT', [...be32(sequence + 1), ...deflateSync(Buffer.from([0, 9, 9, 9]))]),
  ];
  const palette = [0xc86432, 0x0a78e6];
  const flat = (bytes, ...size) => ({ bytes, size, corners: [NORMAL] });
  const cases = {
    'grey 1.png': row(png(2, 1, 0, [0x40]), grey(0), grey(255)),
    'grey 2.png': row(png(2, 2, 0, [0x60]), grey(85), grey(170)),
    'grey 4.png': row(png(2, 4, 0, [0x3c]), grey(51), grey(204)),
    'grey 8.png': row(png(2, 8, 0, [7, 128]), grey(7), grey(128)),
    'grey 16.png': row(png(3, 16, 0, be16(0x01ff, 0x8000, 0xfe00)), grey(1), grey(128), grey(254)),
    'grey 2 tRNS.png': row(png(2, 2, 0, [0x60], [chunk('tRNS', be16(1))]), grey(85, 0), grey(170)),
    'grey 16 tRNS.png': row(
      png(2, 16, 0, be16(0x8000, 0x8001), [chunk('tRNS', be16(0x8000))]),
      grey(128, 0),
      grey(128),
    ),
    'grey alpha 8.png': row(png(2, 8, 4, [77, 0, 99, 5]), grey(77, 0), grey(99, 5)),
    'grey alpha 16.png': row(png(2, 16, 4, be16(0x4dff, 0, 0x6300, 0x05ff)), grey(77, 0), grey(99, 5)),
    'rgb 16.png': row(png(1, 16, 2, be16(0xc800, 0x64ff, 0x32ff)), RUST),
    'rgb tRNS.png': row(
      png(2, 8, 2, [200, 100, 50, 10, 120, 230], [chunk('tRNS', be16(200, 100, 50))]),
      faded(RUST, 0),
      SEA,
    ),
    'rgba 8.png': row(png(2, 8, 6, [...faded(RUST, 0), ...faded(SEA, 3)]), faded(RUST, 0), faded(SEA, 3)),
    'rgba 16.png': row(png(1, 16, 6, be16(0xc800, 0x64ff, 0x32ff, 0x03ff)), faded(RUST, 3)),
    ...Object.fromEntries(
      [1, 2, 4, 8].map((depth) => [
        `palette ${depth}.png`,
        row(
          png(2, depth, 3, depth === 8 ? [0, 1] : [1 << (8 - 2 * depth)], [colors, chunk('tRNS', [9])]),
          faded(RUST, 9),
          SEA,
        ),
      ]),
    ),
    'interlaced.png': { bytes: await ramp().png({ progressive: true }).toBuffer(), size: [32, 16] },
    'gAMA.png': normal(chunk('gAMA', be32(100_000))),
    'cHRM.png': normal(
      chunk('gAMA', be32(45_455)),
      chunk('cHRM', be32(31_270, 32_900, 70_800, 29_200, 17_000, 79_700, 13_100, 4600)),
    ),
    'sRGB.png': normal(chunk('sRGB', [0])),
    'cICP.png': normal(chunk('cICP', [9, 8, 0, 1])),
    'iCCP.png': await profiled('png'),
    'animated.png': row(png(1, 8, 2, [128, 128, 255], [chunk('acTL', be32(2, 0)), frame(0)], laterFrame(1)), NORMAL),
    'animated after a poster.png': row(
      png(1, 8, 2, [128, 128, 255], [chunk('acTL', be32(1, 0))], laterFrame(0)),
      NORMAL,
    ),
    'subsampled.jpg': { bytes: await ramp().jpeg().toBuffer(), size: [32, 16] },
    'progressive.jpg': { bytes: await ramp().jpeg({ progressive: true }).toBuffer(), size: [32, 16] },
    'grey.jpg': {
      bytes: await photo().toColourspace('b-w').jpeg().toBuffer(),
      size: [32, 16],
      corners: SHOWN[0].map((v) => grey(v)),
      error: 1,
    },
    'ICC.jpg': { ...(await profiled('jpeg', { quality: 100 })), error: 2 },
    'CMYK.jpg': { bytes: await ramp().toColourspace('cmyk').jpeg().toBuffer(), size: [32, 16], spread: 1 },
    'CMYK ICC.jpg': {
      bytes: await ramp().withIccProfile('cmyk').toColourspace('cmyk').jpeg().toBuffer(),
      size: [32, 16],
      spread: 1,
    },
    'lossless.webp': row(await pair().webp({ lossless: true, exact: true }).toBuffer(), faded(RUST, 0), faded(SEA, 3)),
    'lossy.webp': { bytes: await ramp().webp().toBuffer(), size: [32, 16] },
    'ICC.webp': await profiled('webp', { lossless: true }),
    'lossy.avif': { bytes: await ramp().avif({ effort: 0 }).toBuffer(), size: [32, 16], spread: 2 },
    '10 bits.avif': { bytes: await ramp().avif({ effort: 0, bitdepth: 10 }).toBuffer(), size: [32, 16], spread: 2 },
    'ICC.avif': { ...(await profiled('avif', { effort: 0, quality: 100 })), error: 2, spread: 2 },
    'rotated.avif': {
      bytes: await photo().withMetadata({ orientation: 6 }).avif({ effort: 0, quality: 100 }).toBuffer(),
      size: [16, 32],
      corners: SHOWN[5].map((v) => grey(v)),
      error: 2,
      spread: 2,
    },
    'clear.gif': row(
      await raw(2, 1, (x) => (x ? SEA : faded(RUST, 0)))
        .gif()
        .toBuffer(),
      [0, 0, 0, 0],
      SEA,
    ),
    // Its first frame, of two colours, covers only the middle of a screen of three by one.
    'inset.gif': row(
      Buffer.from([
        ...Buffer.from('GIF89a'),
        ...[3, 0, 1, 0, 0x80, 1, 0, 200, 100, 50, 10, 120, 230],
        ...[0x2c, 1, 0, 0, 0, 1, 0, 1, 0, 0, 2, 2, 0x44, 1, 0],
        ...[0x2c, 0, 0, 0, 0, 1, 0, 1, 0, 0, 2, 2, 0x4c, 1, 0, 0x3b],
      ]),
      [0, 0, 0, 0],
      RUST,
      [0, 0, 0, 0],
    ),
    'animated.webp': row(await (await frames()).webp({ lossless: true }).toBuffer(), RUST),
    'animated.gif': row(await (await frames()).gif().toBuffer(), RUST),
    'lossy alpha.webp': { bytes: await ramp().ensureAlpha(0.1).webp().toBuffer(), size: [32, 16] },
    'alpha.avif': { bytes: await ramp().ensureAlpha(0.1).avif({ effort: 0 }).toBuffer(), size: [32, 16], spread: 2 },
    'subsampled.avif': {
      bytes: await ramp().avif({ effort: 0, chromaSubsampling: '4:2:0' }).toBuffer(),
      size: [32, 16],
      spread: 5,
    },
    '1.bmp': row(bmp({ depth: 1, palette, pixels: [0x40, 0, 0, 0] }), RUST, SEA),
    '4.bmp': row(bmp({ depth: 4, palette, pixels: [0x01, 0, 0, 0] }), RUST, SEA),
    '8.bmp': row(bmp({ depth: 8, palette, pixels: [0, 1, 0, 0] }), RUST, SEA),
    'RLE4.bmp': row(
      bmp({ width: 5, depth: 4, coding: 2, palette, pixels: [2, 0x01, 0, 3, 0x11, 0, 0, 1] }),
      RUST,
      SEA,
      SEA,
      SEA,
      RUST,
    ),
    'RLE8.bmp': row(
      bmp({ width: 5, depth: 8, coding: 1, palette, pixels: [0, 3, 0, 1, 0, 0, 2, 1, 0, 1] }),
      RUST,
      SEA,
      RUST,
      SEA,
      SEA,
    ),
    '555.bmp': row(bmp({ depth: 16, pixels: be16(0x7c03, 0x0200).swap16() }), [255, 0, 25, 255], [0, 132, 0, 255]),
    '565.bmp': row(
      bmp({ depth: 16, coding: 3, masks: [0xf800, 0x7e0, 0x1f], pixels: be16(0xf800, 0x0400).swap16() }),
      [255, 0, 0, 255],
      [0, 130, 0, 255],
    ),
    '24.bmp': {
      bytes: bmp({ width: 1, height: 2, depth: 24, pixels: le32(...palette) }),
      size: [1, 2],
      texels: [SEA, RUST],
    },
    'top down.bmp': {
      bytes: bmp({ width: 1, height: -2, depth: 24, pixels: le32(...palette) }),
      size: [1, 2],
      texels: [RUST, SEA],
    },
    '32.bmp': row(bmp({ depth: 32, pixels: le32(...palette) }), RUST, SEA),
    'alpha.bmp': row(
      bmp({
        depth: 32,
        coding: 3,
        header: 108,
        masks: [0xff0000, 0xff00, 0xff, 0xff000000],
        pixels: le32(0xffc86432, 0x030a78e6),
      }),
      RUST,
      faded(SEA, 3),
    ),
    'pixels.svg': flat(svg('width="32" height="16"'), 32, 16),
    'units.svg': flat(svg('width="25.4mm" height="12pt"'), 96, 16),
    'fractions.svg': flat(svg('width="10.4" height="10.6"'), 10, 11),
    'view box.svg': flat(svg('viewBox="0 0 24 24"'), 150, 150),
    'percent.svg': flat(svg('width="100%" height="100%" viewBox="0 0 40 10"'), 300, 75),
    'one side.svg': flat(svg("stroke-width='3' height='10' viewBox='0,0,4,2'"), 20, 10),
    'no size.svg': flat(svg(''), 300, 150),
    'long prologue.svg': flat(
      svg('width="4" height="2"', `<?xml version="1.0"?><!-- <svg> ${'.'.repeat(2000)} -->`),
      4,
      2,
    ),
    'inches inside.svg': {
      bytes: Buffer.from(
        '<svg xmlns="http://www.w3.org/2000/svg" width="96" height="1"><rect width="1in" height="1" fill="#8080ff"/></svg>',
      ),
      size: [96, 1],
      corners: [NORMAL],
    },
  };
  for (const [format, orientations] of Object.entries({ jpeg: [1, 2, 3, 4, 5, 6, 7, 8], png: [6], webp: [8] })) {
    for (const orientation of orientations) {
      cases[`EXIF ${orientation}.${format}`] = {
        bytes: await photo().withMetadata({ orientation }).toFormat(format, { lossless: true }).toBuffer(),
        size: orientation > 4 ? [16, 32] : [32, 16],
        corners: SHOWN[orientation - 1].map((v) => grey(v)),
        error: 1,
        stored: { size: [32, 16], corners: SHOWN[0].map((v) => grey(v)) },
      };
    }
  }
  return cases;
}

/** What is wrong with a loaded image, as text, or '' if nothing is. `other` is the same file from another decoder. */
export function faultOf({ width, height, data }, { size, texels, corners, error = 0, spread = 0 }, other = { data }) {
  if (`${[width, height]}` !== `${size}`) return `its size is ${width}x${height}`;
  const places = texels ? [...texels.keys()] : [0, width - 1, (height - 1) * width, height * width - 1];
  const wanted = texels ?? corners ?? [];
  for (const [i, place] of wanted.length > 0 ? places.entries() : []) {
    const [texel, right] = [[...data.slice(place * 4, place * 4 + 4)], wanted[i % wanted.length]];
    if (texel.some((value, c) => Math.abs(value - right[c]) > error)) return `texel ${place} is ${texel}, not ${right}`;
  }
  const most = [...data].reduce((sum, value, i) => Math.max(sum, Math.abs(value - other.data[i])), 0);
  return most <= spread ? '' : `the decoders differ by ${most}`;
}
