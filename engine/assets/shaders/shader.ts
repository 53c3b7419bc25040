import { checkBoolean, checkKeys, checkNumber, checkString } from '../../base/checks.js';
import { invalid, WindhoverError } from '../../base/errors.js';
import { type Component, defineComponent } from '../../ecs/schema/component.js';
import type { Field, FieldOf } from '../../ecs/schema/field.js';
import { Asset } from '../asset.js';
import type { Contents } from '../buffers/contents.js';
import { checkGlslName } from '../buffers/struct.js';
import type { TypedBuffer } from '../buffers/typed-buffer.js';
import type { Texture } from '../textures/texture.js';
import { isTexture, textureField } from '../textures/texture-field.js';

/** A uniform's default, which gives its type: as in `defineComponent`, or a texture, or null for a texture that is set later. */
export type UniformDefault = number | boolean | readonly number[] | Field<unknown, unknown, unknown> | Texture | null;

/** A shader's GLSL ES 3.00, without `#version`. */
export interface ShaderText {
  /** It defines `moveVertex`, or `main`. */
  readonly vertex?: string;
  /** It defines `changeSurface` or `changeColor`; or `main`; or `mainImage`. */
  readonly fragment?: string;
}

/** How to make a shader. */
export interface ShaderOptions<U> extends ShaderText {
  readonly uniforms?: U;
  /** Buffers whose item `i` it reads as `NAME(i)`. */
  readonly buffers?: Readonly<Record<string, TypedBuffer>>;
  /** Whether it may make an opaque material translucent. */
  readonly blended?: boolean;
  /** The farthest that it moves a vertex, in the geometry's units. Without this, what it moves is never culled. */
  readonly reach?: number;
}

/** One version of a shader's text, and what it defines. */
export interface ShaderCode extends Required<ShaderText> {
  /** Hooks into the built-in material, a whole program, or a Shadertoy-style image shader. */
  readonly kind: 'hooks' | 'program' | 'image';
  /** Whether one of its stages has a word, outside comments. */
  mentions(word: string): boolean;
}

/** The fields that the defaults of some uniforms declare. */
export type UniformSchema<U> = {
  readonly [K in keyof U]: (U[K] extends Texture | null ? typeof textureField : FieldOf<U[K]>) extends infer F extends
    Field<unknown, unknown, unknown>
    ? F
    : never;
};

/** A custom GLSL shader. Make one with `defineShader`. */
export class Shader<U = Record<never, never>> extends Asset {
  readonly name: string;
  /** The component that holds its uniforms' values for one entity. An entity without it has the defaults. */
  readonly Uniforms: Component<UniformSchema<U>>;
  readonly blended: boolean;
  readonly reach: number | undefined;
  /** @internal */
  code: ShaderCode;
  /** @internal */
  readonly buffers: readonly (readonly [string, Contents])[];

  /** @internal */
  constructor(name: string, options: ShaderOptions<U>) {
    super();
    checkKeys('defineShader', options, ['uniforms', 'buffers', 'vertex', 'fragment', 'blended', 'reach']);
    this.name = checkString("A shader's name", name);
    this.Uniforms = defineUniforms(name, options.uniforms ?? {}) as never;
    this.buffers = checkBuffers(name, options.buffers ?? {});
    this.blended = checkBoolean("A shader's blended", options.blended ?? false);
    this.reach = options.reach === undefined ? undefined : checkNumber("A shader's reach", options.reach, { min: 0 });
    this.code = readCode(name, options);
  }

  /** Replaces one stage's source, or both. If the new source does not compile, the last good program keeps drawing. */
  update(text: ShaderText): void {
    checkKeys("A shader's text", text, ['vertex', 'fragment']);
    this.code = readCode(this.name, { ...this.code, ...text }, this.code.kind);
    this.publish();
  }
}

/** Declares a shader, for a Material, a Sky or an effect. Its text reads `uniforms.NAME`, or for a texture, `NAME`. */
export function defineShader<const U extends Readonly<Record<string, UniformDefault>> = Record<never, never>>(
  name: string,
  options: ShaderOptions<U>,
): Shader<U> {
  return new Shader(name, options);
}

/** Duck-types the buffers, so that a bundle with shaders need not include the class. */
function checkBuffers(name: string, buffers: Readonly<Record<string, TypedBuffer>>): Shader['buffers'] {
  checkKeys(name, buffers, Object.keys(buffers), 'buffer');
  return Object.entries(buffers).map(([key, buffer]) => {
    if (!buffer?.contents) throw invalid(`${name}.${key}`, 'a buffer from createBuffer', buffer);
    return [checkGlslName(`The name of each of ${name}'s buffers`, key), buffer.contents];
  });
}

/** The words of some GLSL, outside its comments. */
export function wordsOf(text: string): Set<string> {
  return new Set(text.replace(/\/\/.*|\/\*[\s\S]*?\*\//g, ' ').match(/\w+/g));
}

/** Checks the defaults of some uniforms, and makes a component of them. */
export function defineUniforms(name: string, defaults: object): Component {
  checkKeys(name, defaults, Object.keys(defaults), 'uniform');
  const fields = Object.entries(defaults).map(([key, initial]) => [
    key,
    initial === null || isTexture(initial) ? { ...textureField, initial } : initial,
  ]);
  const component = defineComponent(name, Object.fromEntries(fields)) as Component;
  for (const [key, { array, size, parse }] of Object.entries(component.schema)) {
    checkGlslName(`The name of each of ${name}'s uniforms`, key);
    if (array ? size <= 4 || size === 9 || size === 16 : parse === textureField.parse) continue;
    throw new WindhoverError(
      'invalid-value',
      `${name}.${key} cannot be a uniform. It must be a number, a boolean, a colour, a texture, or a list of 2, 3, 4, 9 or 16 numbers.`,
    );
  }
  return component;
}

/** Edited source keeps its `kind`, so that a typo in a function's name is a compile error like any other. */
function readCode(name: string, { vertex = '', fragment = '' }: ShaderText, kind?: ShaderCode['kind']): ShaderCode {
  const stages = [
    checkString(`The vertex text of ${name}`, vertex),
    checkString(`The fragment text of ${name}`, fragment),
  ];
  const words = stages.map(wordsOf);
  const mentions = (word: string): boolean => words.some((stage) => stage.has(word));
  if (kind) return { vertex, fragment, kind, mentions };
  const shaderError = (problem: string): Error => new WindhoverError('shader', `The shader ${name} ${problem}`);
  if (stages.some((text) => /^\s*#\s*version/m.test(text)))
    throw shaderError('has a #version line. Take it out: the engine adds one.');
  if (mentions('mainImage')) return { vertex, fragment, kind: 'image', mentions };
  if (words.every((stage) => stage.has('main'))) return { vertex, fragment, kind: 'program', mentions };
  if (mentions('main')) throw shaderError('has main() in one stage only. A whole program needs it in both.');
  if (['moveVertex', 'changeSurface', 'changeColor'].some(mentions))
    return { vertex, fragment, kind: 'hooks', mentions };
  throw shaderError('defines none of moveVertex, changeSurface, changeColor, mainImage and main.');
}
