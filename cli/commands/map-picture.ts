import type { Vec2 } from '../../index.js';
import { CommandFailure, EXIT } from '../base/failure.js';
import type { Session } from '../session/session.js';

/** The size of a tile map's picture at one pixel a texel, and of the parts that it is drawn in. */
interface MapSize {
  readonly whole: Readonly<Vec2>;
  readonly part: Readonly<Vec2>;
}

/** As bytes, this many fill 1 GB. */
const MAX_PIXELS = 2 ** 28;

/** Measures the map of a session that was opened with `mapSized`. A video's frames must each fit one canvas. */
export async function measureMap(session: Session, name: string, isVideo: boolean): Promise<MapSize> {
  const { whole, part } = await session.call('mapSize');
  if (whole[0] * whole[1] <= (isVideo ? part[0] * part[1] : MAX_PIXELS)) return { whole, part };
  throw new CommandFailure(
    `${name} is ${whole.join('x')} pixels, which is too large for ${isVideo ? 'a video' : 'one picture'}. Give a smaller --size.`,
    EXIT.usage,
  );
}

/** The whole picture as a PNG, given its top left part. */
export async function completeMap(session: Session, { whole, part }: MapSize, first: Buffer): Promise<Buffer> {
  const [width, height] = whole;
  if (width === part[0] && height === part[1]) return first;
  const { default: sharp } = await import('sharp');
  const pixels = Buffer.alloc(width * height * 4);
  for (let top = 0; top < height; top += part[1])
    for (let left = 0; left < width; left += part[0]) {
      const png = left + top === 0 ? first : Buffer.from(await session.call('mapPart', [left, top]), 'base64');
      const data = await sharp(png).ensureAlpha().raw().toBuffer();
      for (let row = 0; row < Math.min(part[1], height - top); row++) {
        const start = row * part[0] * 4;
        data.copy(pixels, ((top + row) * width + left) * 4, start, start + Math.min(part[0], width - left) * 4);
      }
    }
  return sharp(pixels, { raw: { width, height, channels: 4 }, limitInputPixels: false })
    .png()
    .toBuffer();
}
