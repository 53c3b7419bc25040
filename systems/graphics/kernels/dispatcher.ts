import type { Contents, Holder } from '../../../engine/assets/buffers/contents.js';
import type { TypedBuffer } from '../../../engine/assets/buffers/typed-buffer.js';
import type { Kernel } from '../../../engine/assets/shaders/kernel.js';
import { WindhoverError } from '../../../engine/base/errors.js';
import { lostItems } from '../../../engine/gpu/buffers/buffer-mirrors.js';
import type { Display } from '../../../engine/gpu/display.js';
import { timeUniforms } from '../../../engine/gpu/glsl/time.js';
import type { Time } from '../../../engine/loop/time.js';
import { createRandom } from '../../../engine/math/random.js';
import type { BufferRecovery } from './buffer-recovery.js';
import { KernelCall, type KernelVariant } from './call.js';

/** Where kernels run: a world, or a context of their own. */
export interface KernelContext {
  /** Null with no canvas. */
  readonly display: Display | null;
  readonly seed: number;
  readonly time: Pick<Time, 'elapsed' | 'delta'>;
  readonly recovery: BufferRecovery | null;
}

/** What a dispatcher keeps for one kernel. */
interface KernelState {
  /** Each kernel has its own seeds, so running one more often changes no other. */
  readonly nextSeed: () => number;
  readonly call: KernelCall;
}

/** Validates and runs kernels in one context. */
export class KernelDispatcher {
  private readonly context: KernelContext;
  private readonly kernels = new WeakMap<Kernel, KernelState>();

  constructor(context: KernelContext) {
    this.context = context;
  }

  run(
    kernel: Kernel,
    output: TypedBuffer,
    values: Readonly<Record<string, unknown>>,
    variants?: readonly KernelVariant[],
  ): void {
    const { display, time, recovery } = this.context;
    const { nextSeed, call } = this.stateOf(kernel);
    const buffers = call.prepare(output, values);
    const { whSeconds, whFraction } = timeUniforms(time.elapsed);
    const builtIn = { whSeconds, whFraction, time: time.elapsed, whDelta: time.delta, whSeed: nextSeed() * 2 ** 32 };
    const { contents } = output;
    if (contents.length === 0) return;
    let done = false;
    display?.withDevice((device) => {
      // A listener may run this same kernel.
      if (recovery?.resetLost(buffers)) call.prepare(output, values);
      call.launch(device, buffers, builtIn, variants);
      done = true;
    });
    if (!done) {
      // The CPU copy that it is reset to must not be older than what another device has.
      if (!contents.holder?.lost) contents.settle();
      contents.ran(missingResult(contents, kernel, display !== null));
    }
    recovery?.track(output);
  }

  private stateOf(kernel: Kernel): KernelState {
    let state = this.kernels.get(kernel);
    if (!state) {
      const stream = [...kernel.name].reduce((hash, character) => Math.imul(hash, 31) + character.charCodeAt(0), 2);
      state = { nextSeed: createRandom(this.context.seed, stream), call: new KernelCall(kernel) };
      this.kernels.set(kernel, state);
    }
    return state;
  }
}

/**
 * A placeholder for the result of a run that had no GPU. It throws when read, so that older items are not mistaken for
 * it.
 */
function missingResult(contents: Contents, { name }: Kernel, hasCanvas: boolean): Holder {
  const refuse = (): never => {
    if (hasCanvas) throw lostItems(contents);
    throw new WindhoverError(
      'no-webgl2',
      `The ${contents.label} cannot be read: the kernel ${name} was to write it, but its engine has no canvas.`,
    );
  };
  return { lost: true, read: refuse, readSync: refuse };
}
