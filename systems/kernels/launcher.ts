import type { Contents, Holder } from '../../engine/buffers/contents.js';
import type { Kernel } from '../../engine/buffers/kernel.js';
import { type Struct, sameFields } from '../../engine/buffers/struct.js';
import { contentsOf, type TypedBuffer } from '../../engine/buffers/typed-buffer.js';
import { checkKeys, checkNumber } from '../../engine/checks.js';
import type { Time } from '../../engine/ecs/world.js';
import { WindhoverError } from '../../engine/errors.js';
import { BufferMirrors, bufferUniforms, lostItems } from '../../engine/gpu/buffer-mirrors.js';
import { drawAside } from '../../engine/gpu/destination.js';
import type { Device } from '../../engine/gpu/device.js';
import type { Display } from '../../engine/gpu/display.js';
import { timeUniforms } from '../../engine/gpu/time.js';
import { createRandom } from '../../engine/math/random.js';
import { faultsIn, OWN } from '../shaders/user-text.js';
import { type Pass, PREVIOUS, passesOf } from './source.js';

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
  /** By the dimensions of its buffers. */
  readonly passes: Map<string, Pass[]>;
}

const INT = { min: -(2 ** 31), max: 2 ** 31 - 1 };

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
    const { buffers, uniforms } = checkValues(kernel, output, values);
    const { nextSeed, passes } = this.stateOf(kernel);
    Object.assign(uniforms, timeUniforms(time.elapsed), {
      time: time.elapsed,
      whDelta: time.delta,
      whSeed: nextSeed() * 2 ** 32,
    });
    const { contents } = output;
    if (contents.length === 0) return;
    let done = false;
    display?.withDevice((device) => {
      for (const [, buffer] of buffers) this.restart(buffer);
      const inputs = buffers.map(
        ([
          name,
          {
            struct,
            contents: { shape },
          },
        ]) => ({ name, struct, ...shape }),
      );
      const key = inputs.map(({ dimensions }) => dimensions).join();
      if (!passes.has(key))
        passes.set(key, passesOf(kernel, inputs, device.gl.getParameter(device.gl.MAX_DRAW_BUFFERS)));
      for (const [name, buffer] of buffers) Object.assign(uniforms, bufferUniforms(device, OWN + name, buffer));
      launch(device, kernel, passes.get(key) as Pass[], contents, uniforms);
      done = true;
    });
    if (!done) contents.ran(unworked(contents, kernel, display !== null));
    if (this.written.has(output)) return;
    for (const buffer of this.written) if (buffer.newest === 'cpu' || !display) this.written.delete(buffer);
    this.written.add(output);
  }

  /** Says that the context is back after a loss. */
  restored(): void {
    // All go back before any is told of, so that a listener finds them in step.
    const lost = [...this.written].filter(({ contents }) => contents.holder?.lost);
    for (const buffer of lost) buffer.discard();
    for (const buffer of lost) this.site.onReset(buffer);
  }

  private restart(buffer: TypedBuffer): void {
    if (!buffer.contents.holder?.lost) return;
    buffer.discard();
    this.site.onReset(buffer);
  }

  private stateOf(kernel: Kernel): KernelState {
    let state = this.kernels.get(kernel);
    if (!state) {
      const stream = [...kernel.name].reduce((hash, letter) => Math.imul(hash, 31) + letter.charCodeAt(0), 2);
      state = { nextSeed: createRandom(this.site.seed, stream), passes: new Map() };
      this.kernels.set(kernel, state);
    }
    return state;
  }
}

/** The buffers of a run by name, its output first, and its uniforms as a program takes them. */
function checkValues(
  { name, output: struct, inputs, uniforms: { schema } }: Kernel,
  output: TypedBuffer,
  values: Readonly<Record<string, unknown>>,
): { buffers: [string, TypedBuffer][]; uniforms: Record<string, unknown> } {
  checkKeys(name, values, [...Object.keys(inputs), ...Object.keys(schema)], 'value');
  const checked = (label: string, buffer: unknown, wanted: Struct): TypedBuffer => {
    const contents = contentsOf(label, buffer);
    if (sameFields(contents.struct, wanted) && contents.struct.name === wanted.name) return buffer as TypedBuffer;
    throw new WindhoverError('invalid-value', `${label} must hold ${wanted.name} items, but got a ${contents.label}.`);
  };
  const buffers: [string, TypedBuffer][] = [[PREVIOUS, checked(`The output of ${name}`, output, struct)]];
  for (const key in inputs) buffers.push([key, checked(`${name}.${key}`, values[key], inputs[key])]);
  const uniforms: Record<string, unknown> = {};
  for (const [key, { parse, initial, range }] of Object.entries(schema)) {
    const value = values[key] === undefined ? initial : parse(`${name}.${key}`, values[key]);
    uniforms[`uniforms.${key}`] = range?.integer ? checkNumber(`${name}.${key}`, value, INT) : value;
  }
  return { buffers, uniforms };
}

function launch(
  device: Device,
  kernel: Kernel,
  passes: Pass[],
  output: Contents,
  uniforms: Record<string, unknown>,
): void {
  const { gl } = device;
  const mirror = device.cache(BufferMirrors).of(output);
  drawAside(gl, () => {
    for (const { source, first, layers } of passes) {
      const program = device.program(source);
      const faults = program.faults();
      if (faults) {
        const lines = faultsIn(faults.join('\n'), kernel.code);
        throw new WindhoverError('shader', `The kernel ${kernel.name} did not compile.\n${lines.join('\n')}`);
      }
      mirror.back.drawInto(first, layers);
      program.use();
      program.set(uniforms);
      gl.disable(gl.CULL_FACE);
      gl.disable(gl.BLEND);
      gl.drawArrays(gl.TRIANGLES, 0, 3);
    }
  });
  mirror.swap();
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
