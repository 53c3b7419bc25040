import type { StructFields } from '../../../engine/assets/buffers/struct.js';
import type { TypedBuffer } from '../../../engine/assets/buffers/typed-buffer.js';
import { Kernel, type KernelValues } from '../../../engine/assets/shaders/kernel.js';
import { invalid, WindhoverError } from '../../../engine/base/errors.js';
import { contain } from '../../../engine/base/reporting.js';
import { Owner } from '../../../engine/core/simulation.js';
import { type Display, Gpu } from '../../../engine/gpu/display.js';
import { CurrentEngine, type EngineInfo } from '../../../engine/world/engine-info.js';
import { defineResource, type Resource, type World } from '../../../engine/world/world.js';
import { BufferRecovery } from './buffer-recovery.js';
import type { KernelVariant } from './call.js';
import type { Compute } from './compute.js';
import { KernelDispatcher } from './dispatcher.js';

declare module '../../../engine/world/world.js' {
  interface WorldEvents {
    /**
     * What kernels wrote to this buffer was lost with the WebGL context. It holds its last CPU copy again, and kernels
     * can run.
     */
    bufferreset: { readonly buffer: TypedBuffer };
  }
}

const recoveries = /* @__PURE__ */ new WeakMap<Display, BufferRecovery>();

const Launching: Resource<KernelDispatcher> = defineResource('Launching', (world) => {
  const display = world.resource(Gpu);
  const recovery = display && (recoveries.get(display) ?? createRecovery(display, world.resource(CurrentEngine)));
  return new KernelDispatcher({ display, recovery, seed: world.resource(Owner)?.seed ?? 1, time: world.time });
});

/** It emits on whichever world is current, and keeps a reference to none. */
function createRecovery(display: Display, host: EngineInfo): BufferRecovery {
  const recovery = new BufferRecovery(display, (buffer) => contain(() => host.world?.emit('bufferreset', { buffer })));
  recoveries.set(display, recovery);
  return recovery;
}

/**
 * Runs a kernel for every item of `output`, on a world's GPU or in a context from `createCompute`. It does not wait for the
 * result. Its inputs are read as they were before the run, so `output` may be one of them.
 */
export function runKernel<F extends StructFields, I, U>(
  site: World | Compute,
  kernel: Kernel<F, I, U>,
  output: TypedBuffer<NoInfer<F>>,
  ...[values]: keyof I extends never
    ? [values?: KernelValues<NoInfer<I>, NoInfer<U>>]
    : [values: KernelValues<NoInfer<I>, NoInfer<U>>]
): void {
  runKernelVariants(site, kernel as Kernel, output as TypedBuffer, values ?? {});
}

/**
 * As `runKernel`, for a kernel with costly code that few items need. The variants must cover every item between them, and a later
 * one overwrites an earlier. They are one run: all read the items as they were before it, and have the same random numbers.
 */
export function runKernelVariants(
  site: World | Compute,
  kernel: Kernel,
  output: TypedBuffer,
  values: Readonly<Record<string, unknown>>,
  variants?: readonly KernelVariant[],
): void {
  const inWorld = 'resource' in Object(site);
  if (!inWorld && !('begin' in Object(site)))
    throw invalid('Where a kernel runs', 'a world or a compute context', site);
  if (!(kernel instanceof Kernel)) throw invalid('What is run', 'a kernel from defineKernel', kernel);
  if (inWorld && (site as World).resource(CurrentEngine).signal.aborted)
    throw new WindhoverError('disposed', 'runKernel was given a world whose engine has been disposed.');
  const dispatcher = inWorld ? (site as World).resource(Launching) : (site as Compute).begin();
  dispatcher.run(kernel, output, values, variants);
  if (inWorld) (site as World).keepAwake();
}
