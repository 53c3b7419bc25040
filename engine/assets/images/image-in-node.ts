import { bmpSize, parseBmp } from './formats/bmp.js';
import { firstGifFrame } from './formats/gif.js';
import type { SizedSvg } from './formats/svg.js';
import type { Pixels } from './pixels.js';

/** Decodes an image file to the texels that a browser gives. The package's "imports" pick this in Node. */
export async function decodeImageBytes(bytes: Uint8Array<ArrayBuffer>, svg?: SizedSvg): Promise<Pixels> {
  if (bmpSize(bytes)) return parseBmp(bytes);
  const { default: sharp } = await import('sharp');
  // An SVG's inch is 96 pixels, as in CSS. The rasteriser also enlarges it by that density over 72.
  const image = sharp(svg?.write(96 / 72) ?? bytes, { ignoreIcc: true, limitInputPixels: false, density: 96 });
  const isCmyk = (await image.metadata()).space === 'cmyk';
  const converted = isCmyk
    ? image.pipelineColourspace('cmyk').toColourspace('cmyk')
    : image.toColourspace('srgb').ensureAlpha();
  const { data: decoded, info } = await converted.raw().toBuffer({ resolveWithObject: true });
  const data = new Uint8ClampedArray(decoded);
  // Browsers multiply the inks, with no printer's profile.
  for (let at = 0; isCmyk && at < data.length; at += 4) {
    for (let i = at; i < at + 3; i++) data[i] = Math.floor(((255 - data[i]) * (255 - data[at + 3])) / 255);
    data[at + 3] = 255;
  }
  // They also leave transparent what a GIF's first frame does not cover.
  const frame = firstGifFrame(bytes);
  for (let texel = 0; frame && texel * 4 < data.length; texel++) {
    const [x, y] = [(texel % info.width) - frame.x, Math.floor(texel / info.width) - frame.y];
    if (x < 0 || y < 0 || x >= frame.width || y >= frame.height) data.fill(0, texel * 4, texel * 4 + 4);
  }
  return { width: info.width, height: info.height, data };
}
