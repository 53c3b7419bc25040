/** Work that can be paused wherever it yields. */
export type Sliced<T> = Generator<void, T, void>;

/** Loops over a file's parts yield once in this many. */
export const SLICE = 4096;

/** The milliseconds that sliced work runs for before it lets a frame in. */
const TURN = 8;

/** Resolves in a new task, so that every promise that can has run on. Unlike a timer, it is never held back. */
export function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}

/** Does sliced work a turn at a time. `between` is called after each pause, and may throw to end it. */
export async function runSliced<T>(work: Sliced<T>, between: () => void): Promise<T> {
  for (let until = performance.now() + TURN; ; ) {
    const next = work.next();
    if (next.done) return next.value;
    if (performance.now() < until) continue;
    await nextTask();
    between();
    until = performance.now() + TURN;
  }
}
