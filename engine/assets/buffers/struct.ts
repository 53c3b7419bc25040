import { checkChoice, checkKeys } from '../../base/checks.js';
import { invalid, WindhoverError } from '../../base/errors.js';
import type { VectorInput } from '../../ecs/schema/field.js';
import type { Vec2, Vec3 } from '../../math/vectors.js';

type Vec4 = [number, number, number, number];

/** The JavaScript type of each GLSL type. Matrices are column-major. */
interface ValueTypes {
  float: number;
  vec2: Vec2;
  vec3: Vec3;
  vec4: Vec4;
  int: number;
  ivec2: Vec2;
  ivec3: Vec3;
  ivec4: Vec4;
  uint: number;
  uvec2: Vec2;
  uvec3: Vec3;
  uvec4: Vec4;
  mat2: number[];
  mat3: number[];
  mat4: number[];
}

/** A struct's fields: GLSL types by name. */
export type StructFields = Readonly<Record<string, keyof ValueTypes>>;

/** One item of a buffer, as plain data. */
export type StructItem<F extends StructFields> = { -readonly [K in keyof F]: ValueTypes[F[K]] };

/** Some of an item's fields, as `set` takes them. */
export type ItemInput<F extends StructFields> = {
  readonly [K in keyof F]?: ValueTypes[F[K]] extends number
    ? number
    : VectorInput<ValueTypes[F[K]]> | Int32Array | Uint32Array;
};

/** The typed array that holds a field's numbers. */
export type ArrayOf<Type> = Type extends `i${string}`
  ? Int32Array<ArrayBuffer>
  : Type extends `u${string}`
    ? Uint32Array<ArrayBuffer>
    : Float32Array<ArrayBuffer>;

/** One field, and where it lies in an item. Both numbers count 32-bit words. */
export interface Member {
  readonly name: string;
  /** How messages name it. */
  readonly label: string;
  readonly type: keyof ValueTypes;
  readonly scalar: 'float' | 'int' | 'uint';
  readonly offset: number;
  readonly size: number;
}

/** The layout of a buffer's items. Make one with `defineStruct`. */
export interface Struct<F extends StructFields = StructFields> {
  readonly name: string;
  readonly fields: F;
  /** The size of an item. Its fields are 32-bit numbers, in their order, with no padding. */
  readonly byteLength: number;
  /** @internal */
  readonly members: readonly Member[];
}

const TYPES = 'float vec2 vec3 vec4 int ivec2 ivec3 ivec4 uint uvec2 uvec3 uvec4 mat2 mat3 mat4';

/** The keywords and reserved words of GLSL ES 3.00, section 3.7, that anyone might take for a name. */
const RESERVED =
  /^(active|asm|attribute|bool|break|case|cast|centroid|class|coherent|common|const|continue|default|discard|do|double|else|enum|extern|external|false|filter|fixed|flat|float|for|goto|half|(high|medium|low|super)p|if|in|inline|inout|input|int|interface|invariant|layout|long|namespace|noinline|out|output|partition|patch|precision|public|readonly|resource|restrict|return|sample|short|sizeof|smooth|static|struct|switch|template|this|true|typedef|uint|uniform|union|unsigned|using|varying|void|volatile|while|writeonly|[biudhf]?vec[234]|mat[234])$/;

/** An item is a texel in each layer of an array texture, and every device has 256 layers. */
const MAX_WORDS = 1024;

/** Declares the items of a buffer, for both TypeScript and GLSL: `defineStruct('Ball', { position: 'vec2', mass: 'float' })`. */
export function defineStruct<const F extends StructFields>(name: string, fields: F): Struct<F> {
  checkGlslName("A struct's name", name);
  checkKeys(name, fields, Object.keys(fields ?? {}), 'field');
  let words = 0;
  const members = Object.entries(fields).map(([key, type]): Member => {
    const label = `${name}.${checkGlslName(`The name of each of ${name}'s fields`, key)}`;
    checkChoice(`The type of ${label}`, type, TYPES.split(' '));
    const size = (Number(type.at(-1)) || 1) ** (type.startsWith('mat') ? 2 : 1);
    const scalar = type.startsWith('i') ? 'int' : type.startsWith('u') ? 'uint' : 'float';
    words += size;
    return { name: key, label, type, scalar, offset: words - size, size };
  });
  if (words === 0 || words > MAX_WORDS)
    throw new WindhoverError('invalid-value', `${name} has ${words} numbers, but a struct holds 1 to ${MAX_WORDS}.`);
  return { name, fields: { ...fields }, byteLength: words * 4, members };
}

/** Returns `value` if it came from `defineStruct`. */
export function checkStruct(label: string, value: unknown): Struct {
  if (Array.isArray((value as Partial<Struct> | undefined)?.members)) return value as Struct;
  throw invalid(label, 'a struct from defineStruct', value);
}

/** Returns `name` if GLSL can have it. */
export function checkGlslName(label: string, name: unknown): string {
  if (typeof name !== 'string' || !/^(?!gl_|webgl_)(?!.*__)[a-z]\w*$/i.test(name))
    throw invalid(label, 'a GLSL name', name);
  if (RESERVED.test(name)) throw invalid(label, 'a word that GLSL does not keep for itself', name);
  return name;
}

/** A struct's field by name. */
export function memberOf(struct: Struct, name: string): Member {
  const member = struct.members.find((other) => other.name === name);
  if (!member) checkKeys(struct.name, { [name]: 0 }, Object.keys(struct.fields), 'field');
  return member as Member;
}

/** Whether two structs have the same fields in the same order. */
export function sameFields(a: Struct, b: Struct): boolean {
  return a === b || String(Object.entries(a.fields)) === String(Object.entries(b.fields));
}

/** Throws unless a number fits a field's type. `at` is its index in the source list, if any. */
export function checkScalar({ label, scalar }: Member, value: unknown, at?: number): void {
  if (typeof value === 'number') {
    if (
      scalar === 'float' ? Number.isFinite(Math.fround(value)) : value === (scalar === 'int' ? value | 0 : value >>> 0)
    )
      return;
  }
  const expected = {
    float: 'a finite number',
    int: 'a whole number that fits 32 bits',
    uint: 'a whole number from 0 to 4294967295',
  };
  throw invalid(at === undefined ? label : `Number ${at} of those given for ${label}`, expected[scalar], value);
}
