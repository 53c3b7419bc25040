import { checkFunction, checkKeys, checkNumber } from '../../engine/base/checks.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import { defineResource, type EntityRef, type Resource, type World } from '../../engine/world/world.js';
import { requireAnimation } from './player.js';

/** What a timer belongs to. */
export interface TimerOptions {
  /** Despawning this entity cancels the timer. */
  readonly owner?: Entity;
}

interface Timer {
  due: number;
  readonly interval: number;
  readonly callback: () => unknown;
  readonly owner: EntityRef | null;
  cancelled: boolean;
}

/** Timers sorted by due time, latest first. Those due together fire in the order that they were set. */
const Timers: Resource<Timer[]> = defineResource('Timers', () => []);

function schedule(timers: Timer[], timer: Timer): void {
  timers.splice(timers.findLastIndex(({ due }) => due > timer.due) + 1, 0, timer);
}

function start(
  world: World,
  seconds: number,
  interval: number,
  callback: () => unknown,
  options: TimerOptions,
): () => void {
  requireAnimation(world, 'A timer');
  checkFunction("A timer's callback", callback);
  checkKeys('A timer', options, ['owner']);
  const owner = options.owner === undefined ? null : world.ref(options.owner);
  // Wake the world first, since a sleeping world's time is behind.
  world.invalidate();
  const timers = world.resource(Timers);
  const timer = { due: world.time.elapsed + seconds, interval, callback, owner, cancelled: false };
  schedule(timers, timer);
  return () => {
    timer.cancelled = true;
    if (timers.includes(timer)) timers.splice(timers.indexOf(timer), 1);
  };
}

/** Calls back in the first step at or after this many simulated seconds, and returns the function that cancels that. */
export function after(world: World, seconds: number, callback: () => unknown, options: TimerOptions = {}): () => void {
  return start(world, checkNumber("A timer's seconds", seconds, { min: 0 }), 0, callback, options);
}

/** Calls back at this interval of simulated seconds, with no drift, and returns the function that stops that. */
export function every(world: World, seconds: number, callback: () => unknown, options: TimerOptions = {}): () => void {
  return start(world, seconds, checkNumber("A timer's interval", seconds, { min: 1e-4 }), callback, options);
}

/** Calls the timers that are due, and has an on-demand engine wake for the next. */
export function runTimers(world: World): void {
  const timers = world.resource(Timers);
  if (timers.length === 0) return;
  const now = world.time.elapsed + world.time.delta * 1e-6;
  // Taken out first, so that a callback which sets a timer of 0 seconds waits for the next step.
  const due = timers.splice(timers.findLastIndex((timer) => timer.due > now) + 1);
  try {
    for (let timer = due.pop(); timer; timer = due.pop()) {
      if (timer.cancelled || (timer.owner && (!timer.owner.alive || world.dying(timer.owner.entity)))) continue;
      timer.due += timer.interval;
      if (timer.interval > 0) schedule(timer.due > now ? timers : due, timer);
      timer.callback();
    }
  } finally {
    for (const pending of due.reverse()) schedule(timers, pending);
  }
  if (timers.length > 0) world.wakeAt(timers[timers.length - 1].due);
}
