import type { Contents, Holder } from '../../engine/buffers/contents.js';
import type { Kernel } from '../../engine/buffers/kernel.js';
import type { TypedBuffer } from '../../engine/buffers/typed-buffer.js';
import type { Time } from '../../engine/ecs/world.js';
import { WindhoverError } from '../../engine/errors.js';
import { lostItems } from '../../engine/gpu/buffer-mirrors.js';
import type { Display } from '../../engine/gpu/display.js';
import { timeUniforms } from '../../engine/gpu/time.js';
import { createRandom } from '../../engine/math/random.js';
import { Call } from './call.js';

/** Where kernels run: a world, or a context of their own. */
export interface Site {
  /** Null with no canvas. */
  readonly display: Display | null;
  readonly seed: number;
  readonly time: Pick<Time, 'elapsed' | 'delta'>;
  /** Told of a buffer that has gone back to its last CPU copy. */
  onReset(buffer: TypedBuffer): void;
}

/** What a site keeps for one kernel. */
interface KernelState {
  /** Each kernel has its own seeds, so running one more often changes no other. */
  readonly nextSeed: () => number;
  readonly call: Call;
}

/** Checks and runs kernels at one site, and restarts their buffers after a context loss. */
export class Launcher {
  private readonly site: Site;
  private readonly kernels = new WeakMap<Kernel, KernelState>();
  /** The buffers whose newest items may be on this site's device. */
  private readonly written = new Set<TypedBuffer>();

  constructor(site: Site) {
    this.site = site;
  }

  run(kernel: Kernel, output: TypedBuffer, values: Readonly<Record<string, unknown>>): void {
    const { display, time } = this.site;
    const { nextSeed, call } = this.stateOf(kernel);
    const buffers = call.prepare(output, values);
    const { whSeconds, whFraction } = timeUniforms(time.elapsed);
    const builtIn = { whSeconds, whFraction, time: time.elapsed, whDelta: time.delta, whSeed: nextSeed() * 2 ** 32 };
    const { contents } = output;
    if (contents.length === 0) return;
    let done = false;
    display?.withDevice((device) => {
      // A listener may run this same kernel.
      if (this.restart(buffers)) call.prepare(output, values);
      call.launch(device, buffers, builtIn);
      done = true;
    });
    if (!done) contents.ran(unworked(contents, kernel, display !== null));
    if (this.written.has(output)) return;
    for (const buffer of this.written) if (buffer.newest === 'cpu' || !display) this.written.delete(buffer);
    this.written.add(output);
  }

  /** Says that the context is back after a loss. */
  restored(): void {
    this.restart([...this.written]);
  }

  /** Returns whether any had lost its items. All go back before any is told of, so that a listener finds them in step. */
  private restart(buffers: readonly TypedBuffer[]): boolean {
    const lost = buffers.filter((buffer, i) => buffer.contents.holder?.lost && buffers.indexOf(buffer) === i);
    for (const buffer of lost) buffer.discard();
    for (const buffer of lost) this.site.onReset(buffer);
    return lost.length > 0;
  }

  private stateOf(kernel: Kernel): KernelState {
    let state = this.kernels.get(kernel);
    if (!state) {
      const stream = [...kernel.name].reduce((hash, letter) => Math.imul(hash, 31) + letter.charCodeAt(0), 2);
      state = { nextSeed: createRandom(this.site.seed, stream), call: new Call(kernel) };
      this.kernels.set(kernel, state);
    }
    return state;
  }
}

/** Stands for the result of a run that had no GPU, so that a read cannot mistake the older items for it. */
function unworked(contents: Contents, { name }: Kernel, hasCanvas: boolean): Holder {
  const refuse = (): never => {
    if (hasCanvas) throw lostItems(contents);
    throw new WindhoverError(
      'no-webgl2',
      `The ${contents.label} cannot be read: the kernel ${name} was to write it, but its engine has no canvas.`,
    );
  };
  return { lost: true, read: refuse, readSync: refuse };
}
