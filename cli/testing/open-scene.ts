import { checkBoolean, checkKeys, checkNumber, checkReplay, invalid, type Replay } from '../../harness.js';
import type { HostState, Vec2 } from '../../index.js';
import { NO_REPLAY, readReplay, withHost } from '../base/replay-file.js';
import { resolveTarget } from '../base/target.js';
import { Session } from '../session/session.js';
import { forTest, pathOf } from './stacks.js';
import { TestScene } from './test-scene.js';

/** How to open a scene. What is given here wins over a replay. */
export interface OpenSceneOptions {
  /** The canvas in CSS pixels; 640 by 360 by default. */
  readonly size?: Readonly<Vec2>;
  readonly pixelRatio?: number;
  readonly seed?: number;
  readonly settings?: Readonly<Record<string, unknown>>;
  /** What `world.storage` holds at the start. */
  readonly storage?: Readonly<Record<string, unknown>>;
  /** The wallpaper host's state at the time of the scene's set-up, such as `{ timeOfDay: 21.5 }`. */
  readonly host?: HostState;
  /** A replay, or its file. Its events happen as time reaches them. */
  readonly replay?: Replay | string | URL;
  /** False runs the scene headless in Node, where all works but rendering. */
  readonly browser?: boolean;
  /** How often frame systems run; 30 times a second by default, as in `windhover render`. */
  readonly fps?: number;
  /** Hashes the world at every step, for `hashes()`. */
  readonly trace?: boolean;
  /** Lets the scene cope with an asset that fails to load, which otherwise fails the test. */
  readonly allowFailedAssets?: boolean;
  /** The real seconds that the scene may go without finishing a step, a frame or a load; 30 by default. */
  readonly timeout?: number;
}

const START = ['size', 'pixelRatio', 'seed', 'settings', 'storage'] as const;

/**
 * Loads a scene module, or a model, and holds it at time 0. A path is relative to the working directory. For the types of
 * the module's exports in `run`, write `openScene<typeof import('./scene.js')>(...)`.
 */
export function openScene<Module = object>(
  file: string | URL,
  options: OpenSceneOptions = {},
): Promise<TestScene<Module>> {
  return forTest(openScene, async () => {
    if (typeof file !== 'string' && !(file instanceof URL))
      throw invalid('The scene to open', "its file's path, such as 'scene.ts'", file);
    checkKeys('openScene', options, [
      ...START,
      'host',
      'replay',
      'browser',
      'fps',
      'trace',
      'allowFailedAssets',
      'timeout',
    ]);
    const { browser = true, fps = 30, trace = false, allowFailedAssets = false, timeout = 30 } = options;
    for (const [name, value] of Object.entries({ browser, trace, allowFailedAssets })) checkBoolean(name, value);
    checkNumber('fps', fps, { above: 0, max: 1000 });
    checkNumber('The timeout, in seconds,', timeout, { above: 0, max: 1e6 });
    const replay = withHost(await replayOf(options), options.host);
    for (const side of options.size ?? []) checkNumber('Each side of "size"', side, { min: 1 });
    const openOptions = { replay, fps, trace, strictAssets: !allowFailedAssets };
    const sessionOptions = { browser, timeout, timeoutName: 'the "timeout" option' };
    return new TestScene(await Session.open(await resolveTarget(pathOf(file)), openOptions, sessionOptions), {
      browser,
      trace,
      replay,
    });
  });
}

async function replayOf({ replay = NO_REPLAY, ...options }: OpenSceneOptions): Promise<Replay> {
  const isFile = typeof replay === 'string' || replay instanceof URL;
  const base = isFile ? await readReplay(pathOf(replay)) : checkReplay(replay, 'The "replay" option');
  const given = Object.fromEntries(START.flatMap((key) => (options[key] === undefined ? [] : [[key, options[key]]])));
  const start = checkReplay({ ...NO_REPLAY, ...given }, 'openScene');
  const settings = { ...base.settings, ...start.settings };
  return { ...start, ...base, ...given, settings, storage: { ...base.storage, ...start.storage } };
}
