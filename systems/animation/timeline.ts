import { checkBoolean, checkFunction, checkKeys, checkNumber } from '../../engine/base/checks.js';
import { invalid } from '../../engine/base/errors.js';
import { type Channel, channelOf } from '../../engine/ecs/schema/channel.js';
import type { ComponentType, Inputs, Schema } from '../../engine/ecs/schema/component.js';
import type { Entity } from '../../engine/ecs/schema/field.js';
import { ROUNDING } from '../../engine/math/cycle.js';
import { JUMP_RATIO } from '../../engine/math/discontinuity.js';
import { type Easing, easingFunction } from '../../engine/math/easing.js';
import { endsOf, type Lane, TweenedField } from './tweened-field.js';

/** When an animation starts, and how often it plays. */
export interface Timing {
  /** Seconds to wait before the first play. */
  readonly delay?: number;
  /** How many times to repeat after the first play; Infinity loops for ever. */
  readonly repeat?: number;
  /** Reverses direction on each repeat. With no `repeat`, it plays forwards once and back once. */
  readonly pingPong?: boolean;
}

/** Some parts of a vector, for a field that takes `Input` and holds `Value`. A rotation, which also takes a number, has none. */
type VectorParts<Input, Value> = Value extends readonly number[]
  ? [Value['length'], number] extends [4, Input]
    ? never
    : { readonly x?: number; readonly y?: number; readonly z?: number; readonly w?: number }
  : never;

/** The values at one end of a tween: as `world.set` takes them, or some parts of a vector, as in `{ position: { x: 5 } }`. */
export type TweenValues<S extends Schema> = keyof S extends never
  ? Inputs<S>
  : {
      readonly [K in keyof S]?:
        | NonNullable<S[K]['types']>['input']
        | VectorParts<NonNullable<S[K]['types']>['input'], ReturnType<S[K]['present']>>
        | undefined;
    };

/** A tween's duration, easing and start values. */
export interface TweenOptions<S extends Schema = Schema> extends Timing {
  /** Seconds for one play; 0.3 by default. */
  readonly duration?: number;
  /** 'linear' by default. */
  readonly ease?: Easing;
  /** The start values. By default, the fields' values when the tween begins. */
  readonly from?: TweenValues<S>;
}

/** What a playback offers its animations. */
export interface Context {
  readonly playing: boolean;
  /** Whether the current seek is instant. */
  rewinding: boolean;
  /** A tween that lasts no more than these seconds is a jump. */
  readonly instant: number;
  /** `parts` has a bit for each of the field's numbers that is animated. */
  lane(entity: Entity, channel: Channel, parts: number): Lane;
}

/** Seeks an animation from one time to another. A `from` below 0 means that it is starting. */
export type Seek = (from: number, to: number) => void;

/** A description of change over time. It holds no state, so it can be played any number of times. */
export class Animation {
  /** In seconds; Infinity if it repeats for ever. */
  readonly duration: number;
  /** @internal Makes the state for one playback. `atOnce` says that nothing comes before it. */
  readonly start: (context: Context, atOnce: boolean) => Seek;

  /** @internal */
  constructor(duration: number, start: Animation['start']) {
    this.duration = duration;
    this.start = start;
  }
}

/** What a sequence or a group holds: an animation, a number of seconds to wait, or a function to call. */
export type Step = Animation | number | (() => unknown);

const TIMING = ['delay', 'repeat', 'pingPong'];

/** Changes fields of one component to new values. Start it with `play`. */
export function tween<S extends Schema>(
  entity: Entity,
  component: ComponentType<S>,
  to: NoInfer<TweenValues<S>>,
  options: NoInfer<TweenOptions<S>> = {},
): Animation {
  checkKeys('tween', options, ['duration', 'ease', 'from', ...TIMING]);
  checkKeys('tween', to, Object.keys(to ?? {}), 'value');
  const duration = checkNumber("A tween's duration", options.duration ?? 0.3, { min: 0 });
  const ease = easingFunction(options.ease ?? 'linear');
  const [starts, ends] = [options.from ?? {}, to] as Readonly<Record<string, unknown>>[];
  const fields = Object.keys({ ...starts, ...ends }).map((key) =>
    endsOf(channelOf(component, key), starts[key], ends[key]),
  );
  const once = new Animation(duration, (context, atOnce) => {
    const runs = fields.map(
      (field) => new TweenedField(field, context.lane(entity, field.channel, field.parts), atOnce),
    );
    let started = false;
    // The progress at the last seek, and its rate of change relative to a linear tween's.
    let lastProgress = 0;
    let rate = 1;
    return (last, time) => {
      if (!started) for (const run of runs) run.begin();
      started = true;
      const progress =
        time >= duration ? 1 : time <= 0 ? 0 : checkNumber('The result of an easing', ease(time / duration));
      const entering = last <= 0 || last >= duration;
      if (entering) {
        lastProgress = last <= 0 ? 0 : 1;
        rate = 1;
      }
      const seconds = Math.abs(Math.max(0, time) - Math.max(0, last));
      const lastRate = rate;
      if (seconds > ROUNDING) rate = (Math.abs(progress - lastProgress) * duration) / seconds;
      lastProgress = progress;
      // The named easings are continuous. A function may draw random numbers, so it is judged with no further calls.
      const stepped = typeof options.ease === 'function' && rate > Math.max(1 + 1e-6, JUMP_RATIO * lastRate);
      const jumps = stepped || context.rewinding || duration <= context.instant;
      for (const run of runs) {
        if (entering) run.skipTo(last <= 0 ? 0 : 1);
        run.write(progress, jumps);
      }
    };
  });
  return timed(once, options);
}

/** Plays steps one after another. */
export function sequence(steps: readonly Step[], timing: Timing = {}): Animation {
  checkKeys('sequence', timing, TIMING);
  const parts = toAnimations('sequence', steps);
  let end = 0;
  const starts = parts.map(({ duration }) => {
    const start = end;
    end += duration;
    return start;
  });
  return timed(arrange(parts, starts), timing);
}

/** Plays steps at the same time, until the longest has ended. */
export function group(steps: readonly Step[], timing: Timing = {}): Animation {
  checkKeys('group', timing, TIMING);
  const parts = toAnimations('group', steps);
  return timed(
    arrange(
      parts,
      parts.map(() => 0),
    ),
    timing,
  );
}

function toAnimations(name: string, steps: readonly Step[]): Animation[] {
  if (!Array.isArray(steps)) throw invalid(`The steps of a ${name}`, 'a list', steps);
  return steps.map((step: Step) => {
    if (step instanceof Animation) return step;
    if (typeof step === 'number')
      return new Animation(checkNumber(`A wait in a ${name}`, step, { min: 0 }), () => () => {});
    checkFunction(`A step of a ${name} that is no animation or number`, step);
    return new Animation(0, (context) => (from, to) => from < to && context.playing && void step());
  });
}

/** Arranges parts at fixed start times. A seek visits each part that it crosses, in order, so none is skipped. */
function arrange(parts: readonly Animation[], starts: readonly number[]): Animation {
  const duration = parts.reduce((end, part, i) => Math.max(end, starts[i] + part.duration), 0);
  return new Animation(duration, (context, atOnce) => {
    const seeks = parts.map((part, i) => part.start(context, atOnce && starts[i] === 0));
    return (from, to) => {
      for (let n = 0; n < parts.length; n++) {
        const i = from <= to ? n : parts.length - 1 - n;
        const localFrom = localTime(from - starts[i], parts[i].duration);
        const localTo = localTime(to - starts[i], parts[i].duration);
        if (localFrom !== localTo) seeks[i](localFrom, localTo);
      }
    };
  });
}

/** A time within a span, snapped to its ends; -1 for any time before it. */
function localTime(time: number, duration: number): number {
  if (time >= duration - ROUNDING) return duration;
  return time < -ROUNDING ? -1 : Math.max(0, time);
}

function timed(once: Animation, { delay = 0, pingPong = false, repeat = pingPong ? 1 : 0 }: Timing): Animation {
  checkNumber('A delay', delay, { min: 0 });
  checkBoolean('pingPong', pingPong);
  if (repeat !== Infinity) checkNumber('repeat', repeat, { min: 0, integer: true });
  if (repeat > 0 && once.duration === 0) throw invalid('The duration of what repeats', 'above 0', 0);
  const plays = repeat === 0 || once.duration === Infinity ? once : repeated(once, repeat, pingPong);
  return delay === 0 ? plays : arrange([plays], [delay]);
}

function repeated(once: Animation, repeat: number, pingPong: boolean): Animation {
  const { duration } = once;
  const playAt = (time: number): number => Math.min(repeat, Math.max(0, Math.floor(time / duration + ROUNDING)));
  /** The time within `once` during a play. Its own start is -1 on the way back too, so that calls there come again. */
  const within = (play: number, time: number): number => {
    const local = localTime(time - play * duration, duration);
    if (!pingPong || play % 2 === 0) return local;
    return local >= duration ? -1 : duration - Math.max(0, local);
  };
  return new Animation(duration * (repeat + 1), (context, atOnce) => {
    const seek = once.start(context, atOnce);
    return (from, to) => {
      const direction = from <= to ? 1 : -1;
      let play = playAt(from);
      let at = within(play, from);
      const moveTo = (time: number): void => {
        if (time !== at) seek(at, time);
        at = time;
      };
      for (const last = playAt(to); play !== last; play += direction) {
        moveTo(within(play, direction * Infinity));
        // A plain repeat rewinds, which restores every field and calls nothing.
        if (!pingPong && direction > 0) {
          const { rewinding } = context;
          context.rewinding = true;
          moveTo(-1);
          context.rewinding = rewinding;
        } else if (!pingPong) at = duration;
      }
      moveTo(within(play, to));
    };
  });
}
