import type { Replay } from '../../harness.js';
import type { Vec2 } from '../../index.js';
import { NO_REPLAY, readReplay, withHost } from '../base/replay-file.js';
import type { Target } from '../base/target.js';
import { isOn } from '../golden/accept.js';
import type { Tolerance } from '../golden/compare.js';
import { checkGolden } from '../golden/golden.js';
import { Picture } from '../golden/picture.js';
import { Progress } from '../output/progress.js';
import { FRAME_NUMBER, openVideo } from '../output/sequences.js';
import { Staging, writeAtomic } from '../output/staging.js';
import type { Position, Report } from '../page/driver/driver.js';
import { Session } from '../session/session.js';
import { completeMap, measureMap } from './map-picture.js';

/** What to render, and where to. */
export interface RenderOptions {
  readonly out?: string;
  readonly size?: Readonly<Vec2>;
  /** The time of the image, or of a video's first frame. */
  readonly time?: number;
  readonly duration?: number;
  readonly fps: number;
  readonly seed?: number;
  readonly settings?: Readonly<Record<string, string>>;
  /** Hours from midnight. */
  readonly timeOfDay?: number;
  readonly input?: string;
  readonly expect?: string;
  /** Accepts the image as the golden. */
  readonly update?: boolean;
  readonly tolerance?: Tolerance;
  readonly timeout: number;
}

/** What was rendered. */
export interface Rendering {
  readonly report: Report;
  readonly size: Readonly<Vec2>;
  readonly frames: number;
  /** Whether there was a golden to compare with. */
  readonly matched: boolean;
}

const DEFAULT_SIZE: Vec2 = [640, 360];

/** A tile map is drawn as a picture of its tiles, unless the flags say otherwise. */
const MAP_SETTINGS = { objects: 'auto', background: 'false' };

/** The length of a video in seconds, when neither a duration nor a replay gives one. */
const DEFAULT_DURATION = 5;

/** Whether an output is a video: a WebM file, a GIF or numbered frames. */
export function isVideo(out: string | undefined): out is string {
  return out !== undefined && (!/\.png$/i.test(out) || FRAME_NUMBER.test(out));
}

/** The number of the first frame at or after a time. Ranges that meet there share no frame and miss none. */
export function frameAt(seconds: number, fps: number): number {
  return Math.ceil(seconds * fps - 1e-6) + 0;
}

/** Renders a scene, a model or a tile map. Its output is written atomically. */
export async function render(target: Target, options: RenderOptions): Promise<Rendering> {
  const { out, input, expect, tolerance = {}, fps, timeout } = options;
  const given = input === undefined ? NO_REPLAY : await readReplay(input);
  const isMap = target.kind === 'map';
  const planned = plan(isMap ? { ...given, settings: { ...MAP_SETTINGS, ...given.settings } } : given, options);
  const mapSized = isMap && !options.size && !given.size;
  const progress = new Progress(process.stderr);
  const onProgress = ({ seconds, share }: Position): void => {
    const { time = isVideo(out) ? 0 : undefined } = options;
    if (time === undefined || seconds < time)
      progress.show(`Simulating: ${seconds.toFixed(1)} s`, time ? seconds / time : share);
  };
  // Made first, so that a path that cannot be written costs no wait.
  const staging = isVideo(out) ? new Staging(out) : undefined;
  let session: Session | undefined;
  try {
    const sessionOptions = { browser: true, timeout, timeoutName: '--timeout', onProgress };
    session = await Session.open(
      target,
      { replay: planned.replay, fps, frameSize: planned.size, mapSized },
      sessionOptions,
    );
    const map = mapSized ? await measureMap(session, target.name, staging !== undefined) : undefined;
    const size = map?.whole ?? planned.size;
    const still = staging ? undefined : await renderStill(session, options);
    const png = still && map ? await completeMap(session, map, still) : still;
    const frames =
      staging && isVideo(out) ? await renderVideo({ session, staging, out, size, fps }, options, progress) : 1;
    const report = await session.call('report');
    await session.close();
    progress.clear();
    const update = options.update === true || isOn(process.env.WINDHOVER_UPDATE);
    const acceptance = { update, advice: 'run again with --update' };
    const matched =
      png && expect !== undefined && checkGolden(new Picture(png), expect, tolerance, { acceptance }) === 'matched';
    if (png && out !== undefined) writeAtomic(out, png);
    staging?.commit();
    return { report, size, frames, matched: matched === true };
  } finally {
    progress.clear();
    staging?.discard();
    await session?.close();
  }
}

/** Flags win over a replay, but its canvas keeps its size in CSS pixels, so that its clicks still land. */
function plan(
  given: Replay,
  { size, seed = given.seed ?? 1, settings, timeOfDay }: RenderOptions,
): { replay: Replay; size: Readonly<Vec2> } {
  const { size: viewport = size ?? DEFAULT_SIZE, pixelRatio = 1 } = given;
  const hosted = withHost(given, timeOfDay === undefined ? undefined : { timeOfDay });
  return {
    replay: { ...hosted, seed, size: viewport, settings: { ...given.settings, ...settings } },
    size: size ?? (viewport.map((side) => Math.max(1, Math.round(side * pixelRatio))) as Vec2),
  };
}

async function renderStill(session: Session, { time, input }: RenderOptions): Promise<Buffer> {
  const atEnd = time === undefined && input !== undefined;
  if (atEnd) await session.call('step');
  return Buffer.from(await session.call('png', atEnd ? undefined : (time ?? 0)), 'base64');
}

async function renderVideo(
  options: Parameters<typeof openVideo>[0],
  { time = 0, input, duration = input === undefined ? DEFAULT_DURATION : undefined }: RenderOptions,
  progress: Progress,
): Promise<number> {
  const { session, fps } = options;
  const video = await openVideo(options);
  const first = frameAt(time, fps);
  const count = duration === undefined ? Infinity : frameAt(time + duration, fps) - first;
  let done = 0;
  for (let over = false; done < count && !over; ) {
    await video.writeFrame(done === 0 ? first / fps : 1 / fps, first + done);
    done++;
    const { share, finished } =
      count === Infinity ? await session.call('position') : { share: done / count, finished: false };
    progress.show(count === Infinity ? `Frame ${done}` : `Frame ${done} of ${count}`, share);
    over = finished;
  }
  await video.end();
  return done;
}
