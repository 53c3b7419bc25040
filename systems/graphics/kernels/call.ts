import { type Struct, sameFields } from '../../../engine/assets/buffers/struct.js';
import { contentsOf, type TypedBuffer } from '../../../engine/assets/buffers/typed-buffer.js';
import type { Kernel } from '../../../engine/assets/shaders/kernel.js';
import { checkKeys, checkNumber } from '../../../engine/base/checks.js';
import { WindhoverError } from '../../../engine/base/errors.js';
import type { Field } from '../../../engine/ecs/schema/field.js';
import { BufferMirrors, bufferUniforms } from '../../../engine/gpu/buffers/buffer-mirrors.js';
import { layersPerPass } from '../../../engine/gpu/buffers/item-texture.js';
import type { Device } from '../../../engine/gpu/device/device.js';
import type { Program, ShaderSource } from '../../../engine/gpu/device/program.js';
import { drawOffscreen } from '../../../engine/gpu/passes/destination.js';
import { FullscreenTriangle } from '../../../engine/gpu/passes/fullscreen-triangle.js';
import { parseCompileErrors, USER_PREFIX } from '../shaders/user-text.js';
import { type Pass, PREVIOUS, passesOf } from './source.js';

const INT = { min: -(2 ** 31), max: 2 ** 31 - 1 };

/** A variant of a kernel, and the items that it is run for. */
export interface KernelVariant {
  /** Macros that are defined before the kernel's text. */
  readonly defines: readonly string[];
  /** From `start` up to `end`. The range is widened to whole rows of the buffer's texture, so it may take in their neighbours. */
  readonly start: number;
  readonly end: number;
}

const WHOLE: readonly KernelVariant[] = [{ defines: [], start: 0, end: Infinity }];

/** Dispatches one kernel. It may run in every step, so all that follows from its declaration is computed once. */
export class KernelCall {
  private readonly kernel: Kernel;
  private readonly keys: readonly string[];
  /** Its output, and then its inputs. */
  private readonly slots: readonly { name: string; prefixed: string; label: string; struct: Struct }[];
  private readonly fields: readonly { key: string; label: string; field: Field }[];
  private readonly names: readonly string[];
  private readonly values: unknown[] = [];
  /** By the layers in a pass, the variant's macros and the dimensions of its buffers. */
  private readonly passes = new Map<string, Pass[]>();

  constructor(kernel: Kernel) {
    const { name, inputs, output, uniforms } = kernel;
    this.kernel = kernel;
    this.keys = [...Object.keys(inputs), ...Object.keys(uniforms.schema)];
    this.slots = Object.entries({ [PREVIOUS]: output, ...inputs }).map(([key, struct], i) => ({
      name: key,
      prefixed: USER_PREFIX + key,
      label: i === 0 ? `The output of ${name}` : `${name}.${key}`,
      struct,
    }));
    this.fields = Object.entries(uniforms.schema).map(([key, field]) => ({ key, label: `${name}.${key}`, field }));
    this.names = this.fields.map(({ key }) => `uniforms.${key}`);
  }

  /** Checks the next run's values and keeps its uniforms. Returns its buffers, the output first. */
  prepare(output: unknown, given: Readonly<Record<string, unknown>>): TypedBuffer[] {
    const { fields, values } = this;
    checkKeys(this.kernel.name, given, this.keys, 'value');
    for (let i = 0; i < fields.length; i++) {
      const { key, label, field } = fields[i];
      const value = given[key];
      values[i] = value === undefined ? field.initial : field.parse(label, value);
      if (field.range?.integer) checkNumber(label, values[i], INT);
    }
    return this.slots.map(({ name, label, struct }, i) => {
      const buffer = i === 0 ? output : given[name];
      const contents = contentsOf(label, buffer);
      if (sameFields(contents.struct, struct) && contents.struct.name === struct.name) return buffer as TypedBuffer;
      const fieldsOf = ({ members }: Struct): string =>
        members.map((member) => `${member.type} ${member.name}`).join(', ');
      throw new WindhoverError(
        'invalid-value',
        `${label} must hold ${struct.name} items (${fieldsOf(struct)}), but got a ${contents.label} (${fieldsOf(contents.struct)}).`,
      );
    });
  }

  /** Dispatches the prepared run. `builtIn` has the uniforms that every kernel has. */
  launch(
    device: Device,
    buffers: readonly TypedBuffer[],
    builtIn: Readonly<Record<string, unknown>>,
    variants: readonly KernelVariant[] = WHOLE,
  ): void {
    const { gl } = device;
    const bound = buffers.map((buffer, i) => bufferUniforms(device, this.slots[i].prefixed, buffer));
    const mirror = device.cache(BufferMirrors).of(buffers[0].contents);
    const { width, height } = mirror.layout;
    drawOffscreen(device, () => {
      for (const { defines, start, end } of variants) {
        const firstRow = Math.floor(start / width);
        const rows = Math.min(Math.ceil(end / width), height) - firstRow;
        for (const { source, first, layers } of this.passesFor(layersPerPass(device), buffers, defines)) {
          const program = this.compiled(device, source);
          mirror.back.drawInto(first, layers);
          gl.viewport(0, firstRow, width, rows);
          program.use();
          program.setAll(this.names, this.values);
          program.set(builtIn);
          program.set(bound);
          gl.disable(gl.CULL_FACE);
          gl.disable(gl.BLEND);
          device.cache(FullscreenTriangle).draw();
        }
      }
    });
    mirror.swap();
  }

  private compiled(device: Device, source: ShaderSource): Program {
    const program = device.program(source);
    const errors = program.faults();
    if (!errors) return program;
    const { name, code } = this.kernel;
    throw new WindhoverError(
      'shader',
      [`The kernel ${name} did not compile.`, ...parseCompileErrors(errors.join('\n'), code)].join('\n'),
    );
  }

  private passesFor(maxLayers: number, buffers: readonly TypedBuffer[], defines: readonly string[]): Pass[] {
    let key = `${maxLayers} ${defines}:`;
    for (const { contents } of buffers) key += contents.shape.dimensions;
    let passes = this.passes.get(key);
    if (!passes) {
      const inputs = this.slots.map(({ name, struct }, i) => ({ name, struct, ...buffers[i].contents.shape }));
      passes = passesOf(this.kernel, inputs, maxLayers, defines);
      this.passes.set(key, passes);
    }
    return passes;
  }
}
