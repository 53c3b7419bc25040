import { onTestFinished } from 'vitest';
import { Static } from 'windhover';
import { EngineCore } from '../../engine/core/engine.js';
import { seeded } from './worlds.js';

/** An engine on a simulated display, whose refreshes and timers happen only as `run` moves its clock. */
export async function onDisplay({ hertz = 60, jitter = 0, plugins = [], empty = false, ...options } = {}) {
  const random = seeded(hertz);
  const listeners = new Set();
  const timers = new Set();
  const display = { now: 0, refresh: 0, callbacks: 0, frames: [] };
  const pump = {
    now: () => display.now,
    add: (listener) => listeners.add(listener),
    remove: (listener) => listeners.delete(listener),
    delay(callback, milliseconds) {
      const timer = { callback, at: display.now + milliseconds + random() };
      timers.add(timer);
      return () => timers.delete(timer);
    },
  };
  const engine = new EngineCore(options, { plugins, staticTag: Static, pump });
  onTestFinished(() => engine.dispose());
  engine.on('frame', () => display.frames.push(display.refresh));
  const world = empty ? null : await engine.load({ setup() {} });
  if (!empty) engine.start();
  return Object.assign(display, {
    engine,
    world,
    /** Whether the engine holds no animation frame and no timer. */
    quiet: () => listeners.size + timers.size === 0,
    /** Time passes with no refreshes, as when the main thread is blocked. */
    stall(seconds) {
      display.refresh += Math.round(seconds * hertz);
    },
    run(seconds) {
      for (let i = Math.round(seconds * hertz); i > 0; i--) {
        const time = (++display.refresh * 1000) / hertz + (random() * 2 - 1) * jitter;
        for (const timer of timers) {
          if (timer.at > time) continue;
          timers.delete(timer);
          timer.callback();
        }
        display.now = time;
        display.callbacks += listeners.size;
        for (const listener of [...listeners]) listener(time);
      }
    },
  });
}
