import { messageOf } from '../../harness.js';
import { CommandFailure } from '../base/failure.js';
import type { Target } from '../base/target.js';
import { readSources } from '../lint/read-sources.js';
import type { Driver, OpenOptions, Outcome, Position } from '../page/driver/driver.js';
import type { SerializedError } from '../page/scene-module.js';
import { type Bundle, buildBundle, userLocations } from '../server/bundle.js';
import type { Channel, ChannelListener } from './channel.js';
import { openPageChannel } from './page-channel.js';
import { sharedBrowser } from './shared-browser.js';
import { openThreadChannel } from './thread-channel.js';

/** Where and how to run a scene. */
export interface SessionOptions {
  readonly browser: boolean;
  /** The real seconds that a scene may go without finishing a step, a frame or a load. */
  readonly timeout: number;
  /** What the user calls that option. */
  readonly timeoutName: string;
  onProgress?(position: Position): void;
}

/** One scene, running in a page or a thread. A failure closes it, and is then the answer to every call. */
export class Session {
  private readonly target: Target;
  private readonly bundle: Bundle;
  private readonly options: SessionOptions;
  private channel!: Channel;
  private queue: Promise<unknown> = Promise.resolve();
  private timer: NodeJS.Timeout | undefined;
  private failure: CommandFailure | undefined;
  /** Whether the failure has been reported to a caller. */
  private reported = false;
  private interrupt: (() => void) | undefined;
  private closing: Promise<void> | undefined;

  static async open(target: Target, openOptions: OpenOptions, options: SessionOptions): Promise<Session> {
    // The browser starts while the scene is bundled. If that fails, the channel says so.
    if (options.browser) sharedBrowser().catch(() => {});
    const session = new Session(target, await buildBundle(target, options.browser ? 'driver' : 'thread'), options);
    const listener: ChannelListener = {
      beat(position) {
        session.timer?.refresh();
        options.onProgress?.(position);
      },
      fail: (error) => session.fail(error),
      // Standard output is kept for a command's report.
      log: (text) => console.error(text),
    };
    const open = options.browser ? openPageChannel : openThreadChannel;
    session.channel = await keepingAlive(open(target, session.bundle, listener));
    await session.send('open', [openOptions, await readSources(session.bundle.sources, target.folder)]);
    return session;
  }

  private constructor(target: Target, bundle: Bundle, options: SessionOptions) {
    this.target = target;
    this.bundle = bundle;
    this.options = options;
  }

  /** Calls one of the driver's methods, once all earlier calls have ended. */
  call<Method extends keyof Driver>(
    method: Method,
    ...values: Parameters<Driver[Method]>
  ): Promise<Awaited<ReturnType<Driver[Method]>>> {
    const result = this.queue.then(() => this.send(method, values));
    this.queue = result.catch(() => {});
    return result as Promise<Awaited<ReturnType<Driver[Method]>>>;
  }

  /** Ends the scene. It throws a failure that came after the last call, so that none goes unseen. */
  async close(): Promise<void> {
    const unseen = this.reported ? undefined : this.failure;
    this.fail({ message: `${this.target.name} has been closed.`, stack: '' });
    this.reported = true;
    await this.closeChannel();
    if (unseen) throw unseen;
  }

  private async send(method: keyof Driver | 'open', values: unknown[]): Promise<unknown> {
    const outcome = this.failure ? undefined : await this.attempt(method, values);
    if (outcome && 'fault' in outcome && outcome.fatal) this.fail(outcome.fault);
    if (this.failure || !outcome) {
      this.reported = true;
      await this.closeChannel();
      throw this.failure;
    }
    if ('fault' in outcome) throw this.explain(outcome.fault);
    return outcome.value;
  }

  /** Resolves to nothing if the scene fails first. */
  private attempt(method: keyof Driver | 'open', values: unknown[]): Promise<Outcome | undefined> {
    const { timeout, timeoutName } = this.options;
    const overdue = async (): Promise<void> => {
      const message = `${this.target.name} timed out: it made no progress within ${timeout} seconds. If it is slow and not stuck, raise ${timeoutName}.`;
      this.fail({ message, stack: await this.channel.runningStack() });
    };
    this.timer = setTimeout(overdue, timeout * 1000);
    return new Promise<Outcome | undefined>((resolve) => {
      this.interrupt = () => resolve(undefined);
      this.channel.call(method, values).then(resolve, (error: unknown) => {
        resolve({ fault: { message: messageOf(error).split('\n')[0], stack: '' }, fatal: method !== 'run' });
      });
    }).finally(() => {
      clearTimeout(this.timer);
      this.timer = undefined;
    });
  }

  private fail(error: SerializedError): void {
    this.failure ??= this.explain(error);
    this.interrupt?.();
  }

  private explain({ message, stack }: SerializedError): CommandFailure {
    return new CommandFailure(message, undefined, userLocations(stack, this.bundle));
  }

  private closeChannel(): Promise<void> {
    this.closing ??= keepingAlive(this.channel.close());
    return this.closing;
  }
}

/** A channel does not keep the process alive, so whatever waits for one must. */
async function keepingAlive<T>(work: Promise<T>): Promise<T> {
  const timer = setInterval(() => {}, 60_000);
  return work.finally(() => clearInterval(timer));
}
