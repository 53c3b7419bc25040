import type { TypedBuffer } from '../../../engine/assets/buffers/typed-buffer.js';
import { checkChoice, checkKeys, checkNumber } from '../../../engine/base/checks.js';
import { WindhoverError } from '../../../engine/base/errors.js';
import { EventBus } from '../../../engine/base/event-bus.js';
import { contain } from '../../../engine/base/reporting.js';
import { Display } from '../../../engine/gpu/display.js';
import { resolutionOf } from '../../../engine/page/surface.js';
import { BufferRecovery } from './buffer-recovery.js';
import { KernelDispatcher } from './dispatcher.js';

/** With no frames to count, a buffer's GPU copy is freed once so many runs have not used it. */
const IDLE_RUNS = 16;

/** A GPU context for kernels that belong to no scene. Make one with `createCompute`. */
export class Compute {
  private readonly events = new EventBus();
  private readonly display: Display;
  private readonly dispatcher: KernelDispatcher;
  private disposed = false;

  /** @internal */
  constructor(canvas: OffscreenCanvas, seed: number) {
    this.display = new Display(canvas, { antialias: false }, resolutionOf({}), () => {});
    this.dispatcher = new KernelDispatcher({
      display: this.display,
      seed,
      time: { elapsed: 0, delta: 0 },
      recovery: new BufferRecovery(this.display, (buffer) =>
        contain(() => this.events.emit('bufferreset', { buffer })),
      ),
    });
  }

  /** Bytes in its buffers on the GPU. */
  get gpuBytes(): number {
    return this.display.device?.bytes ?? 0;
  }

  /** Listens for a buffer going back to its last CPU copy after a context loss. Returns the function that stops listening. */
  on(event: 'bufferreset', listener: (payload: { readonly buffer: TypedBuffer }) => void): () => void {
    return this.events.on(checkChoice("A compute context's event", event, ['bufferreset']), listener);
  }

  /** Reads back what only the GPU has, and frees every GPU object. */
  dispose(): void {
    if (!this.disposed) this.display.dispose();
    this.disposed = true;
    this.events.clear();
  }

  /** @internal Returns its dispatcher, for one run. */
  begin(): KernelDispatcher {
    if (this.disposed)
      throw new WindhoverError('disposed', 'runKernel was given a compute context after its dispose().');
    this.display.device?.beginFrame(1, IDLE_RUNS);
    return this.dispatcher;
  }
}

/** Makes a context for `runKernel` that needs no scene and no canvas, in a page or a worker. `seed` is for `random()`. */
export function createCompute(options: { readonly seed?: number } = {}): Compute {
  checkKeys('createCompute', options, ['seed']);
  const seed = checkNumber('The seed', options.seed ?? 1);
  if (typeof OffscreenCanvas !== 'function')
    throw new WindhoverError('no-webgl2', 'createCompute needs a browser: there is no WebGL2 here.');
  return new Compute(new OffscreenCanvas(1, 1), seed);
}
