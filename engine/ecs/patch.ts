import { checkKeys } from '../checks.js';
import type { Field } from './field.js';

type ByName = Readonly<Record<string, unknown>>;

/** A component's fields by index, worked out once from its schema. */
export interface Layout {
  readonly name: string;
  readonly keys: readonly string[];
  readonly fields: readonly Field[];
  /** What errors call each field. */
  readonly labels: readonly string[];
}

/** Checked values for some of a component's fields: what an initialiser holds, and what `world.set` writes. */
export interface Patch<Component = unknown> {
  readonly component: Component;
  readonly layout: Layout;
  /** The indices of the fields that have a value. Only the first `count` are in use. */
  readonly named: number[];
  count: number;
  /** By field index: the value as it is stored, or undefined. */
  readonly values: unknown[];
  /** The same by name, once someone has asked. */
  given: ByName | null;
}

export function createPatch<Component>(component: Component, layout: Layout): Patch<Component> {
  return { component, layout, named: [0, 0], count: 0, values: new Array(layout.keys.length), given: null };
}

/** Checks `input` and copies it into an empty patch. Vectors are copied into `buffers`, by field index, or else into new lists. */
export function fillPatch<P extends Patch>(patch: P, input: unknown, buffers?: readonly number[][]): P {
  const { layout, named, values } = patch;
  const { keys } = layout;
  if ((input as object | null | undefined)?.constructor !== Object) checkKeys(layout.name, input, keys, 'field');
  for (const key in input as object) {
    const value = (input as ByName)[key];
    // A loop names the same fields each time round, so the last use of the patch is the best guess.
    const guess = named[patch.count] ?? 0;
    const index = keys[guess] === key ? guess : keys.indexOf(key);
    if (index < 0) checkKeys(layout.name, input, keys, 'field');
    else if (value !== undefined) {
      values[index] = layout.fields[index].parse(layout.labels[index], value, buffers?.[index]);
      named[patch.count++] = index;
    }
  }
  return patch;
}

/** Empties a patch for its next use, so that it keeps no asset alive. */
export function clearPatch(patch: Patch): void {
  while (patch.count > 0) patch.values[patch.named[--patch.count]] = undefined;
  patch.given = null;
}

/** Whether a patch has a value for any of the fields whose indices are true in `wanted`. */
export function namesAny({ named, count }: Patch, wanted: readonly boolean[]): boolean {
  for (let i = 0; i < count; i++) if (wanted[named[i]]) return true;
  return false;
}

/** A patch's values as observers get them. Every key is there, so all have one shape and a field may be called "valueOf". */
export function givenOf(patch: Patch): ByName {
  patch.given ??= pick(patch, [...patch.layout.keys.keys()]);
  return patch.given;
}

/** Some of a patch's values by name. */
export function pick(patch: Patch, indices: readonly number[]): ByName {
  const given: Record<string, unknown> = {};
  for (const index of indices) given[patch.layout.keys[index]] = copyOf(patch, index);
  return given;
}

/** One of a patch's values, in a form that outlasts it. */
export function copyOf({ layout, values }: Patch, index: number): unknown {
  return layout.fields[index].isVector ? (values[index] as number[] | undefined)?.slice() : values[index];
}
