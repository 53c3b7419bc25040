import type { InputEvent, PointerKind } from '../input/events.js';
import type { Vec2 } from '../math/vectors.js';

/** Something that a player does, which stands for several input events. `seconds` is how long it lasts. */
export type Gesture = { readonly seconds?: number } & (
  | { readonly type: 'press'; readonly code: string }
  | { readonly type: 'click'; readonly x: number; readonly y: number; readonly button?: number }
  | { readonly type: 'touch'; readonly x: number; readonly y: number }
  | {
      readonly type: 'drag';
      readonly from: Readonly<Vec2>;
      readonly to: Readonly<Vec2>;
      readonly kind?: PointerKind;
      readonly button?: number;
    }
);

/** The rate of a dragged pointer's move events, in hertz, as for a real one. */
const REPORT_RATE = 60;

/** A drag's length when none is given. */
const DRAG_SECONDS = 0.25;

/** A browser gives a finger another id than the mouse's. */
const TOUCH_ID = 1;

/** Whether an event is a gesture. */
export function isGesture(event: { readonly type: string }): event is Gesture {
  return ['press', 'click', 'touch', 'drag'].includes(event.type);
}

/** How long a gesture lasts. */
export function secondsOf({ type, seconds }: Gesture): number {
  return seconds ?? (type === 'drag' ? DRAG_SECONDS : 0);
}

/** Expands a gesture into its input events, in order, each with its seconds from the start. */
export function expandGesture(gesture: Gesture): [number, InputEvent][] {
  const seconds = secondsOf(gesture);
  if (gesture.type === 'press') {
    const { code } = gesture;
    return [
      [0, { type: 'key', code, down: true }],
      [seconds, { type: 'key', code, down: false }],
    ];
  }
  const dragged = gesture.type === 'drag';
  const kind = gesture.type === 'touch' ? 'touch' : dragged ? (gesture.kind ?? 'mouse') : 'mouse';
  const button = 'button' in gesture ? (gesture.button ?? 0) : 0;
  const from = dragged ? gesture.from : [gesture.x, gesture.y];
  const to = dragged ? gesture.to : from;
  const at = (fraction: number, down?: boolean): [number, InputEvent] => {
    const [x, y] = from.map((start, i) => start * (1 - fraction) + to[i] * fraction);
    const id = kind === 'touch' ? TOUCH_ID : 0;
    return [seconds * fraction, { type: 'pointer', kind, id, x, y, ...(down !== undefined && { down, button }) }];
  };
  const moves = dragged ? Math.ceil(seconds * REPORT_RATE) : 0;
  const between = Array.from({ length: Math.max(0, moves - 1) }, (_, i) => at((i + 1) / moves));
  return [at(0, true), ...between, at(1, false)];
}
