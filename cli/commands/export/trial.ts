import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { CommandFailure } from '../../base/failure.js';
import { NO_REPLAY, withHost } from '../../base/replay-file.js';
import type { Target } from '../../base/target.js';
import { GifFrames } from '../../output/gif.js';
import type { Survey } from '../../page/driver/survey.js';
import { Session } from '../../session/session.js';
import { type Files, isEmbedded, MEND, type Mention } from './assets.js';

/** What a scene's trial run gives. */
export interface Trial {
  readonly survey: Survey;
  readonly warnings: readonly string[];
  readonly jpeg: Buffer;
  /** Empty unless it was asked for. */
  readonly gif: Buffer;
}

/** How to try a scene out. */
export interface TrialOptions {
  readonly settings: Readonly<Record<string, string>>;
  readonly time: number;
  readonly timeout: number;
  readonly animated: boolean;
}

const PICTURE = [1280, 720] as const;
const CLIP = { width: 320, height: 180, fps: 10, frames: 25 };

/** Runs a target where it can reach only the files that its export will hold, and takes its previews. A model keeps its folder. */
export async function tryOut(
  target: Target,
  files: Files,
  mentions: readonly Mention[],
  options: TrialOptions,
): Promise<Trial> {
  const lack = mentions.find(({ url }) => !isEmbedded(url, files));
  if (lack)
    throw new CommandFailure(
      `${relative('.', lack.file)} uses ${lack.url}, which would not be in the export.\n${MEND}`,
    );
  const folder = mkdtempSync(join(tmpdir(), 'windhover-export-'));
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  process.once('exit', remove);
  try {
    for (const [path, bytes] of files) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), bytes);
    }
    return await run(target.kind === 'model' ? target : { ...target, folder }, mentions, options);
  } catch (error) {
    if (error instanceof CommandFailure && error.message.includes('Cannot load') && target.kind === 'scene')
      error.message += `\n${MEND}`;
    throw error;
  } finally {
    process.off('exit', remove);
    remove();
  }
}

async function run(
  target: Target,
  mentions: readonly Mention[],
  { settings, time, timeout, animated }: TrialOptions,
): Promise<Trial> {
  const replay = withHost({ ...NO_REPLAY, size: PICTURE, settings }, { preview: true });
  const how = { browser: true, timeout, timeoutName: '--timeout' };
  const session = await Session.open(target, { replay, fps: CLIP.fps, strictAssets: true }, how);
  try {
    const png = Buffer.from(await session.call('png', time), 'base64');
    const gif = animated ? await clip(session) : Buffer.alloc(0);
    const later = mentions.flatMap(({ loader, url }) =>
      loader === 'loadModel' || loader === 'loadSpriteSheet' ? ({ loader, url } as const) : [],
    );
    const survey = await session.call('survey', later);
    const { warnings } = await session.call('report');
    const { default: sharp } = await import('sharp');
    return { survey, warnings, gif, jpeg: await sharp(png).flatten().jpeg({ quality: 82 }).toBuffer() };
  } finally {
    await session.close();
  }
}

/** The canvas keeps its size in CSS pixels, so that the clip shows what the picture does. */
async function clip(session: Session): Promise<Buffer> {
  const [width, height] = PICTURE;
  const frames = new GifFrames(CLIP.width, CLIP.height, CLIP.fps);
  const parts: Uint8Array[] = [];
  await session.call('perform', [{ type: 'resize', width, height, pixelRatio: CLIP.width / width }]);
  for (let i = 0; i < CLIP.frames; i++)
    parts.push(frames.add(Buffer.from(await session.call('rgba', 1 / CLIP.fps), 'base64')));
  return Buffer.concat([...parts, frames.end()]);
}
