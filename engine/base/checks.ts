import { invalid, isList, WindhoverError } from './errors.js';

/** Limits on a number. `min` and `max` are inclusive; `above` is exclusive. */
export interface NumberRange {
  readonly min?: number | undefined;
  readonly max?: number | undefined;
  readonly above?: number;
  readonly integer?: boolean;
}

/** Returns `value` if it is a finite number within `range`. */
export function checkNumber(label: string, value: unknown, range: NumberRange = {}): number {
  const { min = -Infinity, max = Infinity, above = -Infinity, integer = false } = range;
  const finite = typeof value === 'number' && Number.isFinite(value);
  if (finite && value >= min && value <= max && value > above && (!integer || Number.isInteger(value))) return value;
  const limits = [
    above > -Infinity && `above ${above}`,
    min > -Infinity && `at least ${min}`,
    max < Infinity && `at most ${max}`,
  ].filter(Boolean);
  throw invalid(label, `a ${integer ? 'whole' : 'finite'} number ${limits.join(' and ')}`.trimEnd(), value);
}

/**
 * Returns a copy of `value` if it holds `size` numbers that are finite as 32-bit floats. The copy is made in `buffer`, if there
 * is one. With `orFewer`, which words the error, two numbers will do, and the rest of the copy is left for the caller to fill.
 */
export function checkVector(label: string, value: unknown, size: number, buffer?: number[], orFewer = ''): number[] {
  const length = isList(value) ? value.length : -1;
  if (length === size || (length === 2 && orFewer)) {
    const copy = buffer ?? new Array<number>(size);
    let good = 0;
    for (; good < length; good++) {
      const part = (value as ArrayLike<unknown>)[good];
      if (typeof part !== 'number' || !Number.isFinite(Math.fround(part))) break;
      copy[good] = part;
    }
    if (good === length) return copy;
  }
  throw invalid(label, `${orFewer}${size} finite numbers`, value);
}

/** Returns a point or a direction as three numbers, if `value` is two or three. With two, z is 0. */
export function checkPoint(label: string, value: unknown): [number, number, number] {
  return checkVector(label, value, 3, [0, 0, 0], '2 or ') as [number, number, number];
}

/** Returns `value` if it is a boolean. */
export function checkBoolean(label: string, value: unknown): boolean {
  if (typeof value === 'boolean') return value;
  throw invalid(label, 'true or false', value);
}

/** Returns `value` if it is a string. */
export function checkString(label: string, value: unknown): string {
  if (typeof value === 'string') return value;
  throw invalid(label, 'a string', value);
}

/** Throws unless `value` is a function. */
export function checkFunction(label: string, value: unknown): void {
  if (typeof value !== 'function') throw invalid(label, 'a function', value);
}

/** Returns `value` if it is one of `choices`. */
export function checkChoice<const T extends string>(label: string, value: unknown, choices: readonly T[]): T {
  if (choices.includes(value as T)) return value as T;
  throw invalid(label, `one of ${choices.map((choice) => `'${choice}'`).join(', ')}`, value);
}

/** Throws unless `value` is an object of named values, all of whose keys are `known`. */
export function checkKeys(label: string, value: unknown, known: readonly string[], noun = 'option'): void {
  if (typeof value !== 'object' || value === null || isList(value) || value instanceof Promise) {
    throw invalid(`The ${noun}s of ${label}`, 'an object', value);
  }
  for (const key in value) {
    if (known.includes(key)) continue;
    const near = known.find(
      (name) => editDistance(name.toLowerCase(), key.toLowerCase()) <= Math.min(2, key.length / 2),
    );
    const list = known.length > 0 ? `It has: ${known.join(', ')}.` : `It has no ${noun}s.`;
    throw new WindhoverError(
      'unknown-field',
      `${label} has no ${noun} "${key}". ${near ? `Did you mean "${near}"?` : list}`,
    );
  }
}

/** Levenshtein distance. */
export function editDistance(a: string, b: string): number {
  let row = Array.from({ length: b.length + 1 }, (_, j) => j);
  for (let i = 0; i < a.length; i++) {
    const next = [i + 1];
    for (let j = 0; j < b.length; j++)
      next.push(Math.min(next[j] + 1, row[j + 1] + 1, row[j] + (a[i] === b[j] ? 0 : 1)));
    row = next;
  }
  return row[b.length];
}
