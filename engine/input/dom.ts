import { deviceOf, POINTER_BUTTONS } from './controls.js';
import type { InputEvent, PointerKind } from './events.js';

/** What the page's devices feed. */
export interface InputSink {
  push(event: InputEvent): void;
  /** Whether the current world has asked about this device or control. */
  claims(name: string): boolean;
  /** False while the engine is paused: the page then keeps its input. */
  listening(): boolean;
}

/** For each button number, its bit in `PointerEvent.buttons`. */
const BUTTON_BITS = [1, 4, 2];

/** CSS pixels in a wheel's pixel, line and page. */
const WHEEL_UNITS = [1, 32, 400];

/** Turns a page's keyboard, pointers, wheel, gamepads and tilt into input events. */
export class DomInput {
  private readonly canvas: HTMLCanvasElement;
  private readonly sink: InputSink;
  /** Whether it only watches the whole page, which keeps all its input. */
  private readonly passive: boolean;
  private readonly ending = new AbortController();
  private readonly ownTouchAction: string;
  private readonly keys = new Set<string>();
  private readonly padStates = ['', '', '', ''];
  private tilting: AbortController | null = null;
  private lastTilt = '';

  constructor(canvas: HTMLCanvasElement, sink: InputSink, passive: boolean) {
    this.canvas = canvas;
    this.passive = passive;
    this.sink = sink;
    this.ownTouchAction = canvas.style.touchAction;
    const { signal } = this.ending;
    const options = { signal, passive };
    addEventListener('keydown', (event) => this.onKeyDown(event), options);
    // In the capture phase, so that a page which stops the event cannot leave a key held.
    addEventListener('keyup', (event) => this.onKeyUp(event), { signal, capture: true });
    addEventListener('blur', () => this.releaseAll(), options);
    addEventListener('gamepadconnected', () => this.pollGamepads(), options);
    const area = passive ? canvas.ownerDocument.documentElement : canvas;
    // A page's own handlers may stop an event on its way up.
    const pointing = { ...options, capture: passive };
    for (const type of ['pointerdown', 'pointermove', 'pointerup'] as const)
      area.addEventListener(type, (event) => this.onPointer(event), pointing);
    const leave = ({ pointerId }: PointerEvent): void => this.send({ type: 'leave', id: pointerId });
    area.addEventListener('pointercancel', leave, pointing);
    area.addEventListener('pointerleave', leave, options);
    area.addEventListener('wheel', (event) => this.onWheel(event), options);
    canvas.addEventListener('contextmenu', (event) => this.keep(event, 'MouseRight'), options);
  }

  /** Gamepads send no events, so an engine cannot sleep while its world might be waiting for one. */
  get mustPoll(): boolean {
    return this.padStates.some(Boolean) && this.sink.claims('gamepad');
  }

  /** Takes from the page, or gives back, what the current world's claims call for. */
  sync(): void {
    const { canvas, sink } = this;
    canvas.style.touchAction = sink.claims('pointer') && !this.passive ? 'none' : this.ownTouchAction;
    if (!sink.claims('lock') && document.pointerLockElement === canvas) document.exitPointerLock();
    // The sensor drains a battery for as long as anything listens.
    const wantsTilt = sink.claims('tilt') && sink.listening();
    if (wantsTilt === (this.tilting !== null)) return;
    this.tilting?.abort();
    this.tilting = wantsTilt ? new AbortController() : null;
    if (!this.tilting) return;
    const { signal } = this.tilting;
    addEventListener('deviceorientation', (event) => this.onTilt(event), { signal });
    // Safari gives the sensor only when asked during a gesture.
    const sensor = globalThis.DeviceOrientationEvent as { requestPermission?(): Promise<string> } | undefined;
    canvas.addEventListener('click', () => sensor?.requestPermission?.().catch(() => {}), { signal, once: true });
  }

  pollGamepads(): void {
    if (!this.sink.claims('gamepad') || !this.sink.listening()) return;
    let pads: (Gamepad | null)[] = [];
    try {
      pads = navigator.getGamepads();
    } catch {
      // An insecure page or a restricted frame has none.
    }
    for (let index = 0; index < this.padStates.length; index++) {
      const pad = pads[index];
      const reading = pad ? { buttons: pad.buttons.map(({ value }) => value), axes: [...pad.axes] } : null;
      const state = reading ? JSON.stringify(reading) : '';
      if (state !== this.padStates[index]) this.send({ type: 'gamepad', index, ...reading });
      this.padStates[index] = state;
    }
  }

  releaseAll(): void {
    this.keys.clear();
    this.lastTilt = '';
    for (const [index, state] of this.padStates.entries()) this.padStates[index] = state && 'released';
    this.sink.push({ type: 'blur' });
  }

  dispose(): void {
    this.ending.abort();
    this.sync();
  }

  private send(event: InputEvent): void {
    if (this.sink.listening()) this.sink.push(event);
  }

  /** Stops the browser's own response to an event, if the world uses that control. */
  private keep(event: Event, control: string): void {
    if (!this.passive && this.sink.listening() && this.sink.claims(control)) event.preventDefault();
  }

  private onKeyDown(event: KeyboardEvent): void {
    const { code } = event;
    if (deviceOf(code) !== 'keys' || belongsToPage(event) || !this.sink.listening()) return;
    if (!event.ctrlKey && !event.metaKey && !event.altKey) this.keep(event, code);
    if (event.repeat || this.keys.has(code)) return;
    this.keys.add(code);
    this.send({ type: 'key', code, down: true });
  }

  private onKeyUp({ code }: KeyboardEvent): void {
    // macOS sends no keyup for keys that come up while Command is held.
    for (const held of code?.startsWith('Meta') ? [...this.keys] : [code]) {
      if (this.keys.delete(held)) this.send({ type: 'key', code: held, down: false });
    }
  }

  private onPointer(event: PointerEvent): void {
    const { canvas, sink } = this;
    const { type, pointerId: id, pressure, button, buttons } = event;
    const kind = (['pen', 'touch'].includes(event.pointerType) ? event.pointerType : 'mouse') as PointerKind;
    // A second button of a mouse comes as a move that names the button.
    const changes = button in POINTER_BUTTONS && (type !== 'pointermove' || event.isTrusted);
    const down = type === 'pointermove' ? (buttons & BUTTON_BITS[button]) !== 0 : type === 'pointerdown';
    const locked = document.pointerLockElement === canvas;
    if (locked && !changes) this.send({ type: 'look', x: event.movementX, y: event.movementY });
    else {
      const [x, y] = this.placeOf(event);
      this.send({ type: 'pointer', id, kind, x, y, pressure, ...(changes && { button, down }) });
    }
    if (type !== 'pointerdown' || locked || this.passive || !event.isTrusted || !sink.listening()) return;
    if (sink.claims('lock') && kind === 'mouse') Promise.resolve(canvas.requestPointerLock()).catch(() => {});
    else if (sink.claims('pointer')) canvas.setPointerCapture(id);
  }

  private placeOf(event: PointerEvent): [number, number] {
    const { canvas } = this;
    const { paddingLeft, paddingTop } = getComputedStyle(canvas);
    const box = this.passive ? canvas.getBoundingClientRect() : undefined;
    // Offsets are in the canvas's own pixels, whatever transform it or its ancestors have; but only if it is the target.
    const [x, y] = box
      ? [event.clientX - box.left - canvas.clientLeft, event.clientY - box.top - canvas.clientTop]
      : [event.offsetX, event.offsetY];
    return [x - (Number.parseFloat(paddingLeft) || 0), y - (Number.parseFloat(paddingTop) || 0)];
  }

  private onWheel(event: WheelEvent): void {
    const unit = WHEEL_UNITS[event.deltaMode];
    this.keep(event, 'wheel');
    this.send({ type: 'wheel', x: event.deltaX * unit, y: event.deltaY * unit });
  }

  private onTilt({ beta, gamma }: DeviceOrientationEvent): void {
    if (beta === null || gamma === null) return;
    // Gravity along the device's right and bottom edges, turned to match the screen. The angles themselves jump when it is upright.
    const [pitch, roll, turn] = [beta, gamma, screen.orientation?.angle ?? 0].map(
      (degrees) => (degrees * Math.PI) / 180,
    );
    const right = Math.cos(pitch) * Math.sin(roll);
    const bottom = Math.sin(pitch);
    // Half degrees, so that the sensor's noise does not keep an engine awake.
    const degrees = (pull: number): number =>
      Math.round((Math.asin(Math.max(-1, Math.min(1, pull))) * 360) / Math.PI) / 2 + 0;
    const x = degrees(right * Math.cos(turn) + bottom * Math.sin(turn));
    const y = degrees(bottom * Math.cos(turn) - right * Math.sin(turn));
    if (this.lastTilt !== `${x} ${y}`) this.send({ type: 'tilt', x, y });
    this.lastTilt = `${x} ${y}`;
  }
}

/** Whether a key is being typed into the page's own form, or is working one of its buttons. */
function belongsToPage(event: KeyboardEvent): boolean {
  const [target] = event.composedPath();
  if (!(target instanceof HTMLElement)) return false;
  const isButton = target.matches(
    'button, a[href], summary, [type=checkbox], [type=button], [type=submit], [type=file]',
  );
  return isButton
    ? event.code === 'Space' || event.code === 'Enter'
    : target.isContentEditable || target.matches('input, textarea, select');
}
