/// <reference lib="esnext.disposable" preserve="true" />
import {
  checkFunction,
  checkHappening,
  checkKeys,
  checkNumber,
  type Happening,
  type Hashes,
  invalid,
  type Replay,
} from '../../harness.js';
import type * as Windhover from '../../index.js';
import type { HostState, InputEvent, Stats, Vec2, World } from '../../index.js';
import { CommandFailure } from '../base/failure.js';
import type { Tolerance } from '../golden/compare.js';
import { checkGolden } from '../golden/golden.js';
import { Picture } from '../golden/picture.js';
import { PLATFORMS } from '../golden/platform.js';
import { pack, unpack } from '../page/driver/transfer.js';
import type { Session } from '../session/session.js';
import { forTest, pathOf } from './stacks.js';

interface Held {
  /** How long it lasts, in simulated seconds. */
  readonly seconds?: number;
}

/** 0 for the main button, 1 for the middle and 2 for the right. */
interface Buttoned {
  readonly button?: number;
}

interface GoldenOrigin {
  /**
   * The system that the golden is from. Any other has a golden of its own beside it, such as `hop.win32-x64.png`. Until that
   * has been accepted, a mismatch there is skipped with a notice.
   */
  readonly platform?: `${'linux' | 'darwin' | 'win32'}-${'x64' | 'arm64'}` | undefined;
}

interface Setup {
  readonly browser: boolean;
  readonly trace: boolean;
  readonly replay: Replay;
}

/** A scene under test. Its time passes only when told to, and a gesture runs the steps that it takes. Positions are CSS pixels. */
export class TestScene<Module = object> {
  /** The replay that it was opened with. One that was recorded has `hashes`. */
  readonly replay: Replay;
  readonly #session: Session;
  readonly #setup: Setup;

  /** @internal */
  constructor(session: Session, setup: Setup) {
    this.replay = setup.replay;
    this.#session = session;
    this.#setup = setup;
  }

  /** Lets simulated seconds pass, and draws a frame. Assets and levels that are asked for meanwhile take no time. */
  advance(seconds: number): Promise<void> {
    return forTest(this.advance, () =>
      this.#session.call('advance', checkNumber('The seconds to advance', seconds, { min: 0 })),
    );
  }

  /** Runs this many steps, and draws a frame. */
  step(count = 1): Promise<void> {
    return forTest(this.step, () =>
      this.#session.call('step', checkNumber('The number of steps', count, { min: 0, integer: true })),
    );
  }

  /** Runs to the end of the replay. */
  finish(): Promise<void> {
    return forTest(this.finish, () => this.#session.call('step'));
  }

  /** Presses a key, such as 'Space' or 'KeyA', and lets it go. Several are held together. */
  press(codes: string | readonly string[], options: Held = {}): Promise<void> {
    const keys = [...new Set([codes].flat())];
    // A step takes events up to the first release, so all keys go down first. A press then only holds and releases its own.
    const downs = keys.map((code): Happening => ({ type: 'key', code, down: true }));
    return this.#perform(
      this.press,
      options,
      keys.map((code) => ({ type: 'press', code })),
      downs,
    );
  }

  click(x: number, y: number, options: Held & Buttoned = {}): Promise<void> {
    return this.#perform(this.click, options, [{ type: 'click', x, y }]);
  }

  /** Puts a finger down, and lifts it. */
  touch(x: number, y: number, options: Held = {}): Promise<void> {
    return this.#perform(this.touch, options, [{ type: 'touch', x, y }]);
  }

  /** Drags in a straight line: with the mouse, over a quarter of a second, unless told otherwise. */
  drag(
    from: Readonly<Vec2>,
    to: Readonly<Vec2>,
    options: Held & Buttoned & { readonly kind?: 'mouse' | 'pen' | 'touch' } = {},
  ): Promise<void> {
    return this.#perform(this.drag, options, [{ type: 'drag', from, to }]);
  }

  /** Queues input events for the next steps, and runs none: to hold a key, hover, pinch, scroll or use a gamepad. */
  send(...events: InputEvent[]): Promise<void> {
    return this.#perform(this.send, {}, events);
  }

  resize(width: number, height: number): Promise<void> {
    return this.#perform(this.resize, {}, [{ type: 'resize', width, height }]);
  }

  setSettings(values: Readonly<Record<string, unknown>>): Promise<void> {
    return this.#perform(this.setSettings, {}, [{ type: 'settings', values }]);
  }

  /** Stands in for a wallpaper's host: sends offsets, sound, the preview flag or the time of day. */
  setHost(state: HostState): Promise<void> {
    return this.#perform(this.setHost, {}, [{ ...state, type: 'host' }]);
  }

  /**
   * Calls a function beside the scene, and returns a copy of its result. It is sent there as text, so it sees none of the
   * test's variables or imports: `exports` has Windhover's and the scene module's, and `argument` is a copy of the one given.
   */
  run<Result, Argument = undefined>(
    work: (world: World, exports: typeof Windhover & Module, argument: Argument) => Result,
    argument?: Argument,
  ): Promise<Awaited<Result>> {
    return forTest(this.run, async (): Promise<Awaited<Result>> => {
      checkFunction('What to run', work);
      try {
        return unpack(await this.#session.call('run', String(work), pack(argument))) as Awaited<Result>;
      } catch (error) {
        if (
          error instanceof CommandFailure &&
          error.locations.length === 0 &&
          error.message.endsWith(' is not defined')
        ) {
          error.message +=
            ". A function given to run() cannot see the test's variables or imports. Write run((world, { Transform }, value) => ..., value).";
        }
        throw error;
      }
    });
  }

  stats(): Promise<Stats> {
    return forTest(this.stats, async () => (await this.#session.call('report')).stats);
  }

  /** The scene's warnings so far. */
  warnings(): Promise<readonly string[]> {
    return forTest(this.warnings, async () => (await this.#session.call('report')).warnings);
  }

  /** A screenshot of the scene as it is now. */
  picture(): Promise<Picture> {
    return forTest(this.picture, () => this.#picture());
  }

  /**
   * Throws unless the scene matches a golden PNG file, and then leaves a report. `vitest run --mode update-goldens` writes
   * the file instead, as does WINDHOVER_UPDATE=1 under any runner.
   */
  expectGolden(file: string | URL, tolerance: Tolerance & GoldenOrigin = {}): Promise<void> {
    return forTest(this.expectGolden, async () => {
      if (!/\.png$/i.test(String(file))) throw invalid('A golden', 'the path of a .png file', file);
      checkKeys('A tolerance', tolerance, ['color', 'pixels', 'platform']);
      checkNumber("A tolerance's color", tolerance.color ?? 0, { min: 0, max: 255 });
      checkNumber("A tolerance's pixels", tolerance.pixels ?? 0, { min: 0, integer: true });
      const { platform: madeOn } = tolerance;
      if (madeOn !== undefined && !PLATFORMS.includes(madeOn))
        throw invalid("A golden's platform", `one of ${PLATFORMS.join(', ')}`, madeOn);
      checkGolden(await this.#picture(), pathOf(file), tolerance, { madeOn });
    });
  }

  /** A hash of the world as it stands. */
  hash(): Promise<string> {
    return forTest(this.hash, () => this.#session.call('hash'));
  }

  /** The world's hash at every step so far, for `firstDifference`. It needs the `trace` option. */
  hashes(): Promise<Hashes> {
    return forTest(this.hashes, () => {
      if (!this.#setup.trace) throw new CommandFailure('hashes() needs the scene to be opened with { trace: true }.');
      return this.#session.call('hashes');
    });
  }

  /** Ends the scene. One that is left open ends with the process. */
  close(): Promise<void> {
    return forTest(this.close, () => this.#session.close());
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  #perform(
    caller: (...values: never[]) => unknown,
    options: object,
    happenings: readonly Happening[],
    first: readonly Happening[] = [],
  ): Promise<void> {
    return forTest(caller, () => {
      checkKeys(caller.name, options, ['seconds', 'button', 'kind']);
      const checked = happenings.map((happening) => checkHappening({ ...happening, ...options }));
      return this.#session.call('perform', [...first, ...checked]);
    });
  }

  async #picture(): Promise<Picture> {
    if (!this.#setup.browser) throw new CommandFailure('A scene opened with { browser: false } has no picture.');
    return new Picture(Buffer.from(await this.#session.call('png'), 'base64'));
  }
}
