import MainLoop from 'mainloop.js';

type Listener = (time: number) => void;

/** The source of real time, display refreshes and timers for a loop. Times are in milliseconds. */
export interface Pump {
  now(): number;
  /** Calls the listener on every display refresh, until it is removed. */
  add(listener: Listener): void;
  remove(listener: Listener): void;
  /** Calls back once after a delay, and returns the function that cancels that. */
  delay(callback: () => void, milliseconds: number): () => void;
}

// mainloop.js is one instance a page, so all engines share it and do their own stepping and pacing.
const listeners = new Set<Listener>();
let starting = false;
let inFirstFrame = false;

function dispatch(time: number): void {
  for (const listener of [...listeners]) if (listeners.has(listener)) listener(time);
}

function begin(timestamp: number): void {
  MainLoop.resetFrameDelta();
  // Without a display, mainloop.js stamps its timer with the date, which is not the clock that `now` reads.
  dispatch(typeof requestAnimationFrame === 'function' ? timestamp : performance.now());
}

/** On its first refresh mainloop.js calls only `draw`. Using that one saves a refresh of latency on every wake. */
function draw(): void {
  if (!starting) return;
  starting = false;
  // It asks for its next frame after this returns, even if stopped meanwhile, so stopping has to wait until then.
  inFirstFrame = true;
  queueMicrotask(stopIfIdle);
  try {
    dispatch(performance.now());
  } finally {
    inFirstFrame = false;
  }
}

function stopIfIdle(): void {
  if (listeners.size === 0 && !inFirstFrame) MainLoop.stop();
}

/** The page's frame pump. It asks for animation frames only while it has a listener. */
export const pump: Pump = {
  now: () => performance.now(),
  add(listener) {
    listeners.add(listener);
    if (inFirstFrame || MainLoop.isRunning()) return;
    starting = true;
    MainLoop.setBegin(begin).setDraw(draw).start();
  },
  remove(listener) {
    if (listeners.delete(listener)) stopIfIdle();
  },
  delay(callback, milliseconds) {
    const timer = setTimeout(callback, milliseconds);
    return () => clearTimeout(timer);
  },
};
