import type { Driver, Outcome, Position } from '../page/driver/driver.js';
import type { Fault } from '../page/scene-module.js';

/** A way to a scene's driver, wherever it runs. It never keeps the process alive. */
export interface Channel {
  call(method: keyof Driver | 'open', values: unknown[]): Promise<Outcome>;
  /** The stack of the code that is running now, if any is and it can be found. */
  runningStack(): Promise<string>;
  close(): Promise<void>;
}

/** What a channel tells of, apart from answers. */
export interface ChannelListener {
  beat(position: Position): void;
  fail(fault: Fault): void;
  /** The scene wrote to its console. */
  log(text: string): void;
}
