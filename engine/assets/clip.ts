import { checkChoice, checkKeys, checkNumber, checkString, checkVector } from '../base/checks.js';
import { invalid, isList } from '../base/errors.js';
import { type Channel, channelOf, numbersOf } from '../ecs/schema/channel.js';
import type { ComponentType } from '../ecs/schema/component.js';
import { Curve } from '../math/keyframes.js';

/** The keyframes of one field. */
export interface TrackOptions {
  /** The Name of a descendant; by default the Animator's own entity. */
  readonly target?: string;
  /** @internal Which of its own model's entities it animates, since names may repeat. */
  readonly member?: number;
  readonly component: ComponentType;
  readonly field: string;
  /** Seconds, ascending. */
  readonly times: readonly number[];
  /** One for each time, as `world.set` would take it, with no part of a vector left out. */
  readonly values: readonly unknown[];
  /** 'linear' by default. 'cubic' passes smoothly through the keys, and is at rest at the first and the last. */
  readonly interpolation?: 'step' | 'linear' | 'cubic';
  /** For 'cubic': each key's in and out tangents, in units per second, instead of the automatic ones. */
  readonly tangents?: readonly (readonly [readonly number[], readonly number[]])[];
}

/** A checked track. */
export class Track {
  readonly target: string;
  /** @internal */
  readonly member: number | undefined;
  readonly channel: Channel;
  readonly times: readonly number[];
  /** @internal */
  readonly curve: Curve;

  constructor(options: TrackOptions) {
    const { member, ...given } = options ?? {};
    checkKeys('A track', member === undefined ? options : given, [
      'target',
      'component',
      'field',
      'times',
      'values',
      'interpolation',
      'tangents',
    ]);
    const { target = '', component, field, times, values, interpolation = 'linear', tangents } = options;
    this.target = checkString("A track's target", target);
    this.member = member;
    this.channel = channelOf(component, field);
    checkChoice("A track's interpolation", interpolation, ['step', 'linear', 'cubic']);
    const label = `the track for ${component.name}.${field}`;
    if (!Array.isArray(times) || times.length === 0) throw invalid(`The times of ${label}`, 'a list of seconds', times);
    if (!Array.isArray(values) || values.length !== times.length)
      throw invalid(`The values of ${label}`, `${times.length}, one for each time`, values);
    this.times = times.map((time, i) =>
      checkNumber(`Time ${i} of ${label}`, time, i > 0 ? { above: times[i - 1] } : { min: 0 }),
    );
    const keys = values.map((value) => numbersOf(this.channel, value));
    // A curve gives every part of its field, and a rotation takes the shorter arc between keys.
    values.forEach((value, i) => {
      if (isList(value) && value.length < keys[i].length)
        throw invalid(`Value ${i} of ${label}`, `all ${keys[i].length} numbers`, value);
      if (
        this.channel.field.kind === 'quat' &&
        typeof value === 'number' &&
        Math.abs(value - (values[i - 1] as number)) > 180
      )
        throw invalid(`Value ${i} of ${label}`, 'within 180 degrees of the one before (add a key between them)', value);
    });
    if (tangents && tangents.length !== times.length)
      throw invalid(`The tangents of ${label}`, 'a pair for each time', tangents);
    const slopes = tangents?.map(
      (pair) =>
        [0, 1].map((side) => checkVector(`A tangent of ${label}`, pair?.[side], keys[0].length)) as [
          number[],
          number[],
        ],
    );
    const isRotation = this.channel.field.kind === 'quat';
    // q and -q are the same rotation. Each key takes the sign nearer the previous key, for the shortest path.
    for (let i = 1; i < keys.length && !tangents && isRotation; i++) {
      if (keys[i].reduce((dot, part, j) => dot + part * keys[i - 1][j], 0) < 0) keys[i] = keys[i].map((part) => -part);
    }
    this.curve = new Curve(this.times, keys, interpolation, isRotation, slopes);
  }
}

/** Keyframes for any number of fields. Make one with `createClip`, and play it with an Animator. */
export class Clip {
  /** @internal */
  readonly tracks: readonly Track[];
  /** @internal The distinct lists of key times, which a model's tracks mostly share, and the index of each track's. */
  readonly timelines: (readonly number[])[] = [];
  /** @internal */
  readonly timelineOf: readonly number[];
  /** @internal Whether any of its curves jumps between two keys. */
  readonly stepped: boolean;
  /** The time of its last key. */
  readonly duration: number;

  /** @internal */
  constructor(tracks: readonly Track[]) {
    this.tracks = tracks;
    this.stepped = tracks.some(({ curve }) => curve.jumps);
    this.timelineOf = tracks.map(({ times }) => {
      const known = this.timelines.findIndex(
        (other) => other.length === times.length && other.every((time, i) => time === times[i]),
      );
      return known >= 0 ? known : this.timelines.push(times) - 1;
    });
    this.duration = tracks.reduce((max, { times }) => Math.max(max, times[times.length - 1]), 0);
  }
}

/** Makes a clip from its tracks. */
export function createClip(tracks: readonly TrackOptions[]): Clip {
  if (!Array.isArray(tracks) || tracks.length === 0) throw invalid("A clip's tracks", 'a list of one or more', tracks);
  return new Clip(tracks.map((track) => new Track(track)));
}

/** Whether a value is a clip. */
export function isClip(value: unknown): value is Clip {
  return value instanceof Clip;
}
