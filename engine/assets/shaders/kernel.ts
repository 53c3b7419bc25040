import { checkKeys, checkString } from '../../base/checks.js';
import { invalid, WindhoverError } from '../../base/errors.js';
import type { ComponentType, Inputs } from '../../ecs/schema/component.js';
import { checkGlslName, checkStruct, type Struct, type StructFields } from '../buffers/struct.js';
import type { TypedBuffer } from '../buffers/typed-buffer.js';
import { textureField } from '../textures/texture-field.js';
import { defineUniforms, type UniformDefault, type UniformSchema, wordsOf } from './shader.js';

/** The defaults of a kernel's uniforms, which give their types. */
export type KernelUniforms = Readonly<Record<string, Exclude<UniformDefault, { width: number } | null>>>;

/** The structs of the buffers that a kernel reads, by the names that it reads them by. */
export type KernelInputs = Readonly<Record<string, Struct>>;

/** How to make a kernel. */
export interface KernelOptions<F extends StructFields, I, U> {
  /** The struct of the buffer that it writes. */
  readonly output: Struct<F>;
  readonly inputs?: I;
  readonly uniforms?: U;
  /** GLSL ES 3.00 that defines `void run(inout Output item)`. */
  readonly code: string;
  /** GLSL that goes before `code`, for functions that several kernels share. Line numbers do not count it. */
  readonly library?: string;
}

/** The arguments of one run: a buffer for each input, and any uniforms that override their defaults. */
export type KernelValues<I, U> = {
  readonly [K in keyof I]: I[K] extends Struct<infer F> ? TypedBuffer<F> : never;
} & (keyof U extends never ? (keyof I extends never ? Record<string, never> : unknown) : Inputs<UniformSchema<U>>);

/** A GPU compute kernel: a GLSL function that runs for each item of a buffer. Make one with `defineKernel`. */
export class Kernel<F extends StructFields = StructFields, I = KernelInputs, U = KernelUniforms> {
  readonly name: string;
  readonly output: Struct<F>;
  readonly inputs: I;
  readonly code: string;
  readonly library: string;
  /** Carries types only. */
  declare readonly types?: { readonly uniforms: U };
  /** @internal Checks the values of its uniforms. */
  readonly uniforms: ComponentType;

  /** @internal */
  constructor(name: string, options: KernelOptions<F, I, U>) {
    checkKeys('defineKernel', options, ['output', 'inputs', 'uniforms', 'code', 'library']);
    const { output, inputs = {} as I, uniforms = {}, code, library = '' } = options;
    this.name = checkString("A kernel's name", name);
    this.output = checkStruct(`The output of ${name}`, output) as Struct<F>;
    this.inputs = { ...inputs };
    this.uniforms = defineUniforms(name, uniforms as object);
    this.code = checkString(`The code of ${name}`, code);
    this.library = checkString(`The library of ${name}`, library);
    checkKeys(name, inputs, Object.keys(inputs ?? {}), 'input');
    for (const [key, struct] of Object.entries(inputs as KernelInputs)) {
      checkStruct(`${name}.${checkGlslName(`The name of each of ${name}'s inputs`, key)}`, struct);
      if (Object.hasOwn(this.uniforms.schema, key))
        throw this.shaderError(`has "${key}" as both an input and a uniform.`);
    }
    for (const [key, { parse, initial }] of Object.entries(this.uniforms.schema))
      if (parse === textureField.parse)
        throw invalid(`${name}.${key}`, 'numbers. A kernel reads an image from a buffer, among its inputs', initial);
    const words = wordsOf(`${library}\n${code}`);
    if (!changesItem('run', library + code))
      throw this.shaderError(`does not define void run(inout ${output.name} item).`);
    if (words.has('discard')) throw this.shaderError('uses discard. To leave an item as it is, return.');
  }

  private shaderError(problem: string): Error {
    return new WindhoverError('shader', `The kernel ${this.name} ${problem}`);
  }
}

/** Whether some GLSL has a function of this name that can change its first argument. One that cannot would silently do nothing. */
export function changesItem(name: string, text: string): boolean {
  return new RegExp(`\\bvoid\\s+${name}\\s*\\(\\s*(in)?out\\b`).test(text);
}

/** Declares a kernel, for `runKernel`. Its code reads `uniforms.NAME`, and item `i` of an input as `NAME(i)`. */
export function defineKernel<
  F extends StructFields,
  I extends KernelInputs = Record<never, never>,
  const U extends KernelUniforms = Record<never, never>,
>(name: string, options: KernelOptions<F, I, U>): Kernel<F, I, U> {
  return new Kernel(name, options);
}
