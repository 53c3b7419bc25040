import * as W from '../../../index.js';
import type { Inspection } from './inspection.js';

/** A length of time that a scene has given. */
export interface Duration {
  /** What messages call it. */
  readonly label: string;
  readonly seconds: number;
  /** Whether it is of a kind that rightly lasts minutes: a timer, or a cycle with no end. */
  readonly ambient: boolean;
}

/** Fields in seconds that are short in any scene. */
const FIELDS: readonly (readonly [W.ComponentType, string])[] = [
  [W.Animator, 'fade'],
  [W.Follow, 'lag'],
  [W.Orbit, 'inertia'],
  [W.Emitter, 'lifetime'],
];

/** Whether a number is round as milliseconds are, and not as minutes and hours are. */
export function looksLikeMilliseconds({ seconds, ambient }: Duration): boolean {
  return seconds > 0 && seconds % 900 !== 0 && (ambient ? seconds % 250 === 0 : seconds >= 100 && seconds % 50 === 0);
}

/** Warns of durations that look like milliseconds, unless the source writes them as minutes. */
export function checkDurations(inspection: Inspection, given: readonly Duration[]): void {
  for (const duration of [...given, ...FIELDS.flatMap((field) => durationsIn(inspection, ...field))]) {
    const { label, seconds } = duration;
    const minutes = seconds / 60;
    if (!looksLikeMilliseconds(duration) || inspection.notes.minutes.includes(minutes)) continue;
    const otherwise = Number.isInteger(minutes) ? `, and for ${minutes} minutes ${minutes} * 60` : '';
    inspection.warn(
      `duration ${label}`,
      `${label} is ${seconds} seconds, which looks like milliseconds. For ${seconds} ms write ${seconds / 1000}${otherwise}.`,
    );
  }
}

function durationsIn(inspection: Inspection, component: W.ComponentType, key: string): Duration[] {
  const { size } = component.schema[key];
  return inspection.find(8, [component]).map((entity) => ({
    label: `${component.name}.${key}`,
    seconds: (inspection.world.store(component)[key] as Float64Array)[entity * size],
    ambient: component === W.Emitter,
  }));
}
