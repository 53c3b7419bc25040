import { checkKeys, checkNumber, checkVector } from '../../engine/base/checks.js';
import { invalid, isList } from '../../engine/base/errors.js';
import { type Channel, numbersOf } from '../../engine/ecs/schema/channel.js';
import { blendValues } from '../../engine/math/blend.js';
import { DEGREE, twistOf } from '../../engine/math/rotation.js';
import { allParts } from './binding.js';

/** A field that a playback animates. Only the parts that it was made for are written. */
export interface Lane {
  read(): Float64Array;
  /** A rotation's angle about Z, in degrees. */
  angle(): number;
  /** Takes the field over from any other playback. */
  claim(): void;
  /** Sets a value to write when the playback starts, before its first step. */
  preset(value: Float64Array): void;
  /** Makes the next write start from this value, whatever the field holds. */
  skipTo(value: Float64Array): void;
  /** With `atOnce`, the field jumps to the value. Otherwise frames interpolate to it. `angle` is a rotation's, with its whole turns. */
  write(value: Float64Array, atOnce: boolean, angle?: number): void;
}

/** The checked ends of one field's tween. A part that an end does not give is NaN. */
export interface FieldEnds {
  readonly channel: Channel;
  readonly from: Float64Array;
  readonly to: Float64Array;
  /** The parts that either end gives, as bits. */
  readonly parts: number;
  /** Whether it is a rotation with an angle at an end. Its ends are then as `splitRotation` makes them. */
  readonly turns: boolean;
  /** Playbacks can share this, since a value is stored as soon as it is blended. */
  readonly scratch: Float64Array;
}

const AXES = ['x', 'y', 'z', 'w'];

/** Checks the values that a tween was given for a field. */
export function endsOf(channel: Channel, start: unknown, end: unknown): FieldEnds {
  const { kind, size } = channel.field;
  const turns = kind === 'quat' && (typeof start === 'number' || typeof end === 'number');
  const [from, to] = [start, end].map((value) => {
    const numbers = new Float64Array(size).fill(Number.NaN);
    if (value === undefined) return numbers;
    numbers.set(givenParts(channel, value));
    return turns
      ? splitRotation(numbers, typeof value === 'number' ? value : twistOf(numbers[2], numbers[3]))
      : numbers;
  });
  let parts = allParts(size);
  for (let i = 0; i < size && (start ?? end) !== undefined; i++)
    if (Number.isNaN(from[i]) && Number.isNaN(to[i])) parts &= ~(1 << i);
  return { channel, from, to, parts, turns, scratch: new Float64Array(size) };
}

function givenParts(channel: Channel, value: unknown): number[] {
  const { component, key, field } = channel;
  if (field.kind !== 'vector' || typeof value !== 'object' || value === null || field.size > AXES.length)
    return numbersOf(channel, value);
  if (isList(value)) return numbersOf(channel, value).slice(0, value.length);
  const label = `${component.name}.${key}`;
  const axes = AXES.slice(0, field.size);
  checkKeys(label, value, axes, 'part');
  const given = axes.map((axis) => (value as Record<string, unknown>)[axis]);
  if (given.every((part) => part === undefined))
    throw invalid(label, `a list, or an object with any of ${axes.join(', ')}`, value);
  const numbers = given.map((part, i) => (part === undefined ? 0 : checkNumber(`${label}.${axes[i]}`, part)));
  return checkVector(label, numbers, field.size).map((part, i) => (given[i] === undefined ? Number.NaN : part));
}

/**
 * Swing-twist decomposition, in place: a quaternion becomes the x, y and w of its tilt out of the XY plane, and then its angle
 * about Z. Those blend as plain numbers, so the angle can make any number of turns.
 */
function splitRotation(q: Float64Array, angle: number): Float64Array {
  const [x, y, z, w] = q;
  const sin = Math.sin((angle * DEGREE) / 2);
  const cos = Math.cos((angle * DEGREE) / 2);
  q.set([x * cos - y * sin, y * cos + x * sin, z * sin + w * cos, angle]);
  return q;
}

/** The inverse of `splitRotation`. */
function joinRotation(q: Float64Array): void {
  const x = q[0];
  const y = q[1];
  const w = q[2];
  const sin = Math.sin((q[3] * DEGREE) / 2);
  const cos = Math.cos((q[3] * DEGREE) / 2);
  q[0] = x * cos + y * sin;
  q[1] = y * cos - x * sin;
  q[2] = w * sin;
  q[3] = w * cos;
}

/** One field of a tween, in one playback. What its ends leave out is taken from the field. */
export class TweenedField {
  private readonly ends: FieldEnds;
  private readonly lane: Lane;
  private from: Float64Array;
  private to: Float64Array;

  /** `atOnce` says that nothing comes before the tween. */
  constructor(ends: FieldEnds, lane: Lane, atOnce: boolean) {
    this.ends = ends;
    this.lane = lane;
    this.from = ends.from;
    this.to = ends.to;
    // A frame may be drawn before the first step, and what fades in must not flash in it.
    if (!atOnce || ends.from.every(Number.isNaN)) return;
    this.to = this.complete(ends.to);
    const start = this.complete(ends.from).slice();
    if (ends.turns) joinRotation(start);
    lane.preset(start);
  }

  begin(): void {
    this.lane.claim();
    this.from = this.complete(this.from);
    this.to = this.complete(this.to);
  }

  /** Makes the next write start from a progress of 0 or 1. */
  skipTo(progress: number): void {
    const { scratch, turns } = this.ends;
    scratch.set(progress === 0 ? this.from : this.to);
    if (turns) joinRotation(scratch);
    this.lane.skipTo(scratch);
  }

  write(progress: number, atOnce: boolean): void {
    const { scratch, turns, channel } = this.ends;
    blendValues(scratch, this.from, this.to, progress, !turns && channel.field.kind === 'quat');
    const angle = turns ? scratch[3] : undefined;
    if (turns) joinRotation(scratch);
    this.lane.write(scratch, atOnce, angle);
  }

  private complete(end: Float64Array): Float64Array {
    if (!end.some(Number.isNaN)) return end;
    const { lane } = this;
    const current = this.ends.turns ? splitRotation(lane.read(), lane.angle()) : lane.read();
    for (let i = 0; i < end.length; i++) if (!Number.isNaN(end[i])) current[i] = end[i];
    return current;
  }
}
