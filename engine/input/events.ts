import { checkBoolean, checkChoice, checkKeys, checkNumber } from '../base/checks.js';
import { invalid } from '../base/errors.js';
import { deviceOf } from './controls.js';

/** What moves a pointer. */
export type PointerKind = 'mouse' | 'pen' | 'touch';

/** A device event, as plain data. Positions are CSS pixels from the canvas's top left. */
export type InputEvent =
  | { readonly type: 'key'; readonly code: string; readonly down: boolean }
  | {
      readonly type: 'pointer';
      readonly x: number;
      readonly y: number;
      /** Whether the button goes down or up. Without it, the pointer only moves. */
      readonly down?: boolean;
      /** 0 (the default) for the main button or a touch, 1 for the middle and 2 for the right. */
      readonly button?: number;
      /** Tells fingers apart; 0 by default. */
      readonly id?: number;
      readonly kind?: PointerKind;
      readonly pressure?: number;
    }
  /** The pointer left the canvas, or the browser took it for a gesture of its own. */
  | { readonly type: 'leave'; readonly id?: number }
  /** A locked mouse moved by this much. */
  | { readonly type: 'look'; readonly x: number; readonly y: number }
  | { readonly type: 'wheel'; readonly x?: number; readonly y?: number }
  /** A gamepad's whole state in the standard layout; `index` is from 0 to 3. */
  | {
      readonly type: 'gamepad';
      readonly index?: number;
      readonly buttons?: readonly number[];
      readonly axes?: readonly number[];
    }
  /** Degrees that the screen's right edge and bottom edge are tipped down. */
  | { readonly type: 'tilt'; readonly x: number; readonly y: number }
  /** Releases everything. */
  | { readonly type: 'blur' };

const number = (label: string, value: unknown): unknown => checkNumber(label, value);
const whole =
  (max: number) =>
  (label: string, value: unknown): unknown =>
    checkNumber(label, value, { min: 0, max, integer: true });

function numbers(label: string, value: unknown): unknown {
  if (Array.isArray(value) && value.every(Number.isFinite)) return [...value];
  throw invalid(label, 'a list of numbers', value);
}

function keyCode(label: string, value: unknown): unknown {
  if (typeof value === 'string' && deviceOf(value) === 'keys') return value;
  throw invalid(label, "a key code such as 'KeyA', 'Space' or 'ArrowLeft'", value);
}

/** The check of each field of each input event. */
export const FIELDS = {
  key: { code: keyCode, down: checkBoolean },
  pointer: {
    x: number,
    y: number,
    down: checkBoolean,
    button: whole(2),
    id: number,
    kind: (label: string, value: unknown): unknown => checkChoice(label, value, ['mouse', 'pen', 'touch']),
    pressure: number,
  },
  leave: { id: number },
  look: { x: number, y: number },
  wheel: { x: number, y: number },
  gamepad: { index: whole(3), buttons: numbers, axes: numbers },
  tilt: { x: number, y: number },
  blur: {},
};

const REQUIRED: Readonly<Record<string, readonly string[]>> = {
  key: ['code', 'down'],
  pointer: ['x', 'y'],
  look: ['x', 'y'],
  tilt: ['x', 'y'],
};

/** The types of input event. */
export const INPUT_TYPES = /* @__PURE__ */ Object.keys(FIELDS) as InputEvent['type'][];

/** Returns a checked copy of an event that came from the user's code. */
export function checkInputEvent(event: InputEvent): InputEvent {
  const type = checkChoice("An input event's type", event?.type, INPUT_TYPES);
  return checkEventFields(event, FIELDS[type], REQUIRED[type]);
}

/** Returns a copy of an event, each of whose fields has been through its check. */
export function checkEventFields<Event extends { readonly type: string }>(
  event: Event,
  fields: Readonly<Record<string, (label: string, value: unknown) => unknown>>,
  required: readonly string[] = [],
): Event {
  const { type } = event;
  checkKeys(`A '${type}' event`, event, ['type', ...Object.keys(fields)], 'field');
  const copy: Record<string, unknown> = { type };
  for (const [key, check] of Object.entries(fields)) {
    const value = (event as Record<string, unknown>)[key];
    if (value !== undefined || required.includes(key)) copy[key] = check(`A '${type}' event's ${key}`, value);
  }
  return copy as Event;
}
