// The entry of the thread that runs a scene with no browser.
import { type MessagePort, parentPort, workerData } from 'node:worker_threads';
import { answerCalls, type Outcome, type Position } from '../page/driver/driver.js';
import { type SceneModule, type SerializedError, serializeError } from '../page/scene-module.js';

/** What the thread is started with. */
export interface ThreadData {
  readonly name: string;
  /** What relative URLs resolve against. */
  readonly base: string;
  /** A module whose default export imports the scene. */
  readonly code: string;
}

/** What it sends back. */
export type ThreadMessage = { beat: Position } | { fail: SerializedError } | { outcome: Outcome };

const { name, base, code } = workerData as ThreadData;
const port = parentPort as MessagePort;
const send = (message: ThreadMessage): void => port.postMessage(message);
const fail = (error: unknown): void => send({ fail: serializeError(error) });

const { fetch } = globalThis;
Object.assign(globalThis, {
  location: new URL(base),
  fetch: (from: string | URL | Request, options?: RequestInit) =>
    fetch(typeof from === 'string' ? new URL(from, base) : from, options),
  reportError: fail,
});
process.on('uncaughtException', fail).on('unhandledRejection', fail);

const call = answerCalls({
  name,
  canDraw: false,
  async importScene(): Promise<SceneModule> {
    return (await import(`data:text/javascript;base64,${Buffer.from(code).toString('base64')}`)).default();
  },
  beat: (beat) => send({ beat }),
  fail: (fault) => send({ fail: fault }),
});

port.on('message', async ({ method, values }) => {
  const outcome = await call(method, values);
  try {
    send({ outcome });
  } catch (error) {
    send({ outcome: { fault: serializeError(error), fatal: false } });
  }
});
