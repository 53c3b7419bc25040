// Polyfills for what Windhover, its packages and ordinary scenes use and Chromium 87 lacks. Qt 5's web view is that
// version, and so are Plasma 5's wallpapers. Each shim has the standard behaviour for the ordinary case, and no more.

type Test = (value: unknown, index: number, list: ArrayLike<unknown>) => unknown;
type Listener = EventListenerOrEventListenerObject | null;

/** Adds whatever the browser does not have. A current one is left as it is. */
export function installShims(): void {
  const typedArrays = Object.getPrototypeOf(Int8Array.prototype) as object;
  polyfill(Object, {
    hasOwn: (object: object, key: PropertyKey) => Reflect.apply(Object.prototype.hasOwnProperty, object, [key]),
  });
  for (const lists of [Array.prototype, typedArrays, String.prototype]) polyfill(lists, { at });
  for (const lists of [Array.prototype, typedArrays]) polyfill(lists, LIST_METHODS);
  polyfill(Array.prototype, { toSpliced });
  polyfill(CanvasRenderingContext2D.prototype, { roundRect });
  if (typeof OffscreenCanvasRenderingContext2D === 'function')
    polyfill(OffscreenCanvasRenderingContext2D.prototype, { roundRect });
  polyfill(Path2D.prototype, { roundRect });
  polyfill(globalThis, {
    reportError: (error: unknown) =>
      setTimeout(() => {
        throw error;
      }),
  });
  if (!('reason' in AbortSignal.prototype)) shimAbortReasons();
  if (!listenersTakeSignals()) shimListenerSignals();
}

/** They are not enumerable, like the real ones, so that `for...in` over an array finds none. */
function polyfill(target: object, members: Record<string, unknown>): void {
  for (const [name, value] of Object.entries(members))
    if (!(name in target)) Object.defineProperty(target, name, { value, writable: true, configurable: true });
}

function at(this: ArrayLike<unknown>, index: number): unknown {
  const whole = Math.trunc(index) || 0;
  return this[whole < 0 ? whole + this.length : whole];
}

function findLastIndex(this: ArrayLike<unknown>, test: Test, self?: unknown): number {
  let index = this.length - 1;
  while (index >= 0 && !test.call(self, this[index], index, this)) index--;
  return index;
}

function toSpliced(this: unknown[], ...change: [start: number, count: number, ...items: unknown[]]): unknown[] {
  const copy = this.slice();
  copy.splice(...change);
  return copy;
}

const LIST_METHODS = {
  findLastIndex,
  findLast(this: unknown[], test: Test, self?: unknown): unknown {
    const index = findLastIndex.call(this, test, self);
    return index < 0 ? undefined : this[index];
  },
  toReversed(this: unknown[]): unknown[] {
    return this.slice().reverse();
  },
  toSorted(this: unknown[], compare?: (a: unknown, b: unknown) => number): unknown[] {
    return this.slice().sort(compare);
  },
  with(this: unknown[], index: number, value: unknown): unknown[] {
    if (index >= this.length || index < -this.length) throw new RangeError(`Invalid index: ${index}`);
    return Object.assign(this.slice(), { [index < 0 ? index + this.length : index]: value });
  },
};

function roundRect(this: CanvasPath, x: number, y: number, w: number, h: number, radii: number | number[] = 0): void {
  const [a, b = a, c = a, d = b] = [radii].flat();
  const [width, height] = [Math.abs(w), Math.abs(h)];
  const fit = Math.min(1, width / (Math.max(a + b, c + d) || 1), height / (Math.max(a + d, b + c) || 1));
  this.moveTo(x + a * fit * Math.sign(w), y);
  this.arcTo(x + w, y, x + w, y + h, b * fit);
  this.arcTo(x + w, y + h, x, y + h, c * fit);
  this.arcTo(x, y + h, x, y, d * fit);
  this.arcTo(x, y, x + w, y, a * fit);
  this.closePath();
}

function shimAbortReasons(): void {
  const { abort } = AbortController.prototype;
  AbortController.prototype.abort = function (this: AbortController, reason?: unknown): void {
    if (!this.signal.aborted)
      Object.assign(this.signal, { reason: reason ?? new DOMException('The operation was aborted.', 'AbortError') });
    abort.call(this);
  };
  polyfill(AbortSignal.prototype, {
    throwIfAborted(this: AbortSignal): void {
      if (this.aborted) throw this.reason;
    },
  });
}

function listenersTakeSignals(): boolean {
  const [target, controller] = [new EventTarget(), new AbortController()];
  let called = false;
  target.addEventListener('test', () => (called = true), { signal: controller.signal });
  controller.abort();
  target.dispatchEvent(new Event('test'));
  return !called;
}

/** Without this, every engine that a restart disposes would keep its listeners, and they would keep it. */
function shimListenerSignals(): void {
  const { addEventListener: add } = EventTarget.prototype;
  EventTarget.prototype.addEventListener = function (
    this: EventTarget | undefined,
    type: string,
    listener: Listener,
    options?: AddEventListenerOptions | boolean,
  ): void {
    const target = this ?? globalThis;
    const signal = typeof options === 'object' ? options?.signal : undefined;
    if (signal?.aborted) return;
    add.call(target, type, listener, options);
    if (signal) add.call(signal, 'abort', () => target.removeEventListener(type, listener, options));
  };
}
