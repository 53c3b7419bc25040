import type { Driver, Outcome, Position } from '../page/driver/driver.js';
import type { SerializedError } from '../page/scene-module.js';

/** An RPC channel to a scene's driver, wherever it runs. It never keeps the process alive. */
export interface Channel {
  call(method: keyof Driver | 'open', values: unknown[]): Promise<Outcome>;
  /** The stack of the code that is running now, if any is and it can be found. */
  runningStack(): Promise<string>;
  close(): Promise<void>;
}

/** A channel's notifications, apart from the results of calls. */
export interface ChannelListener {
  beat(position: Position): void;
  fail(error: SerializedError): void;
  /** The scene wrote to its console. */
  log(text: string): void;
}
