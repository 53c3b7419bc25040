import { viewOf, zoomOf } from '../page/window.js';
import { POINTER_BUTTONS } from './controls.js';
import type { InputEvent, PointerKind } from './events.js';

/** For each button number, its bit in `PointerEvent.buttons`. */
const BUTTON_BITS = [1, 4, 2];

const PROBE = 'windhover-probe';

/** Turns pointer events into input events, and synthesises releases that were missed. */
export class DomPointers {
  /** The last event of each pointer that is down, by its id. */
  readonly held = new Map<number, PointerEvent>();
  private readonly canvas: HTMLCanvasElement;
  private readonly send: (event: InputEvent) => void;

  constructor(canvas: HTMLCanvasElement, send: (event: InputEvent) => void) {
    this.canvas = canvas;
    this.send = send;
  }

  /** Whether the mouse is locked to the canvas. A document names only the host of a canvas in a shadow root. */
  get locked(): boolean {
    return (this.canvas.getRootNode() as Document).pointerLockElement === this.canvas;
  }

  handle(event: PointerEvent): void {
    const { type, pointerId: id, pressure, button, buttons } = event;
    if (type === 'pointercancel') {
      this.dismiss(id);
      return;
    }
    const kind = (['pen', 'touch'].includes(event.pointerType) ? event.pointerType : 'mouse') as PointerKind;
    // A second button of a mouse comes as a move that names the button.
    const changes = button in POINTER_BUTTONS && (type !== 'pointermove' || event.isTrusted);
    const bit = changes ? BUTTON_BITS[button] : 0;
    const down = type === 'pointermove' ? (buttons & bit) !== 0 : type === 'pointerdown';
    // A button's release was missed if it is no longer down, or goes down a second time.
    const before = kind === 'touch' ? 0 : (this.held.get(id)?.buttons ?? 0);
    const lost = before & (down ? ~buttons | bit : ~buttons & ~bit);
    const [x, y] = positionOf(event, this.canvas);
    if (lost & 1) this.dismiss(id);
    for (const other of [1, 2])
      if (lost & BUTTON_BITS[other]) this.send({ type: 'pointer', id, kind, x, y, button: other, down: false });
    if (this.locked && !changes) this.send({ type: 'look', x: event.movementX, y: event.movementY });
    else this.send({ type: 'pointer', id, kind, x, y, pressure, ...(changes && { button, down }) });
    if (buttons === 0 && (type === 'pointerup' || lost)) this.held.delete(id);
    else if (down || this.held.has(id)) this.held.set(id, event);
  }

  /** Cancels the presses of mice and pens. A touch that the browser takes always gets a pointercancel. */
  interrupt(): void {
    for (const [id, { pointerType }] of this.held) if (pointerType !== 'touch') this.dismiss(id);
  }

  /** Ends a pointer's press with no click, and removes the pointer. */
  dismiss(id: number): void {
    this.held.delete(id);
    this.send({ type: 'leave', id });
  }
}

/** Where an event is, in CSS pixels from the top left of a canvas's content. */
function positionOf(event: PointerEvent, canvas: HTMLCanvasElement): [number, number] {
  // Offsets undo every transform, but are measured from the target. So an event for anything else is repeated on the canvas.
  let offsets = [event.offsetX, event.offsetY];
  if (event.target !== canvas) {
    const probe = new PointerEvent(PROBE, { clientX: event.clientX, clientY: event.clientY, view: viewOf(canvas) });
    canvas.addEventListener(PROBE, () => (offsets = [probe.offsetX, probe.offsetY]), { once: true });
    canvas.dispatchEvent(probe);
  }
  const { paddingLeft, paddingTop } = getComputedStyle(canvas);
  const zoom = zoomOf(canvas);
  return [
    offsets[0] / zoom - (Number.parseFloat(paddingLeft) || 0),
    offsets[1] / zoom - (Number.parseFloat(paddingTop) || 0),
  ];
}
