import { type View, viewOf, viewsOf } from '../page/window.js';
import { deviceOf } from './controls.js';
import { DomGamepads } from './dom-gamepads.js';
import { HeldKeys } from './dom-keys.js';
import { DomPointers } from './dom-pointers.js';
import type { InputEvent } from './events.js';
import { hidesControl, scrollsOuterPage, targetOf, usesKey } from './focus.js';

/** Receives the DOM's input events. */
export interface InputSink {
  push(event: InputEvent): void;
  /** Whether the current world has asked about this device or control. */
  claims(name: string): boolean;
  /** False while the engine is paused: the page then keeps its input. */
  listening(): boolean;
}

const POINTER_EVENTS = ['pointerdown', 'pointermove', 'pointerup', 'pointercancel'] as const;

/** CSS pixels in a wheel's pixel, line and page. */
const WHEEL_UNITS = [1, 32, 400];

/** Turns a page's keyboard, pointers, wheel, gamepads and tilt into input events. */
export class DomInput {
  private readonly canvas: HTMLCanvasElement;
  private readonly sink: InputSink;
  /** Whether it only watches the whole page, which keeps all its input. */
  private readonly passive: boolean;
  private readonly ownTouchAction: string;
  private readonly keys = new HeldKeys((event) => this.send(event));
  private readonly pads = new DomGamepads((event) => this.send(event));
  private readonly pointers: DomPointers;
  /** The window that is listened to, until `lifetime` aborts. */
  private view: View;
  private lifetime = new AbortController();
  private tiltLifetime: AbortController | null = null;
  private lastTilt = '';

  constructor(canvas: HTMLCanvasElement, sink: InputSink, passive: boolean) {
    this.canvas = canvas;
    this.passive = passive;
    this.sink = sink;
    this.ownTouchAction = canvas.style.touchAction;
    this.pointers = new DomPointers(canvas, (event) => this.send(event));
    this.view = viewOf(canvas);
    this.listen();
  }

  /** Gamepads send no events, so an engine cannot sleep while its world might be waiting for one. */
  get mustPoll(): boolean {
    return this.pads.connected && this.sink.claims('gamepad');
  }

  /** Applies the current world's claims: touch-action, pointer lock and the tilt sensor. */
  sync(): void {
    const { canvas, sink } = this;
    if (viewOf(canvas) !== this.view && !this.lifetime.signal.aborted) {
      // The canvas has been moved to another document.
      this.lifetime.abort();
      this.lifetime = new AbortController();
      this.view = viewOf(canvas);
      this.listen();
    }
    canvas.style.touchAction = sink.claims('pointer') && !this.passive ? 'none' : this.ownTouchAction;
    if (!sink.claims('lock') && this.pointers.locked) canvas.ownerDocument.exitPointerLock();
    // The sensor drains a battery for as long as anything listens.
    const wantsTilt = sink.claims('tilt') && sink.listening();
    if (wantsTilt === (this.tiltLifetime !== null)) return;
    this.tiltLifetime?.abort();
    this.tiltLifetime = wantsTilt ? new AbortController() : null;
    if (this.tiltLifetime) this.listenForTilt(this.tiltLifetime.signal);
  }

  pollGamepads(): void {
    if (this.sink.listening()) this.pads.poll(this.sink.claims('gamepad'), this.canvas.ownerDocument);
  }

  releaseAll(): void {
    this.keys.clear();
    this.pointers.held.clear();
    this.pads.released = true;
    this.lastTilt = '';
    this.sink.push({ type: 'blur' });
  }

  dispose(): void {
    this.lifetime.abort();
    this.sync();
  }

  private listen(): void {
    const { canvas, passive, view, keys, pointers } = this;
    const options = { signal: this.lifetime.signal, passive };
    // In the capture phase, so that a page which stops an event cannot leave a control held.
    const capturing = { ...options, capture: true };
    for (const each of viewsOf(canvas)) {
      each.addEventListener('keydown', (event) => this.onKeyDown(event), options);
      each.addEventListener('keyup', (event) => keys.release((code) => code === event.code), capturing);
      for (const type of ['keydown', 'keyup', 'pointerdown', 'pointermove', 'pointerup'] as const)
        each.addEventListener(
          type,
          (event) => (event as PointerEvent).pointerType === 'touch' || keys.reconcile(event),
          capturing,
        );
      // A press on a canvas in a frame takes the focus from the script's window, and must outlast that.
      each.addEventListener('blur', () => (each === view ? this.releaseAll() : keys.release()), options);
      each.addEventListener('focusin', (event) => this.onFocus(event), capturing);
      for (const type of ['contextmenu', 'dragstart'])
        each.addEventListener(type, (event) => this.onTakeover(event), capturing);
      for (const type of ['drop', 'dragend']) each.addEventListener(type, () => keys.release(), capturing);
    }
    const page = canvas.ownerDocument;
    page.addEventListener('visibilitychange', () => page.visibilityState === 'hidden' && this.releaseAll(), options);
    for (const type of ['gamepadconnected', 'gamepaddisconnected'])
      addEventListener(type, () => this.pollGamepads(), options);

    // A pointer that is down is followed over the whole page, as every pointer is for a background.
    let followed: PointerEvent | undefined;
    const follow = (event: PointerEvent): void => {
      followed = pointers.held.has(event.pointerId) || passive ? event : undefined;
      if (followed) pointers.handle(event);
    };
    const onCanvas = (event: PointerEvent): void => {
      if (event !== followed) pointers.handle(event);
      if (event.type === 'pointerdown' && event.isTrusted) this.capture(event);
    };
    for (const type of POINTER_EVENTS) {
      view.addEventListener(type, follow, capturing);
      if (!passive) canvas.addEventListener(type, onCanvas, options);
    }
    view.addEventListener(
      'lostpointercapture',
      ({ pointerId, buttons }) => buttons === 0 && pointers.held.has(pointerId) && pointers.dismiss(pointerId),
      capturing,
    );
    const area = passive ? page.documentElement : canvas;
    area.addEventListener('pointerleave', ({ pointerId }) => pointers.dismiss(pointerId), options);
    area.addEventListener('wheel', (event) => this.onWheel(event), options);
    canvas.addEventListener(
      'contextmenu',
      (event) => this.preventDefaultIf(event, this.sink.claims('MouseRight')),
      options,
    );
    canvas.addEventListener('pointerover', () => this.sync(), options);
  }

  private listenForTilt(signal: AbortSignal): void {
    addEventListener('deviceorientation', (event) => this.onTilt(event), { signal });
    // Safari gives the sensor only when asked during a gesture. Any on the page will do, since a background's canvas gets none.
    const sensor = globalThis.DeviceOrientationEvent as { requestPermission?(): Promise<string> } | undefined;
    let request: Promise<unknown> | undefined;
    const requestPermission = (): void => {
      // It rejects if that was no gesture, as the end of a scroll is not.
      request ??= sensor?.requestPermission?.().catch(() => (request = undefined));
    };
    for (const view of viewsOf(this.canvas))
      for (const type of ['click', 'touchend'])
        view.addEventListener(type, requestPermission, { signal, capture: true });
  }

  private send(event: InputEvent): void {
    if (this.sink.listening()) this.sink.push(event);
  }

  /** Stops the browser's own response to an event, if the world has a use for it. */
  private preventDefaultIf(event: Event, used: boolean): void {
    if (!this.passive && this.sink.listening() && used) event.preventDefault();
  }

  private onKeyDown(event: KeyboardEvent): void {
    const { code } = event;
    if (deviceOf(code) !== 'keys' || !this.sink.listening()) return;
    const target = targetOf(event, this.canvas);
    if (target && usesKey(target, code)) return;
    // A control that cannot be seen may need the key, so both get it.
    if (!event.ctrlKey && !event.metaKey && !event.altKey && !(target && hidesControl(target)))
      this.preventDefaultIf(event, this.sink.claims(code) || scrollsOuterPage(this.canvas, code));
    this.keys.press(event);
  }

  /** A field's input method or on-screen keyboard may take the keyup. */
  private onFocus(event: FocusEvent): void {
    const target = targetOf(event, this.canvas);
    if (target && usesKey(target, 'KeyA')) this.keys.release();
  }

  /** A context menu or a drag takes all input until it ends, unless some listener prevents it. */
  private onTakeover(event: Event): void {
    let settled = false;
    const settle = (): void => {
      if (!settled && !event.defaultPrevented && !this.pointers.locked) {
        this.keys.release();
        this.pointers.interrupt();
      }
      settled = true;
    };
    // After the page's listeners; or if one of those stops the event, after that.
    const last = event.bubbles ? event.currentTarget : event.target;
    last?.addEventListener(event.type, settle, { once: true });
    setTimeout(settle);
  }

  /** Takes the focus and the pointer, on a press of the canvas. */
  private capture({ pointerId, pointerType }: PointerEvent): void {
    const { canvas, sink, view } = this;
    if (this.pointers.locked || !sink.listening()) return;
    // A frame gets keys only with the focus, which a drag by touch or a prevented press does not give it.
    if (!view.document.hasFocus()) view.focus();
    try {
      if (sink.claims('lock') && pointerType === 'mouse') Promise.resolve(canvas.requestPointerLock()).catch(() => {});
      else if (sink.claims('pointer')) canvas.setPointerCapture(pointerId);
    } catch {
      // A restricted frame or iOS has no lock, and a pointer that something else has locked cannot be captured.
    }
  }

  private onWheel(event: WheelEvent): void {
    const unit = WHEEL_UNITS[event.deltaMode];
    this.preventDefaultIf(event, this.sink.claims('wheel'));
    this.send({ type: 'wheel', x: event.deltaX * unit, y: event.deltaY * unit });
  }

  private onTilt({ beta, gamma }: DeviceOrientationEvent): void {
    if (beta === null || gamma === null) return;
    // Gravity along the device's right and bottom edges, rotated to match the screen. The Euler angles jump when it is upright.
    const [pitch, roll, screenAngle] = [beta, gamma, screen.orientation?.angle ?? 0].map(
      (degrees) => (degrees * Math.PI) / 180,
    );
    const right = Math.cos(pitch) * Math.sin(roll);
    const bottom = Math.sin(pitch);
    // Half degrees, so that the sensor's noise does not keep an engine awake.
    const degrees = (pull: number): number =>
      Math.round((Math.asin(Math.max(-1, Math.min(1, pull))) * 360) / Math.PI) / 2 + 0;
    const x = degrees(right * Math.cos(screenAngle) + bottom * Math.sin(screenAngle));
    const y = degrees(bottom * Math.cos(screenAngle) - right * Math.sin(screenAngle));
    if (this.lastTilt !== `${x} ${y}`) this.send({ type: 'tilt', x, y });
    this.lastTilt = `${x} ${y}`;
  }
}
