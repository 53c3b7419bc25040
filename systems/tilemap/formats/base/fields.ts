import { describe, WindhoverError } from '../../../../engine/base/errors.js';

/** How deeply a file's records may nest. The readers recurse. */
const MAX_DEPTH = 128;

/** No number in a map is larger, so that sums and products of them stay finite as 32-bit floats. */
const MAX_NUMBER = 2 ** 40;

type Values = Readonly<Record<string, unknown>>;

/** A record or a list in a file. It checks each value as it is read, and its errors say where it is. */
export class Fields {
  /** The file, and the line or the JSON path. It may be slow. */
  readonly place: () => string;
  private readonly values: Values;
  private readonly depth: number;

  constructor(values: object, place: () => string, depth: number) {
    this.values = values as Values;
    this.place = place;
    this.depth = depth;
    if (depth > MAX_DEPTH)
      throw new WindhoverError('asset-limit', `${shortened(place())}: it is nested over ${MAX_DEPTH} levels deep.`);
  }

  get isList(): boolean {
    return Array.isArray(this.values);
  }

  keys(): string[] {
    return Object.keys(this.values);
  }

  /** A value, unchecked. Null counts as absent. */
  raw(key: string): unknown {
    return (Object.hasOwn(this.values, key) ? this.values[key] : undefined) ?? undefined;
  }

  has(key: string): boolean {
    return this.raw(key) !== undefined;
  }

  /** In this and the methods below, a value with no fallback is required. */
  string(key: string, fallback?: string): string {
    const value = this.raw(key) ?? fallback;
    if (typeof value === 'object' || value === undefined) throw this.invalid(key, 'text');
    // Joining copies it. A slice of an XML file would keep the whole file in memory.
    return ` ${value}`.slice(1);
  }

  /** XML has numbers as text, and so have some JSON files. */
  number(key: string, fallback?: number, max: number = MAX_NUMBER): number {
    const value = this.numeric(key, fallback);
    if (!Number.isFinite(value)) throw this.invalid(key, 'a number');
    if (Math.abs(value) > max) throw this.invalid(key, `between -${max} and ${max}`);
    return value;
  }

  integer(key: string, min: number, max: number, fallback?: number): number {
    const value = this.numeric(key, fallback);
    if (!Number.isInteger(value) || value < min || value > max)
      throw this.invalid(key, `a whole number from ${min} to ${max}`);
    return value;
  }

  /** A number from 0 to 1, which is 1 if absent. */
  opacity(key: string, fallback = 1): number {
    return Math.min(1, Math.max(0, this.number(key, fallback)));
  }

  boolean(key: string, fallback: boolean): boolean {
    const value = this.raw(key) ?? fallback;
    if (value === true || value === 1 || value === '1' || value === 'true') return true;
    if (value === false || value === 0 || value === '0' || value === 'false' || value === '') return false;
    throw this.invalid(key, 'true or false');
  }

  /** A nested record or list, if there is one. */
  optional(key: string): Fields | undefined {
    return this.has(key) ? this.record(key) : undefined;
  }

  record(key: string): Fields {
    const value = this.raw(key);
    if (value instanceof Fields) return value;
    if (typeof value !== 'object') throw this.invalid(key, 'an object');
    const place = (): string =>
      this.isList ? `${this.place()}[${key}]` : `${this.place()}${this.depth === 0 ? ' at ' : '.'}${key}`;
    return new Fields(value as object, place, this.depth + 1);
  }

  /** A list's items, unchecked. An absent list is empty. */
  list(key: string): readonly unknown[] {
    const value = this.raw(key) ?? [];
    if (!Array.isArray(value)) throw this.invalid(key, 'a list');
    return value;
  }

  /** A list of records. */
  records(key: string): Fields[] {
    const items = this.list(key);
    const list = this.optional(key) as Fields;
    return items.map((_, i) => list.record(String(i)));
  }

  /** A list of two numbers. */
  pair(key: string): [number, number] {
    const list = this.record(key);
    return [list.number('0'), list.number('1')];
  }

  error(problem: string, cause?: unknown): WindhoverError {
    return new WindhoverError('asset-format', `${this.place()}: ${problem}`, { cause });
  }

  invalid(key: string, expected: string): WindhoverError {
    const label = this.isList ? `item ${key}` : shortened(key);
    const found = this.has(key) ? describe(this.raw(key)) : 'missing';
    return this.error(`${label} must be ${expected}, but is ${found}.`);
  }

  private numeric(key: string, fallback: number | undefined): number {
    const value = this.raw(key);
    if (value === undefined || value === '') return fallback ?? NaN;
    // Adding 0 turns -0 into 0, which the two syntaxes write differently.
    return typeof value === 'number' || typeof value === 'string' ? Number(value) + 0 : NaN;
  }
}

/** The top of a JSON file. */
export function jsonFields(json: unknown, name: string): Fields {
  if (typeof json !== 'object' || json === null || Array.isArray(json))
    throw new WindhoverError('asset-format', `${name} must hold a JSON object, but holds ${describe(json)}.`);
  return new Fields(json, () => name, 0);
}

function shortened(text: string): string {
  return text.length > 200 ? `${text.slice(0, 197)}...` : text;
}
