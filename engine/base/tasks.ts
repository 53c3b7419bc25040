/** Time-sliced work, which can be paused wherever it yields. */
export type Sliced<T> = Generator<void, T, void>;

/** Loops over a file's parts yield once in this many iterations. */
export const SLICE = 4096;

/** The time budget of one slice, in milliseconds, after which a frame may run. */
const SLICE_BUDGET = 8;

/** Resolves in a new macrotask, after all pending microtasks. Unlike a timer, it is never throttled. */
export function nextTask(): Promise<void> {
  const { port1, port2 } = new MessageChannel();
  return new Promise((resolve) => {
    port1.onmessage = () => resolve(port1.close());
    port2.postMessage(null);
  });
}

/** Runs time-sliced work to its end. `between` is called after each pause, and may throw to cancel it. */
export async function runSliced<T>(work: Sliced<T>, between: () => void): Promise<T> {
  for (let deadline = performance.now() + SLICE_BUDGET; ; ) {
    const next = work.next();
    if (next.done) return next.value;
    if (performance.now() < deadline) continue;
    await nextTask();
    between();
    deadline = performance.now() + SLICE_BUDGET;
  }
}
