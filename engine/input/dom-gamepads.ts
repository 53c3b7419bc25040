import type { InputEvent } from './events.js';
import { DEAD_ZONE } from './state.js';

/** What is known of the pad in one of the four slots. */
interface Slot {
  readonly id: string;
  /** Which of its first four axes are sticks. */
  readonly sticks: boolean[];
  /** Its last reading, as text. */
  state?: string;
}

/** Turns readings of the gamepads into input events. */
export class DomGamepads {
  /** Whether all was released since the last reading, so that what is still held must be sent again. */
  released = false;
  private readonly send: (event: InputEvent) => void;
  private readonly slots: (Slot | undefined)[] = [];

  constructor(send: (event: InputEvent) => void) {
    this.send = send;
  }

  get connected(): boolean {
    return this.slots.some(Boolean);
  }

  /** Pads that are not `wanted` count as unplugged, since their releases would go unread. */
  poll(wanted: boolean, page: Document): void {
    if (!wanted && !this.connected) return;
    let pads: (Gamepad | null)[] = [];
    try {
      if (wanted) pads = navigator.getGamepads();
    } catch {
      // An insecure page or a restricted frame has none.
    }
    // Without focus, some browsers keep returning their last reading.
    const resend = this.released && (page.hasFocus() || document.hasFocus());
    if (resend) this.released = false;
    for (let index = 0; index < 4; index++) {
      const pad = pads[index];
      const known = this.slots[index];
      if (!pad || pad.connected === false) {
        if (known) this.send({ type: 'gamepad', index });
        this.slots[index] = undefined;
        continue;
      }
      const slot: Slot = known && known.id === pad.id ? known : { id: pad.id, sticks: [] };
      const axes = pad.mapping === '' ? sticksOf(pad.axes, slot.sticks) : [...pad.axes];
      const reading = { buttons: pad.buttons.map(({ value }) => value), axes };
      const state = JSON.stringify(reading);
      if (resend || state !== slot.state) this.send({ type: 'gamepad', index, ...reading });
      slot.state = state;
      this.slots[index] = slot;
    }
  }
}

/**
 * The sticks of a pad with no standard mapping, any of whose axes may be a trigger or a throttle that rests at one end. The first
 * two count once they have been centred. The next two count if they start centred and are the last: a trigger can read 0 until it
 * is first pulled, and a pad with more axes usually has one among them.
 */
function sticksOf(axes: readonly number[], sticks: boolean[]): number[] {
  return axes.slice(0, 4).map((value, i) => {
    const centred = Math.abs(value) <= DEAD_ZONE;
    if (i < 2) sticks[i] ||= centred;
    else sticks[i] ??= centred && axes.length <= 4;
    return sticks[i] ? value : 0;
  });
}
