import {
  checkBoolean,
  checkChoice,
  checkKeys,
  checkNumber,
  checkString,
  checkVector,
  type NumberRange,
} from '../../base/checks.js';
import { invalid, isList } from '../../base/errors.js';
import { formatColor, parseColor } from '../../math/color.js';
import { DEGREE } from '../../math/rotation.js';
import type { Quat, Vec2, Vec3 } from '../../math/vectors.js';

/** An entity is its id: a whole number from 1 up. 0 stands for none. */
export type Entity = number;

/** What can be given for a vector: its tuple, a typed array, or an array whose length the compiler does not know. */
export type VectorInput<T> = Readonly<T> | Float32Array | Float64Array | (readonly number[] & { readonly 0?: never });

/** The arrays that numeric fields are stored in. */
export type NumericColumn = Float64Array | Float32Array | Uint32Array | Uint8Array;

/** How one field of a component is checked, stored and read back. Make one with {@link field}. */
export interface Field<Value = unknown, Input = Value, Column = unknown> {
  readonly kind: 'number' | 'vector' | 'boolean' | 'text' | 'entity' | 'color' | 'quat' | 'enum' | 'object';
  /** Array elements per entity. */
  readonly size: number;
  /** @internal The array that holds it, or null for a field that is not numeric. */
  readonly array: (new (length: number) => NumericColumn) | null;
  /** @internal Whether its stored value is a list of `size` floats. */
  readonly isVector: boolean;
  /** @internal The default, as stored. */
  readonly initial: unknown;
  /** @internal For an entity field: whether the holder is despawned with the entity that it names. */
  readonly owner: boolean | undefined;
  /** @internal For a number: its limits. */
  readonly range: NumberRange | undefined;
  /**
   * @internal Checks a given value, and returns it as stored. A vector is copied, into `buffer` if there is one. A part that it
   * leaves out comes from an entity's row of `column`, or else from the default.
   */
  parse(label: string, value: unknown, buffer?: number[], column?: ArrayLike<unknown>, entity?: Entity): unknown;
  /** A stored value as `world.get` returns it. */
  present(stored: unknown): Value;
  /** Carries types only. */
  readonly types?: { readonly input: Input; readonly column: Column };
}

type Definition<Value> = Pick<Field, 'kind' | 'parse'> &
  Partial<Pick<Field<Value>, 'size' | 'array' | 'present' | 'owner' | 'range'>>;

function define<Value, Input, Column>(
  initial: unknown,
  { kind, size = 1, array = null, owner, range, parse, present = (stored) => stored as Value }: Definition<Value>,
  label = `The default of field.${kind}()`,
): Field<Value, Input, Column> {
  // All fields have one shape, so the code that handles any of them stays fast.
  return {
    kind,
    size,
    array,
    isVector: array === Float32Array,
    owner,
    range,
    parse,
    present,
    initial: parse(label, initial),
  };
}

function numberField(initial: number, range?: NumberRange, label?: string): Field<number, number, Float64Array> {
  const { min = -Infinity, max = Infinity, above = -Infinity, integer } = range ?? {};
  // Range objects have many shapes, so reading one at each call would be the slowest part of the check.
  const parse = (name: string, value: unknown): number =>
    Number.isFinite(value) &&
    (value as number) >= min &&
    (value as number) <= max &&
    (value as number) > above &&
    !integer
      ? (value as number)
      : checkNumber(name, value, range);
  return define(initial, { kind: 'number', array: Float64Array, range, parse }, label);
}

/** Declares the component fields that a bare default cannot. */
export const field = {
  /** A float64 with limits, which `spawn`, `add` and `set` enforce. */
  number(initial: number, range: NumberRange = {}): Field<number, number, Float64Array> {
    checkKeys('field.number', range, ['min', 'max', 'above', 'integer']);
    return numberField(initial, range);
  },

  /**
   * Another entity, or 0 for none. It is cleared when that entity is despawned. With `owner`, the holder is despawned
   * along with it instead, and a chain of owners may not form a cycle.
   */
  entity(options: { readonly owner?: boolean } = {}): Field<Entity, Entity, Uint32Array> {
    checkKeys('field.entity', options, ['owner']);
    return define(0, {
      kind: 'entity',
      array: Uint32Array,
      owner: options.owner === true,
      parse(label, value) {
        if (Number.isInteger(value) && (value as number) >= 0) return value;
        throw invalid(label, 'an entity, or 0 for none', value);
      },
    });
  },

  /** A CSS colour, stored as three floats of linear RGB. */
  color(initial = '#ffffff'): Field<string, string, Float32Array> {
    return define(initial, {
      kind: 'color',
      size: 3,
      array: Float32Array,
      parse(label, value, rgb = new Array<number>(3)) {
        const rgba = parseColor(label, value);
        if (rgba[3] < 1) throw invalid(label, 'an opaque colour (transparency is set with opacity)', value);
        for (let i = 0; i < 3; i++) rgb[i] = rgba[i];
        return rgb;
      },
      present: (stored) => formatColor(stored as number[]),
    });
  },

  /** A rotation, stored as a unit quaternion. A number is an angle: degrees counter-clockwise about Z. */
  quat(initial: VectorInput<Quat> | number = [0, 0, 0, 1]): Field<Quat, VectorInput<Quat> | number, Float32Array> {
    return define(initial, {
      kind: 'quat',
      size: 4,
      array: Float32Array,
      parse(label, value, q = new Array<number>(4)) {
        if (Number.isFinite(value)) {
          q[0] = q[1] = 0;
          q[2] = Math.sin(((value as number) * DEGREE) / 2);
          q[3] = Math.cos(((value as number) * DEGREE) / 2);
          return q;
        }
        if (!isList(value) || value.length !== 4)
          throw invalid(label, 'a quaternion (euler(x, y, z) makes one from degrees) or an angle', value);
        checkVector(label, value, 4, q);
        const length = Math.sqrt(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3]);
        if (length === 0) throw invalid(label, 'a quaternion of non-zero length', value);
        // One that is already of unit length keeps its bits, so setting what `get` returned changes nothing.
        if (Math.abs(length - 1) >= 1e-6) for (let i = 0; i < 4; i++) q[i] /= length;
        return q;
      },
    });
  },

  /** One of a fixed list of strings; the first unless `initial` says otherwise. */
  enum<const T extends string>(choices: readonly T[], initial: NoInfer<T> = choices?.[0]): Field<T, T, readonly T[]> {
    if (!Array.isArray(choices) || choices.length === 0)
      throw invalid('The choices of field.enum()', 'a list of strings', choices);
    return define(initial, { kind: 'enum', parse: (label, value) => checkChoice(label, value, choices) });
  },

  /** Any value, held by reference; null until set. `accepts` restricts it, and `expected` words the error. */
  object<T>(guard?: {
    readonly accepts: (value: unknown) => value is T;
    readonly expected: string;
  }): Field<T | null, T | null, readonly (T | null)[]> {
    return define(null, {
      kind: 'object',
      parse(label, value) {
        if (value === null || !guard || guard.accepts(value)) return value;
        throw invalid(label, guard.expected, value);
      },
    });
  },
};

/**
 * Three floats, of which z may be left out: `set` then keeps it, and `spawn` and `add` take the default. If it is `uniform`, as a
 * scale is, one number stands for all three.
 */
export function pointField(initial?: Vec3): Field<Vec3, VectorInput<Vec2 | Vec3>, Float32Array>;
export function pointField(initial: Vec3, uniform: true): Field<Vec3, VectorInput<Vec2 | Vec3> | number, Float32Array>;
export function pointField(initial: Vec3 = [0, 0, 0], uniform?: true): Field<Vec3, unknown, Float32Array> {
  return define(initial, {
    kind: 'vector',
    size: 3,
    array: Float32Array,
    parse(label, value, buffer = new Array<number>(3), column, entity = 0) {
      const list = uniform && typeof value === 'number' && Number.isFinite(value) ? buffer.fill(value) : value;
      checkVector(label, list, 3, buffer, uniform ? 'a number, or 2 or ' : '2 or ');
      if ((list as ArrayLike<number>).length === 2) buffer[2] = (column ?? initial)[entity * 3 + 2] as number;
      return buffer;
    },
  });
}

/** True or false, which unlike a bare boolean changes only through `set`. With a default of null, that is a third choice. */
export function switchField<T extends boolean | null>(
  initial: T,
): Field<T | boolean, T | boolean, readonly (T | boolean)[]> {
  return define(initial, {
    kind: 'enum',
    parse: (label, value) => (value === initial ? value : checkBoolean(label, value)),
  });
}

/** What may stand for a field in `defineComponent`. */
export type FieldDefault = number | boolean | string | readonly number[] | Field<unknown, unknown, unknown>;

type Numbers<T> = { -readonly [K in keyof T]: number };

/** The field that a default declares. */
export type FieldOf<D> = D extends number
  ? Field<number, number, Float64Array>
  : D extends boolean
    ? Field<boolean, boolean, Uint8Array>
    : D extends string
      ? Field<string, string, readonly string[]>
      : D extends readonly number[]
        ? Field<Numbers<D>, VectorInput<Numbers<D>>, Float32Array>
        : D;

/** The run-time side of {@link FieldOf}. */
export function fieldOf(label: string, initial: unknown): Field {
  const from = (definition: Definition<unknown>): Field => define(initial, definition, label);
  if (typeof initial === 'number') return numberField(initial, undefined, label);
  if (typeof initial === 'string') return from({ kind: 'text', parse: checkString });
  if (typeof initial === 'boolean') {
    return from({
      kind: 'boolean',
      array: Uint8Array,
      parse: (name, value) => Number(checkBoolean(name, value)),
      present: Boolean,
    });
  }
  if (isList(initial) && initial.length > 0) {
    const size = initial.length;
    return from({
      kind: 'vector',
      size,
      array: Float32Array,
      parse: (name, value, buffer) => checkVector(name, value, size, buffer),
    });
  }
  if (typeof (initial as Partial<Field> | null)?.parse === 'function') return initial as Field;
  throw invalid(label, 'a number, a boolean, a string, a list of numbers or a field such as field.object()', initial);
}
