import { join } from 'node:path';
import { Worker } from 'node:worker_threads';
import type { Target } from '../base/target.js';
import type { Outcome } from '../page/driver/driver.js';
import { serializeError } from '../page/scene-module.js';
import { type Bundle, SCRIPT_URL, THREAD_RUNTIME } from '../server/bundle.js';
import { serve } from '../server/server.js';
import type { Channel, ChannelListener } from './channel.js';
import type { ThreadData, ThreadMessage } from './thread.js';

/** Runs a bundled scene in Node. A thread of its own gives it fresh modules, and can be stopped if it hangs. */
export async function openThreadChannel(target: Target, bundle: Bundle, listener: ChannelListener): Promise<Channel> {
  // The decoder's native library must be loaded here first, or it is unloaded under its own threads when the worker ends.
  await import('sharp').catch(() => {});
  // The same server as a page has, so that the same URLs work.
  const server = await serve({ folder: target.folder, background: true });
  const workerData: ThreadData = {
    name: target.name,
    base: server.url,
    code: `${bundle.code}\n//# sourceURL=${SCRIPT_URL}`,
  };
  // A runner's own flags would load it into the thread again.
  const worker = new Worker(join(THREAD_RUNTIME, 'driver.js'), { workerData, execArgv: [] });
  let answer: (outcome: Outcome) => void;
  worker.on('message', (message: ThreadMessage) => {
    if ('outcome' in message) answer(message.outcome);
    else if ('beat' in message) listener.beat(message.beat);
    else listener.fail(message.fail);
  });
  worker.on('error', (error) => listener.fail(serializeError(error)));
  worker.unref();
  return {
    call: (method, values) =>
      new Promise((resolve) => {
        answer = resolve;
        worker.postMessage({ method, values });
      }),
    runningStack: async () => '',
    close: async () => void (await Promise.all([worker.terminate(), server.close()])),
  };
}
