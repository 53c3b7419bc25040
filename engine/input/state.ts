import { PAD_BUTTONS, POINTER_BUTTONS } from './controls.js';
import type { InputEvent } from './events.js';
import { PointerState } from './pointer.js';
import { Button, Movement, Span } from './signals.js';

/** The radial dead zone of a stick, since sticks do not come to rest exactly. */
export const DEAD_ZONE = 0.15;

/** The degrees of tilt at which a Tilt control is fully down. */
const FULL_TILT = 30;

type Changes = [Button, number][];

/** An engine's input: a queue of events, and the state that each step samples from it. It outlasts a change of level. */
export class InputState {
  readonly span = new Span();
  readonly wheel = [new Movement(this.span), new Movement(this.span)];
  readonly tilt = { x: 0, y: 0 };
  primary = new PointerState(0, 'mouse', this.span);
  private pointerList: PointerState[] = [];
  private readonly buttons = new Map<string, Button>();
  /** A cache for `buttonsOf`, which is called in every step. Pointers come and go, so theirs are not cached. */
  private readonly controls = new Map<string, readonly Button[]>();
  private readonly queue: InputEvent[] = [];
  private readonly onEvent: () => void;
  private sampledAny = false;

  constructor(onEvent: () => void) {
    this.onEvent = onEvent;
  }

  /** Whether events are waiting for a sample. */
  get queued(): boolean {
    return this.queue.length > 0;
  }

  /** Whether anything is waiting, held or just sampled. Tilt is not held: a device rests at any angle. */
  get active(): boolean {
    if (this.queued || this.sampledAny) return true;
    for (const [name, { value }] of this.buttons) if (value > 0 && !name.startsWith('Tilt')) return true;
    return this.pointerList.some(({ buttons }) => buttons.some(({ down }) => down));
  }

  /** The pointers that are present, or were released within the span, oldest first. */
  get pointers(): PointerState[] {
    return this.pointerList.filter(({ present, released }) => present || released);
  }

  /** The buttons that a control's name stands for: one, or that of each pointer or gamepad. */
  buttonsOf(control: string): readonly Button[] {
    const index = POINTER_BUTTONS.indexOf(control);
    if (index >= 0) return this.pointerList.map(({ buttons }) => buttons[index]);
    let buttons = this.controls.get(control);
    if (buttons) return buttons;
    buttons = /^Gamepad\D/.test(control)
      ? [1, 2, 3, 4].map((pad) => this.button(`Gamepad${pad}${control.slice(7)}`))
      : [this.button(control)];
    this.controls.set(control, buttons);
    return buttons;
  }

  push(event: InputEvent): void {
    // Coalesces pointer moves, so that they do not pile up while the engine is not running.
    const last = this.queue.at(-1);
    const isMove =
      event.type === 'pointer' &&
      last?.type === 'pointer' &&
      last.id === event.id &&
      (event.down ?? last.down) === undefined;
    const isKnown = isMove && this.pointerList.some(({ id, present }) => present && id === (event.id ?? 0));
    if (isKnown || (event.type === 'tilt' && last?.type === 'tilt')) this.queue.pop();
    this.queue.push(event);
    this.onEvent();
  }

  /**
   * Takes events from the queue until one would change a button a second time; the rest wait for the next sample. So
   * every press lasts at least a step, and two are never merged into one.
   */
  sample(): void {
    const { span } = this;
    span.sample++;
    this.pointerList = this.pointerList.filter(
      ({ present, buttons }) => present || buttons.some(({ releasedAt }) => releasedAt > span.seen),
    );
    // The wheel's controls are down for one sample at a time, and each sample that it turns in is a press.
    for (const name of ['WheelUp', 'WheelDown']) this.buttons.get(name)?.set(0, span.sample);
    if (!this.primary.down) this.primary = this.pointerList.find(({ down }) => down) ?? this.primary;
    let taken = 0;
    while (taken < this.queue.length && this.apply(this.queue[taken])) taken++;
    this.queue.splice(0, taken);
    this.sampledAny = taken > 0;
  }

  private button(name: string): Button {
    const button = this.buttons.get(name) ?? new Button();
    this.buttons.set(name, button);
    return button;
  }

  /** Makes all of the changes, or none if one of them has to wait. */
  private change(changes: Changes): boolean {
    const { sample } = this.span;
    if (changes.some(([button, value]) => button.isBusy(value, sample))) return false;
    for (const [button, value] of changes) button.set(value, sample);
    return true;
  }

  private apply(event: InputEvent): boolean {
    switch (event.type) {
      case 'key':
        return this.change([[this.button(event.code), Number(event.down)]]);
      case 'pointer':
        return this.applyPointer(event);
      case 'leave':
        return this.dismiss(
          this.pointerList.filter(({ id }) => id === (event.id ?? 0)),
          [],
        );
      case 'look':
        this.primary.locked = true;
        this.primary.moveBy(event.x, event.y);
        return true;
      case 'wheel':
        this.wheel[0].add(event.x ?? 0);
        this.wheel[1].add(event.y ?? 0);
        if (event.y) this.button(event.y < 0 ? 'WheelUp' : 'WheelDown').set(1, this.span.sample);
        return true;
      case 'gamepad': {
        const { index = 0, buttons = [], axes = [] } = event;
        const pad = `Gamepad${index + 1}`;
        const stick = (name: string, x = 0, y = 0): Changes => {
          const length = Math.hypot(x, y);
          const gain = length > DEAD_ZONE ? (Math.min(1, length) - DEAD_ZONE) / (1 - DEAD_ZONE) / length : 0;
          return this.directions(pad + name, x * gain, y * gain);
        };
        const pressed: Changes = PAD_BUTTONS.map((name, i) => [this.button(pad + name), buttons[i] ?? 0]);
        return this.change([
          ...pressed,
          ...stick('LeftStick', axes[0], axes[1]),
          ...stick('RightStick', axes[2], axes[3]),
        ]);
      }
      case 'tilt':
        Object.assign(this.tilt, { x: event.x, y: event.y });
        return this.change(this.directions('Tilt', event.x / FULL_TILT, event.y / FULL_TILT));
      case 'blur':
        return this.dismiss(this.pointerList, [...this.buttons.values()]);
    }
  }

  private directions(prefix: string, right: number, down: number): Changes {
    const values = { Left: -right, Right: right, Up: -down, Down: down };
    return Object.entries(values).map(([name, value]) => [this.button(prefix + name), Math.min(1, Math.max(0, value))]);
  }

  private applyPointer({ id = 0, kind, x, y, down, button = 0, pressure }: InputEvent & { type: 'pointer' }): boolean {
    const { span } = this;
    const known = this.pointerList.find((other) => other.id === id && other.kind === (kind ?? other.kind));
    const pointer = known ?? new PointerState(id, kind ?? 'mouse', span);
    // A press or a release is seen where it happened, so later movement waits for the next sample too.
    const changed = pointer.buttons.some(
      ({ pressedAt, releasedAt }) => Math.max(pressedAt, releasedAt) === span.sample,
    );
    if (changed && (x !== pointer.x || y !== pointer.y)) return false;
    // The primary pointer cannot show one finger's release and another's press at once.
    if (down && !pointer.down && this.primary.released) return false;
    if (down !== undefined && !this.change([[pointer.buttons[button], Number(down)]])) return false;
    if (!known) this.pointerList.push(pointer);
    pointer.moveTo(x, y);
    pointer.pressure = pressure ?? (pointer.down ? 0.5 : 0);
    if (down && button === 0) Object.assign(pointer, { startX: x, startY: y, cancelled: false });
    if (down === false && pointer.kind === 'touch') pointer.present = false;
    if (!this.primary.down && !this.primary.released) this.primary = pointer;
    return true;
  }

  private dismiss(pointers: readonly PointerState[], others: readonly Button[]): boolean {
    const held = pointers.filter(({ down }) => down);
    if (!this.change([...others, ...pointers.flatMap(({ buttons }) => buttons)].map((button) => [button, 0])))
      return false;
    for (const pointer of held) pointer.cancelled = true;
    for (const pointer of pointers) Object.assign(pointer, { present: false, pressure: 0 });
    return true;
  }
}
