import * as W from '../../../index.js';
import { type Duration, looksLikeMilliseconds } from './durations.js';
import type { Listening } from './events.js';

/** Calls are noted only until there are this many of a kind, so that a busy scene pays nothing more. */
const MAX_NOTED = 256;

/** What the scene has passed to the functions below, since these were last emptied. */
export const noted = { durations: [] as Duration[], tweened: new Set<W.Entity>() };

/** What each watched world's scene listens for. */
export const listening: WeakMap<object, Listening> = new WeakMap();

function noteSeconds(label: string, seconds: unknown, ambient: boolean): void {
  if (typeof seconds !== 'number' || seconds < 100 || noted.durations.length >= MAX_NOTED) return;
  const duration = { label, seconds, ambient };
  if (looksLikeMilliseconds(duration)) noted.durations.push(duration);
}

export const tween: typeof W.tween = (entity, component, to, options) => {
  const animation = W.tween(entity, component, to, options);
  noteSeconds("A tween's duration", options?.duration, options?.repeat === Infinity);
  noteSeconds("A tween's delay", options?.delay, options?.repeat === Infinity);
  if (noted.tweened.size < MAX_NOTED) noted.tweened.add(entity);
  return animation;
};

export const sequence: typeof W.sequence = (steps, timing) => {
  const animation = W.sequence(steps, timing);
  for (const step of steps) noteSeconds('A wait in a sequence', step, timing?.repeat === Infinity);
  noteSeconds("A sequence's delay", timing?.delay, true);
  return animation;
};

export const group: typeof W.group = (steps, timing) => {
  const animation = W.group(steps, timing);
  noteSeconds("A group's delay", timing?.delay, true);
  return animation;
};

export const after: typeof W.after = (world, seconds, callback, options) => {
  noteSeconds('The wait of after()', seconds, true);
  return W.after(world, seconds, callback, options);
};

export const every: typeof W.every = (world, seconds, callback, options) => {
  noteSeconds('The interval of every()', seconds, true);
  return W.every(world, seconds, callback, options);
};

export const onCollision: typeof W.onCollision = (world, first, second, listener) => {
  const scene = listening.get(world);
  const wasListening = scene?.events.has('collisionstart');
  const stop = W.onCollision(world, first, second, listener);
  // It has a check of its own, and one mistake gets one warning.
  if (!wasListening) scene?.events.delete('collisionstart');
  scene?.colliding.add(first).add(second);
  return stop;
};
