import { checkBoolean, checkKeys } from '../base/checks.js';
import { invalid } from '../base/errors.js';
import { CONTROL_NAMES, deviceOf } from './controls.js';
import { checkInputEvent, type InputEvent } from './events.js';
import type { Pointer } from './pointer.js';
import { type Button, THRESHOLD } from './signals.js';
import type { InputState } from './state.js';

/**
 * Keyboard, pointer, gamepad and tilt input, sampled once a step. A name is an action from `bind`, or a control such as
 * 'KeyA', 'Pointer' or 'GamepadA'. In a frame phase, "this step" means since the last frame.
 */
export interface Input {
  /** Defines the action map: each action with the controls that trigger it. Binding a name again replaces its controls. */
  bind(actions: Readonly<Record<string, readonly string[]>>): void;
  down(name: string): boolean;
  /** Whether it went down in this step. */
  pressed(name: string): boolean;
  /** Whether it came up in this step. */
  released(name: string): boolean;
  /** From 0 to 1: how far a stick, a trigger or the tilt is pushed. */
  value(name: string): number;
  /** From -1 to 1: the value of `positive` minus that of `negative`. */
  axis(negative: string, positive: string): number;
  /** The pointer that is down first, or else the one that moved last. */
  readonly pointer: Pointer;
  /** All that are over the canvas or touching it, and those that lifted in this step. */
  readonly pointers: readonly Pointer[];
  /** CSS pixels scrolled in this step; y is positive downwards. */
  readonly wheel: { readonly x: number; readonly y: number };
  /** Degrees that the screen's right edge and bottom edge are tipped down. */
  readonly tilt: { readonly x: number; readonly y: number };
  /** While true, a press on the canvas locks the mouse, whose movement then comes only as `pointer.dx` and `dy`. */
  lockPointer: boolean;
  /** Queues events for the next steps, as a device would. It needs no DOM. */
  inject(...events: InputEvent[]): void;
}

/** One world's view of its engine's input. `claims` collects the devices and controls that it asks about. */
export function createInput(state: InputState, claims: InputClaims): Input {
  const actions = new Map<string, readonly string[]>();
  const { span } = state;

  function controlsOf(name: string): readonly string[] {
    const known = actions.get(name);
    if (known) return known;
    if (typeof name === 'string' && deviceOf(name)) return bind(name, [name]);
    const bound = [...actions.keys()].filter((action) => !deviceOf(action)).map((action) => `'${action}'`);
    throw invalid(
      'An input name',
      `an action from input.bind (${bound.join(', ') || 'none is bound'}), ${CONTROL_NAMES}`,
      name,
    );
  }

  function bind(name: string, controls: readonly string[]): readonly string[] {
    actions.set(name, controls);
    for (const control of controls) claims.add(control, deviceOf(control) as string);
    return controls;
  }

  const buttonsOf = (name: string): Button[] => controlsOf(name).flatMap((control) => state.buttonsOf(control));
  const value = (name: string): number => buttonsOf(name).reduce((max, button) => Math.max(max, button.value), 0);

  return {
    bind(bindings) {
      checkKeys('input.bind', bindings, Object.keys(bindings ?? {}), 'action');
      for (const [name, controls] of Object.entries(bindings)) {
        if (!Array.isArray(controls)) throw invalid(`The action "${name}"`, 'a list of controls', controls);
        for (const control of controls)
          if (!deviceOf(control)) throw invalid(`Each control of the action "${name}"`, CONTROL_NAMES, control);
      }
      for (const [name, controls] of Object.entries(bindings)) bind(name, [...controls]);
    },
    value,
    down: (name) => value(name) >= THRESHOLD,
    pressed: (name) => buttonsOf(name).some(({ pressedAt }) => span.includes(pressedAt)),
    released(name) {
      const buttons = buttonsOf(name);
      const last = Math.max(-1, ...buttons.map(({ releasedAt }) => releasedAt));
      // While another of its controls is still held, an action is not released.
      return span.includes(last) && !buttons.some(({ down, pressedAt }) => down && pressedAt <= last);
    },
    axis: (negative, positive) => value(positive) - value(negative),
    get pointer(): Pointer {
      claims.add('pointer');
      return state.primary;
    },
    get pointers(): readonly Pointer[] {
      claims.add('pointer');
      return state.pointers;
    },
    get wheel(): Input['wheel'] {
      claims.add('wheel');
      return { x: state.wheel[0].value, y: state.wheel[1].value };
    },
    get tilt(): Input['tilt'] {
      claims.add('tilt');
      return { ...state.tilt };
    },
    get lockPointer(): boolean {
      return claims.has('lock');
    },
    set lockPointer(lock: boolean) {
      if (checkBoolean('input.lockPointer', lock)) claims.add('lock');
      else claims.delete('lock');
    },
    inject(...events) {
      for (const event of events.map(checkInputEvent)) state.push(event);
    },
  };
}

/** The devices and controls that a world has queried. Only their default actions are prevented, so the page can still scroll. */
export class InputClaims {
  private readonly names = new Set<string>();
  private readonly onChange: () => void;

  constructor(onChange: () => void) {
    this.onChange = onChange;
  }

  has(name: string): boolean {
    return this.names.has(name);
  }

  add(...names: string[]): void {
    const { size } = this.names;
    for (const name of names) this.names.add(name);
    if (this.names.size > size) this.onChange();
  }

  delete(name: string): void {
    if (this.names.delete(name)) this.onChange();
  }
}
