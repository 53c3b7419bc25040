import { checkBoolean, checkKeys, checkNumber, checkVector } from '../base/checks.js';
import { invalid, isList } from '../base/errors.js';
import type { Vec2 } from '../math/vectors.js';

/** The state that a wallpaper's host provides. A scene reads it through the `Wallpaper` resource. */
export interface HostState {
  /** The horizontal and vertical scroll position across the home screens, each from 0 to 1. */
  readonly offset?: Readonly<Vec2>;
  /** The audio spectrum: levels from 0 to 1, bass first, in any number of bands. It is valid for a quarter of a second. */
  readonly spectrum?: ArrayLike<number>;
  /** Whether this is a preview, and not the wallpaper itself. */
  readonly preview?: boolean;
  /** Sets the clock, in hours from midnight. It then runs on simulated time. */
  readonly timeOfDay?: number;
}

/** The check of each field. */
export const HOST_FIELDS: Readonly<Record<keyof HostState, (label: string, value: unknown) => unknown>> = {
  offset: (label, value) => checkVector(label, value, 2),
  spectrum(label, value) {
    if (isList(value) && value.length > 0) return checkVector(label, value, value.length);
    throw invalid(label, 'a list of numbers', value);
  },
  preview: checkBoolean,
  timeOfDay: (label, value) => checkNumber(label, value, { min: 0, max: 24 }),
};

/** Returns a checked copy of the fields that are given. */
export function checkHostState(state: HostState): HostState {
  checkKeys('setHost', state, Object.keys(HOST_FIELDS), 'field');
  return Object.fromEntries(
    Object.entries(state).flatMap(([key, value]) =>
      value === undefined ? [] : [[key, HOST_FIELDS[key as keyof HostState](`The host's ${key}`, value)]],
    ),
  );
}
