import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { CommandFailure } from '../../base/failure.js';
import { NO_REPLAY, withHost } from '../../base/replay-file.js';
import type { Target } from '../../base/target.js';
import { GifFrames } from '../../output/gif.js';
import { type Survey, WITH_SIDE_FILES } from '../../page/driver/survey.js';
import { Session } from '../../session/session.js';
import { EMBED_HINT, type Files, isEmbedded, type Mention } from './assets.js';

/** What a scene's trial run gives. */
export interface Trial {
  readonly survey: Survey;
  readonly warnings: readonly string[];
  readonly jpeg: Buffer;
  /** Empty unless it was asked for. */
  readonly gif: Buffer;
}

/** The options of a trial run. */
export interface TrialOptions {
  readonly settings: Readonly<Record<string, string>>;
  readonly time: number;
  readonly timeout: number;
  readonly animated: boolean;
}

const PREVIEW_SIZE = [1280, 720] as const;
const CLIP = { width: 320, height: 180, fps: 10, frames: 25 };

/** Runs a target where it can reach only the files that its export will hold, and takes its previews. A model or a map keeps its folder. */
export async function runTrial(
  target: Target,
  files: Files,
  mentions: readonly Mention[],
  options: TrialOptions,
): Promise<Trial> {
  const missing = mentions.find(({ url }) => !isEmbedded(url, files));
  if (missing)
    throw new CommandFailure(
      `${relative('.', missing.file)} uses ${missing.url}, which would not be in the export.\n${EMBED_HINT}`,
    );
  const folder = mkdtempSync(join(tmpdir(), 'windhover-export-'));
  const remove = (): void => rmSync(folder, { recursive: true, force: true });
  process.once('exit', remove);
  try {
    for (const [path, bytes] of files) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), bytes);
    }
    return await run(target.kind === 'scene' ? { ...target, folder } : target, mentions, options);
  } catch (error) {
    if (error instanceof CommandFailure && error.message.includes('Cannot load') && target.kind === 'scene')
      error.message += `\n${EMBED_HINT}`;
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
  const replay = withHost({ ...NO_REPLAY, size: PREVIEW_SIZE, settings }, { preview: true });
  const sessionOptions = { browser: true, timeout, timeoutName: '--timeout' };
  const session = await Session.open(target, { replay, fps: CLIP.fps, strictAssets: true }, sessionOptions);
  try {
    const png = Buffer.from(await session.call('png', time), 'base64');
    const gif = animated ? await clip(session) : Buffer.alloc(0);
    const later = mentions.flatMap(({ loader, url }) =>
      WITH_SIDE_FILES.filter((name) => name === loader).map((name) => ({ loader: name, url })),
    );
    const survey = await session.call('survey', later);
    const { warnings } = await session.call('report');
    const { default: sharp } = await import('sharp');
    return { survey, warnings, gif, jpeg: await sharp(png).flatten().jpeg({ quality: 82 }).toBuffer() };
  } finally {
    await session.close();
  }
}

/** The canvas keeps its size in CSS pixels, so that the clip has the same framing as the still preview. */
async function clip(session: Session): Promise<Buffer> {
  const [width, height] = PREVIEW_SIZE;
  const frames = new GifFrames(CLIP.width, CLIP.height, CLIP.fps);
  const parts: Uint8Array[] = [];
  await session.call('perform', [{ type: 'resize', width, height, pixelRatio: CLIP.width / width }]);
  for (let i = 0; i < CLIP.frames; i++)
    parts.push(frames.add(Buffer.from(await session.call('rgba', 1 / CLIP.fps), 'base64')));
  return Buffer.concat([...parts, frames.end()]);
}
